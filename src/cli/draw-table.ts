import stringWidth from "string-width";
import type { Rows } from "../runtime/rows";
import { rowsOf } from "../table/batch";
import { formatFloat, formatValue } from "../table/format";
import { type DataType, itemType, shortTypeName, STRING, type Value } from "../table/types";
import { printable } from "./failure";

// Polars' own limits for a printed frame.
const MAX_ROWS = 10;
const MAX_COLUMNS = 8;
const MAX_TEXT = 30;
const MAX_ITEMS = 3;
const ELLIPSIS = "…";

function shortFloat(value: number): string {
  const full = formatFloat(value);
  if (full.length <= 9 || !Number.isFinite(value)) return full;
  if (Math.abs(value) >= 999_999 || Math.abs(value) < 1e-6) return value.toExponential(4).replace("e+", "e");
  return formatFloat(Number(value.toFixed(6)));
}

function itemText(item: Value, type: DataType): string {
  return typeof item === "string" ? JSON.stringify(item) : valueText(item, type);
}

function valueText(value: Value, type: DataType): string {
  if (!Array.isArray(value))
    return type.kind === "Float64" && typeof value === "number" ? shortFloat(value) : formatValue(value, type);
  const isCut = value.length > MAX_ITEMS;
  const items = (isCut ? [...value.slice(0, MAX_ITEMS - 1), ...value.slice(-1)] : value).map((item) =>
    itemText(item, itemType(type)),
  );
  return isCut ? `[${items.slice(0, -1).join(", ")}, ${ELLIPSIS} ${items.at(-1)}]` : `[${items.join(", ")}]`;
}

function cellOf(value: Value, type: DataType): string {
  const chars = Array.from(printable(valueText(value, type)));
  return chars.length > MAX_TEXT ? chars.slice(0, MAX_TEXT).join("") + ELLIPSIS : chars.join("");
}

function withGap<Item>(items: Item[], isCut: boolean, gap: Item): Item[] {
  return isCut ? items.toSpliced(items.length / 2, 0, gap) : items;
}

/** The table as Polars prints it: its shape, then its first and last rows and columns in a box. */
export async function drawTable(rows: Rows): Promise<string> {
  const { schema, count: height } = rows;
  const isNarrowed = schema.length > MAX_COLUMNS;
  const shown = schema
    .map((_, index) => index)
    .filter((index) => index < MAX_COLUMNS / 2 || index >= schema.length - MAX_COLUMNS / 2);
  const fields = shown.map((index) => schema[index]);
  const half = MAX_ROWS / 2;
  const ends = [
    ...(await rows.slice(0, half, shown)),
    ...(await rows.slice(Math.max(half, height - half), height, shown)),
  ];
  const cells = ends.flatMap(rowsOf).map((row) => row.map((value, column) => cellOf(value, fields[column].type)));
  const body = withGap(
    cells,
    height > MAX_ROWS,
    fields.map(() => ELLIPSIS),
  ).map((row) => withGap(row, isNarrowed, ELLIPSIS));
  const head = [
    withGap(
      fields.map(({ name }) => cellOf(name, STRING)),
      isNarrowed,
      ELLIPSIS,
    ),
    withGap(
      fields.map(() => "---"),
      isNarrowed,
      "",
    ),
    withGap(
      fields.map(({ type }) => shortTypeName(type)),
      isNarrowed,
      "",
    ),
  ];
  const widths = head[0].map((_, column) => Math.max(...[...head, ...body].map((row) => stringWidth(row[column]))));
  const line = (row: string[]): string =>
    `│${row.map((text, i) => ` ${text}${" ".repeat(widths[i] - stringWidth(text))} `).join("┆")}│`;
  const rule = ([left, fill, joint, right]: string): string =>
    left + widths.map((width) => fill.repeat(width + 2)).join(joint) + right;
  const shape = [height, schema.length].map((count) => count.toLocaleString("en").replaceAll(",", "_")).join(", ");
  return [`shape: (${shape})`, rule("┌─┬┐"), ...head.map(line), rule("╞═╪╡"), ...body.map(line), rule("└─┴┘"), ""].join(
    "\n",
  );
}
