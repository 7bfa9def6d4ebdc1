import "./code.css";
import { defaultKeymap, history, historyKeymap, redoDepth, undoDepth } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { CircleAlert, Copy, Download } from "lucide-react";
import { type ReactElement, useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import { reconcile } from "../../../code/reconcile";
import { findNode } from "../../../document/graph";
import type { Field } from "../../../table/types";
import { Button } from "../../controls/Button";
import { completion } from "../../controls/editor/completion";
import { Editor, type Fault } from "../../controls/editor/Editor";
import { toast } from "../../controls/toasts";
import { useView, useWorkspace } from "../../state/hooks";
import { statusOf } from "../../state/node-status";
import { type PageState, usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { copyScript, downloadScript, makeScript, type Script } from "./script";
import { codeSyncOf } from "./typing";

function knownColumns({ engine }: PageState): Field[] {
  const reports = Object.values(engine.getState().analysis.nodes);
  const fields = reports.flatMap((report) => (report.state === "ready" ? report.schema : []));
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

/** While the editor has no history of its own, the keys work on the document's. */
function ifUntouched(run: () => void): (view: EditorView) => boolean {
  return ({ state }) => {
    const isUntouched = undoDepth(state) + redoDepth(state) === 0;
    if (isUntouched) run();
    return isUntouched;
  };
}

function extensionsOf(page: PageState): Extension {
  return [
    lineNumbers(),
    history(),
    indentUnit.of("    "),
    completion(() => knownColumns(page), false),
    keymap.of([
      { key: "Mod-z", run: ifUntouched(() => page.workspace.undo()) },
      { key: "Mod-Shift-z", run: ifUntouched(() => page.workspace.redo()) },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.domEventObservers({ blur: () => codeSyncOf(page).flush() }),
  ];
}

const WHOLE_EDITS = ["input.paste", "input.drop", "undo", "redo"];

export function CodeView(): ReactElement {
  const page = usePage();
  const query = useWorkspace(({ document }) => document.query);
  const draft = useWorkspace(({ document }) => document.drafts?.code);
  const typed = useView((view) => view.typedCode);
  const analysis = usePaced((state) => state.analysis);
  const run = usePaced((state) => state.run);
  const sync = codeSyncOf(page);
  const extensions = useMemo(() => extensionsOf(page), [page]);
  const view = useRef<EditorView>(null);
  useEffect(() => {
    // A page that is hidden or closing may never see the end of the pause after a keystroke.
    const listening = new AbortController();
    for (const type of ["visibilitychange", "pagehide"]) {
      window.addEventListener(type, () => sync.flush(), { signal: listening.signal });
    }
    return () => {
      listening.abort();
      sync.leave();
    };
  }, [sync]);
  useEffect(() => {
    // With no query yet, the user has come to paste one.
    if (page.workspace.query.nodes.length > 0 || !view.current) return;
    view.current.dispatch({ selection: { anchor: view.current.state.doc.length } });
    view.current.focus();
  }, [page]);

  const text = typed?.query === query ? typed.text : (draft ?? sync.print(query));
  const settled = useDeferredValue(text);
  const parsed = useMemo(() => sync.parse(settled), [sync, settled]);
  const faults = useMemo((): Fault[] => {
    if (!parsed.ok) return [parsed.error];
    if (query.nodes.every((node) => statusOf(node, { analysis, run }).state !== "error")) return [];
    const { renamed } = reconcile(query, parsed.query);
    return [...parsed.spans].flatMap(([id, span]) => {
      const node = findNode(query, renamed.get(id) ?? null);
      const status = node && statusOf(node, { analysis, run });
      return status?.state === "error" && status.message !== null ? [{ ...span, message: status.message }] : [];
    });
  }, [parsed, query, analysis, run]);

  const first = faults.at(0);
  const goTo = ({ from }: Fault): void => {
    view.current?.dispatch({ selection: { anchor: Math.min(from, text.length) }, scrollIntoView: true });
    view.current?.focus();
  };
  return (
    <div className="vstack code-view">
      <Editor
        ref={view}
        label="Polars code"
        className="fill code-box"
        text={text}
        extensions={extensions}
        faults={faults}
        onEdit={(edited, transactions) =>
          sync.type(
            edited,
            transactions.some((change) => WHOLE_EDITS.some((event) => change.isUserEvent(event))),
          )
        }
      />
      <SetAsideCode />
      <div className="hstack code-bar" data-faulty={first !== undefined}>
        {first ? (
          <div className="code-fault" role="alert">
            <CircleAlert aria-hidden />
            <p>
              <button type="button" onClick={() => goTo(first)}>
                Line {settled.slice(0, first.from).split("\n").length}
                {!parsed.ok && `, column ${parsed.error.column}`}
              </button>
              : {first.message} {!parsed.ok && <span className="muted">The graph stays as it was.</span>}
            </p>
          </div>
        ) : (
          <p className="muted">Edit or paste Polars code, and the graph follows.</p>
        )}
        {parsed.ok && query.nodes.length > 0 && <ScriptButtons />}
      </div>
    </div>
  );
}

function SetAsideCode(): ReactElement | null {
  const { workspace } = usePage();
  const isKept = useWorkspace(({ document }) => document.drafts?.setAsideCode !== undefined);
  if (!isKept) return null;
  return (
    <div className="hstack code-bar">
      <p className="muted">Your unfinished code was set aside when the graph changed.</p>
      <Button size="small" onClick={() => workspace.takeSetAsideCode(true)}>
        Bring it back
      </Button>
      <Button size="small" variant="ghost" onClick={() => workspace.takeSetAsideCode(false)}>
        Discard it
      </Button>
    </div>
  );
}

function ScriptButtons(): ReactElement {
  const page = usePage();
  const [isBusy, setIsBusy] = useState(false);
  const deliver = async (give: (script: Script) => void): Promise<void> => {
    setIsBusy(true);
    try {
      const script = await makeScript(page, page.workspace.query);
      give(script);
      if (script.warnings.length > 0) page.view.setState({ dialog: "script" });
    } catch (error) {
      toast(`The script could not be made. ${String(error)}`, { tone: "error" });
    } finally {
      setIsBusy(false);
    }
  };
  return (
    <>
      <Button size="small" icon={Copy} aria-busy={isBusy} onClick={() => void deliver(copyScript)}>
        Copy script
      </Button>
      <Button
        size="small"
        icon={Download}
        aria-busy={isBusy}
        onClick={() => void deliver((script) => downloadScript(page, script))}
      >
        Download
      </Button>
    </>
  );
}
