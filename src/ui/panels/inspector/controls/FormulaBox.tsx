import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { BookOpen } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { parseExpression } from "../../../../code/parse";
import { printExpression } from "../../../../code/print";
import { col, type Expr } from "../../../../plan/expr";
import type { Schema } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { completion, EXPRESSION_CALLS } from "../../../controls/editor/completion";
import { Editor } from "../../../controls/editor/Editor";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { TypeBadge } from "../../../controls/TypeBadge";

interface FormulaBoxProps {
  /** Null until the user types: the expression is then shown as it prints. */
  text: string | null;
  expr: Expr | null;
  schema: Schema;
  takesFocus: boolean;
  onChange: (text: string, expr: Expr | null) => void;
}

export function FormulaBox({ text, expr, schema, takesFocus, onChange }: FormulaBoxProps): ReactElement {
  const view = useRef<EditorView>(null);
  // The editor is set up once, so its completion reads the latest columns through a ref.
  const columns = useRef(schema);
  useEffect(() => void (columns.current = schema), [schema]);
  // oxlint-disable-next-line react/refs -- the ref is read when the user types, not during this render
  const [extensions] = useState(() => [
    completion(() => columns.current, true),
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    placeholder('col("qty") * col("price")'),
    EditorView.lineWrapping,
  ]);
  useEffect(() => {
    view.current?.dispatch({ selection: { anchor: view.current.state.doc.length } });
    if (takesFocus) view.current?.focus();
  }, [takesFocus]);

  const faults = useMemo(() => {
    const parsed = text?.trim() ? parseExpression(text) : null;
    return parsed && !parsed.ok ? [parsed.error] : [];
  }, [text]);

  const insert = (code: string, back: number): void => {
    const editor = view.current;
    if (!editor) return;
    const anchor = editor.state.selection.main.from + code.length - back;
    editor.dispatch(editor.state.replaceSelection(code), { selection: { anchor }, sequential: true });
    editor.focus();
  };
  const reference = (): PickerItem[] => [
    ...schema.map(({ name, type }) => ({
      label: name,
      group: "Columns",
      aside: <TypeBadge type={type} />,
      onPick: () => insert(printExpression(col(name)), 0),
    })),
    ...EXPRESSION_CALLS.map(({ path, title, help, example, takesArguments }) => ({
      label: title,
      gloss: path,
      detail: `${help}\n${example}`,
      group: "Functions",
      keywords: `${path} ${help}`,
      onPick: () => insert(`${path.startsWith("pl.") ? "" : "."}${path}()`, Number(takesArguments)),
    })),
  ];

  return (
    <>
      <Editor
        ref={view}
        label="Formula"
        className="formula-box"
        text={text ?? (expr ? printExpression(expr) : "")}
        extensions={extensions}
        faults={faults}
        onEdit={(typed) => {
          const parsed = parseExpression(typed);
          onChange(typed, parsed.ok ? parsed.expr : null);
        }}
      />
      {faults.map(({ message }) => (
        <p key={message} className="form-complaint" role="status">
          {message}
        </p>
      ))}
      <div className="formula-help">
        <Picker
          label="Columns and functions"
          placeholder="Search columns and functions…"
          items={reference}
          trigger={
            <Button variant="ghost" size="small" icon={BookOpen}>
              Columns and functions
            </Button>
          }
        />
      </div>
    </>
  );
}
