import { hasBytesAt, isDigit, SPACE, spells, TAB } from "../../../io/ascii";
import { DateReader } from "./date";
import { TRUE_OR_FALSE, EVERY_READING, NULL_WORD, PADDED, SHAPE_SHIFT, TEXT } from "./kind";
import { numberKind } from "./number";

const NULL_WORDS = ["", "NA", "N/A", "n/a", "null", "NULL", "#N/A", "\\N"].map((word) =>
  new TextEncoder().encode(word),
);

/** Finds a cell's kind. After `read`, `start` and `end` bound the cell without its padding. */
export class CellReader {
  readonly date = new DateReader();
  start = 0;
  end = 0;
  private readonly knowsNullWords: boolean;

  constructor(knowsNullWords = true) {
    this.knowsNullWords = knowsNullWords;
  }

  read(bytes: Uint8Array, cellStart: number, cellEnd: number): number {
    let start = cellStart;
    let end = cellEnd;
    while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
    while (start < end && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
    this.start = start;
    this.end = end;
    const kind = this.wordKind(bytes, start, end) || numberKind(bytes, start, end) || this.date.read(bytes, start, end);
    return kind === TEXT || end - start === cellEnd - cellStart ? kind : kind | PADDED;
  }

  private wordKind(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > 5 || (start < end && isDigit(bytes[start]))) return TEXT;
    if (spells(bytes, start, end, "true") || spells(bytes, start, end, "false")) return TRUE_OR_FALSE;
    const word = NULL_WORDS.findIndex((known) => known.length === end - start && hasBytesAt(bytes, start, known));
    if (word < 0 || (word > 0 && !this.knowsNullWords)) return TEXT;
    return EVERY_READING | NULL_WORD | (word << SHAPE_SHIFT);
  }
}
