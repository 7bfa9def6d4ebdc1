import { Maximize2, X } from "lucide-react";
import { type ClipboardEvent, type KeyboardEvent, type ReactElement, useState } from "react";
import { flushSync } from "react-dom";
import type { StepOf } from "../../../../plan/step";
import { type TypeName, typeNamed } from "../../../../table/types";
import { Button, IconButton } from "../../../controls/Button";
import { Callout } from "../../../controls/Callout";
import { Dialog } from "../../../controls/Dialog";
import { Field } from "../../../controls/Field";
import { formatCount } from "../../../controls/format";
import { TextInput } from "../../../controls/Input";
import { Select } from "../../../controls/Select";
import { TYPE_CHOICES, typeTitle } from "../../../controls/type-looks";
import { AddButton } from "../controls/Card";
import { draftHook, type FormProps } from "../form";
import { without } from "../model/lists";
import { pastedCells } from "../model/pasted-cells";
import { tableShape } from "../model/shapes";
import {
  cellOf,
  type DraftColumn,
  EMPTY_CELL,
  pasteBlock,
  readTable,
  tableFault,
  withNewColumn,
  writeTable,
} from "../model/table-draft";

const ROWS_A_PAGE = 100;

const useTableDraft = draftHook(
  tableShape,
  (step: StepOf<"table">) => (step.columns.length === 0 ? withNewColumn(withNewColumn([])) : readTable(step)),
  (draft, step) => (tableFault(draft) === null ? writeTable(draft) : step),
);

export function TableForm(props: FormProps<"table">): ReactElement {
  const [columns, setColumns] = useTableDraft(props);
  const [isLarge, setIsLarge] = useState(false);
  const editor = <TableEditor columns={columns} onChange={setColumns} />;
  return (
    <Field title="Cells" hint="Cells copied from a spreadsheet can be pasted into any cell.">
      {editor}
      <div className="add-row">
        <Button variant="ghost" size="small" icon={Maximize2} onClick={() => setIsLarge(true)}>
          Edit in a larger window
        </Button>
      </div>
      {isLarge && (
        <Dialog title="Typed-in table" size="wide" onClose={() => setIsLarge(false)}>
          {editor}
        </Dialog>
      )}
    </Field>
  );
}

function TableEditor({
  columns,
  onChange,
}: {
  columns: DraftColumn[];
  onChange: (columns: DraftColumn[]) => void;
}): ReactElement {
  const [shown, setShown] = useState(ROWS_A_PAGE);
  const height = columns.at(0)?.cells.length ?? 0;
  const fault = tableFault(columns);
  const change = (index: number, part: Partial<DraftColumn>): void =>
    onChange(columns.with(index, { ...columns[index], ...part }));
  const retype = (index: number, type: TypeName): void =>
    change(index, { type, cells: columns[index].cells.map(({ text }) => cellOf(text, type)) });
  const addRow = (): void => {
    setShown(Math.max(shown, height + 1));
    onChange(columns.map((column) => ({ ...column, cells: [...column.cells, EMPTY_CELL] })));
  };
  const removeRow = (row: number): void =>
    onChange(columns.map((column) => ({ ...column, cells: without(column.cells, row) })));
  const paste = (event: ClipboardEvent, row: number, index: number): void => {
    const text = event.clipboardData.getData("text/plain").replace(/(\r\n|\r|\n)$/, "");
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    onChange(pasteBlock(columns, pastedCells(text), row, index));
  };
  const walk = ({ key, currentTarget }: KeyboardEvent, row: number, index: number): void => {
    const next = row + Number(key === "Enter" || key === "ArrowDown") - Number(key === "ArrowUp");
    if (next === height && key === "Enter") flushSync(addRow);
    if (next !== row) currentTarget.closest("tbody")?.rows[next]?.querySelectorAll("input")[index].focus();
  };
  return (
    <div className="field">
      <div className="table-editor">
        <table>
          <thead>
            <tr>
              {columns.map(({ name, type }, index) => (
                <th key={index} scope="col">
                  <div className="form-row">
                    <TextInput
                      label={`Name of column ${index + 1}`}
                      value={name}
                      onChange={(typed) => change(index, { name: typed })}
                    />
                    <IconButton
                      size="small"
                      icon={X}
                      label={`Remove column ${name}`}
                      onClick={() => onChange(without(columns, index))}
                    />
                  </div>
                  <Select
                    label={`Type of column ${index + 1}`}
                    value={type}
                    placeholder={typeTitle(typeNamed(type))}
                    choices={TYPE_CHOICES}
                    onChange={(chosen) => retype(index, chosen)}
                  />
                </th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {Array.from({ length: Math.min(height, shown) }, (_, row) => (
              <tr key={row}>
                {columns.map(({ name, type, cells }, index) => (
                  <td key={index}>
                    <TextInput
                      label={`${name}, row ${row + 1}`}
                      value={cells[row].text}
                      placeholder={cells[row].literal?.type === "Null" ? "null" : ""}
                      aria-invalid={cells[row].literal === null}
                      onChange={(text) => change(index, { cells: cells.with(row, cellOf(text, type)) })}
                      onPaste={(event) => paste(event, row, index)}
                      onKeyDown={(event) => walk(event, row, index)}
                    />
                  </td>
                ))}
                <td>
                  <IconButton size="small" icon={X} label={`Remove row ${row + 1}`} onClick={() => removeRow(row)} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {fault && <Callout tone="error">{fault} The query keeps the table as it was until this is mended.</Callout>}
      <div className="add-row">
        <AddButton text="Row" disabled={columns.length === 0} onClick={addRow} />
        <AddButton text="Column" onClick={() => onChange(withNewColumn(columns))} />
        {height > shown && (
          <Button variant="ghost" size="small" onClick={() => setShown(shown + ROWS_A_PAGE)}>
            Show more of {formatCount(height)} rows
          </Button>
        )}
      </div>
    </div>
  );
}
