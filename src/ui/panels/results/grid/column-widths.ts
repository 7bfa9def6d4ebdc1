import { TILE_ROWS } from "../../../../runtime/protocol";
import type { Field } from "../../../../table/types";
import { formatCount } from "../../../controls/format";
import { lookOf } from "../../../controls/type-looks";
import { cellText } from "./cell-text";
import type { RowCache } from "./row-cache";

export const MIN_COLUMN_WIDTH = 56;
export const MAX_COLUMN_WIDTH = 1200;
const MAX_FITTED_WIDTH = 320;
const CELL_PADDING = 22;
const MENU_BUTTON_WIDTH = 16;
const MAX_WIDTH_FOR_NAME = 250;
const DIGIT_WIDTH = 8.3;
const LETTER_WIDTH = 6.9;

function textWidth(text: string): number {
  const broad = text.replace(/[^\dA-Z]/g, "").length;
  const ideographs = text.replace(/[^\u2e80-\uffff]/g, "").length;
  return (text.length + ideographs - broad) * LETTER_WIDTH + broad * DIGIT_WIDTH;
}

/** The width that a column needs for its header alone. */
export function headerWidth({ name, type }: Field, compact: boolean): number {
  const forName = name.length * (LETTER_WIDTH + 0.5) + CELL_PADDING + (compact ? 0 : MENU_BUTTON_WIDTH);
  return Math.ceil(Math.min(MAX_WIDTH_FOR_NAME, Math.max(forName, lookOf(type).widths[compact ? 1 : 0])));
}

/** The widths that the first rows need, by column name. Columns never narrow, so they hold still between runs. */
export function fitWidths(cache: RowCache, columns: number[], before?: Map<string, number>): Map<string, number> {
  const widths = new Map<string, number>();
  for (const column of columns) {
    const { name, type } = cache.table.schema[column];
    let longest = "";
    for (let row = 0; row < TILE_ROWS; row++) {
      const text = cellText(cache.value(row, column) ?? null, type, cache.table.units?.[column]);
      if (text.length > longest.length) longest = text;
    }
    const needed = lookOf(type).cell === "text" ? textWidth(longest) : longest.length * DIGIT_WIDTH;
    const fitted = Math.min(MAX_FITTED_WIDTH, Math.ceil(needed + CELL_PADDING));
    widths.set(name, Math.max(fitted, before?.get(name) ?? 0));
  }
  return widths;
}

export function gutterWidth(rowCount: number): number {
  return Math.ceil(Math.max(2, formatCount(rowCount).length) * 6.8 + 16);
}
