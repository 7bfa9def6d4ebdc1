import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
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
import type { Span } from "../../code/parse";
import { LOOK } from "./look";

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
  onEdit?: (text: string, update: ViewUpdate) => void;
  ref?: Ref<EditorView>;
}

export function Editor({ label, className, text, extensions, faults, onEdit, ref }: EditorProps): ReactElement {
  const [view] = useState(() => new EditorView());
  const host = useRef<HTMLDivElement>(null);
  useImperativeHandle(ref, () => view, [view]);

  const report = useEffectEvent((update: ViewUpdate) => onEdit?.(update.state.doc.toString(), update));
  const replaceText = useEffectEvent(() => {
    const { scrollTop } = view.scrollDOM;
    const all = [
      LOOK,
      extensions,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && report(update)),
    ];
    view.setState(EditorState.create({ doc: text, extensions: all }));
    view.scrollDOM.scrollTo({ top: scrollTop });
  });

  useLayoutEffect(() => {
    const isSetUp = view.state.facet(EditorView.updateListener).length > 0;
    if (!isSetUp || view.state.doc.toString() !== text) replaceText();
  }, [view, text]);
  useLayoutEffect(() => host.current?.append(view.dom), [view]);
  useEffect(() => () => view.destroy(), [view]);

  useEffect(() => {
    const end = view.state.doc.length;
    const diagnostics = (faults ?? []).map(({ from, to, message }): Diagnostic => {
      // A fault at a point, such as the end of the text, underlines the character before it.
      const start = Math.max(0, Math.min(from, to - 1, end - 1));
      return { from: start, to: Math.min(Math.max(to, start + 1), end), severity: "error", message };
    });
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }, [view, text, faults]);

  return <div className={className} ref={host} />;
}
