import type { Literal } from "../../../../plan/expr";
import type { StepOf } from "../../../../plan/step";
import { type TypeName, typeNamed } from "../../../../table/types";
import { unusedName } from "./item";
import { literalText, parseLiteral } from "./operand";

/** `literal` is null while the text is no value of the column's type. */
export interface Cell {
  text: string;
  literal: Literal | null;
}

export interface DraftColumn {
  name: string;
  type: TypeName;
  cells: Cell[];
}

export const EMPTY_CELL: Cell = { text: "", literal: { type: "Null" } };
const GUESSED_TYPES: TypeName[] = ["Int64", "Float64", "Date", "Datetime", "Boolean"];

export function cellOf(text: string, type: TypeName): Cell {
  return text === "" ? EMPTY_CELL : { text, literal: parseLiteral(text, [typeNamed(type)]) };
}

export function readTable({ columns }: StepOf<"table">): DraftColumn[] {
  const height = Math.max(0, ...columns.map(({ values }) => values.length));
  return columns.map(({ name, type, values }) => ({
    name,
    type,
    cells: Array.from({ length: height }, (_, row) =>
      row < values.length ? { text: literalText(values[row]), literal: values[row] } : EMPTY_CELL,
    ),
  }));
}

/** What keeps the table from being used, if anything does. */
export function tableFault(columns: DraftColumn[]): string | null {
  for (const [index, { name, cells }] of columns.entries()) {
    if (columns.findIndex((other) => other.name === name) < index) return `Two columns are named “${name}”.`;
    const row = cells.findIndex(({ literal }) => literal === null);
    if (row >= 0) return `“${cells[row].text}” in row ${row + 1} of ${name} does not fit the column’s type.`;
  }
  return null;
}

export function writeTable(columns: DraftColumn[]): StepOf<"table"> {
  return {
    kind: "table",
    columns: columns.map(({ name, type, cells }) => ({
      name,
      type,
      values: cells.flatMap(({ literal }) => literal ?? []),
    })),
  };
}

export function withNewColumn(columns: DraftColumn[], name = `column_${columns.length + 1}`): DraftColumn[] {
  const cells = columns.at(0)?.cells.map(() => EMPTY_CELL) ?? [EMPTY_CELL];
  const taken = columns.map((column) => column.name);
  return [...columns, { name: unusedName(name, taken), type: "String", cells }];
}

function guessType(texts: string[]): TypeName {
  const filled = texts.filter((text) => text !== "");
  // A code such as 007 would lose its zeros as a number.
  if (filled.length === 0 || filled.some((text) => /^0\d/.test(text))) return "String";
  return GUESSED_TYPES.find((type) => filled.every((text) => parseLiteral(text, [typeNamed(type)]))) ?? "String";
}

/** Pastes a block of cells at one of them, growing the table to hold it. An empty column takes the block's type. */
export function pasteBlock(columns: DraftColumn[], block: string[][], top: number, left: number): DraftColumn[] {
  const width = block.reduce((most, row) => Math.max(most, row.length), 0);
  let grown = columns;
  while (grown.length < left + width) grown = withNewColumn(grown);
  const height = Math.max(grown[0].cells.length, top + block.length);
  return grown.map((column, index) => {
    const texts = index >= left && index < left + width ? block.map((row) => row[index - left] ?? "") : [];
    const type = texts.length > 0 && column.cells.every(({ text }) => text === "") ? guessType(texts) : column.type;
    const cells = Array.from({ length: height }, (_, row) =>
      row >= top && row < top + texts.length ? cellOf(texts[row - top], type) : (column.cells[row] ?? EMPTY_CELL),
    );
    return { ...column, type, cells };
  });
}
