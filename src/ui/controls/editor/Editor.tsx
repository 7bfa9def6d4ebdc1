import { type Diagnostic, diagnosticCount, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, Facet, type Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import {
  type ReactElement,
  type Ref,
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { Span } from "../../../code/parse";
import { EDITOR_THEME } from "./theme";

export interface Fault extends Span {
  message: string;
}

interface EditorProps {
  label: string;
  className: string;
  /** Text that the editor did not itself report replaces its own, and clears its history. */
  text: string;
  /** Read when the text is replaced; it is not watched. */
  extensions: Extension;
  faults?: Fault[];
  onEdit?: (text: string, transactions: readonly Transaction[]) => void;
  ref?: Ref<EditorView>;
}

const editListeners = Facet.define<NonNullable<EditorProps["onEdit"]>>();

/** Reports an edit before the editor renders it, so that the run starts sooner. */
function dispatchTransactions(transactions: readonly Transaction[], view: EditorView): void {
  const text = transactions.findLast(({ docChanged }) => docChanged)?.newDoc.toString();
  if (text !== undefined) for (const listener of view.state.facet(editListeners)) listener(text, transactions);
  view.update(transactions);
}

export function Editor({ label, className, text, extensions, faults, onEdit, ref }: EditorProps): ReactElement {
  const [view] = useState(() => new EditorView({ dispatchTransactions }));
  const host = useRef<HTMLDivElement>(null);
  useImperativeHandle(ref, () => view, [view]);

  const report = useEffectEvent((edited: string, transactions: readonly Transaction[]) =>
    onEdit?.(edited, transactions),
  );
  const replaceText = useEffectEvent(() => {
    const { scrollTop } = view.scrollDOM;
    const all = [
      EDITOR_THEME,
      extensions,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      editListeners.of((edited, transactions) => report(edited, transactions)),
    ];
    view.setState(EditorState.create({ doc: text, extensions: all }));
    view.scrollDOM.scrollTo({ top: scrollTop });
  });

  useLayoutEffect(() => {
    const isSetUp = view.state.facet(editListeners).length > 0;
    if (!isSetUp || view.state.doc.toString() !== text) replaceText();
  }, [view, text]);
  useLayoutEffect(() => host.current?.append(view.dom), [view]);
  useEffect(() => () => view.destroy(), [view]);

  useEffect(() => {
    if (!faults?.length && diagnosticCount(view.state) === 0) return;
    const end = view.state.doc.length;
    const diagnostics = (faults ?? []).map(({ from, to, message }): Diagnostic => {
      // An error at a single point, such as the end of the text, underlines the character before it.
      const start = Math.max(0, Math.min(from, to - 1, end - 1));
      return { from: start, to: Math.min(Math.max(to, start + 1), end), severity: "error", message };
    });
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }, [view, text, faults]);

  return <div className={className} ref={host} />;
}
