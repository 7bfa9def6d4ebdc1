import { CR, LF } from "../../io/ascii";
import { excerpt } from "../../io/head";
import { MAX_LISTED_ROWS } from "../reading";
import { MAX_CHUNK_CELLS, MAX_CHUNK_ROWS } from "./limits";
import { HUGE_ROW_BYTES, type LongRows } from "./options";
import { COMMENT, isEmptyField, isSpaces, NEEDS_MORE, RecordReader, type Syntax, UNCLOSED_QUOTE } from "./records";
import { RowScreen } from "./screen/screen";
import { noScreenFacts, type ScreenFacts, type ScreenPlan } from "./screen/suspects";

/** A chunk's records, all with the same number of fields. Good only until the next chunk is split. */
export interface Rows {
  bytes: Uint8Array;
  syntax: Syntax;
  count: number;
  /** Field `c` of row `r` lies between `ends[bases[r] + c] + 1` and the next entry. */
  ends: Int32Array;
  bases: Int32Array;
  lines: Int32Array;
}

export interface LineText {
  /** Counted from the start of the range, until `RowFacts` are placed in their file. */
  line: number;
  text: string;
}

export interface RowFault extends LineText {
  cause: "longRow" | "unclosedQuote" | "hugeRecord";
  fields: number;
}

/** What splitting has met so far. */
export interface RowFacts {
  lines: number;
  rows: number;
  hasBlankRows: boolean;
  hasBareQuotes: boolean;
  hasBackslashQuotes: boolean;
  hasEmptyExtras: boolean;
  hasLoneReturns: boolean;
  hasLoneFeeds: boolean;
  hasCrlf: boolean;
  hasHugeRows: boolean;
  /** In a blank row, or after a closing quote. */
  hasStraySpaces: boolean;
  firstShortRow: LineText | null;
  /** Rows with values past the last column: how many, the first few, and the most fields in one. */
  longRowCount: number;
  longRows: LineText[];
  widest: number;
  /** Lines skipped for their prefix: how many, and the first few. */
  commentCount: number;
  comments: LineText[];
  screen: ScreenFacts;
  fault: RowFault | null;
}

export function noRowFacts(): RowFacts {
  return {
    lines: 0,
    rows: 0,
    hasBlankRows: false,
    hasBareQuotes: false,
    hasBackslashQuotes: false,
    hasEmptyExtras: false,
    hasLoneReturns: false,
    hasLoneFeeds: false,
    hasCrlf: false,
    hasHugeRows: false,
    hasStraySpaces: false,
    firstShortRow: null,
    longRowCount: 0,
    longRows: [],
    widest: 0,
    commentCount: 0,
    comments: [],
    screen: noScreenFacts(),
    fault: null,
  };
}

function hasHugeRow({ count, ends, bases }: Rows, width: number): boolean {
  for (let row = 0; row < count; row++) if (ends[bases[row] + width] - ends[bases[row]] > HUGE_ROW_BYTES) return true;
  return false;
}

/** Cuts chunks into rows of one width: skips blank rows, pads short ones, deals with long ones and screens all. */
export class RowSplitter {
  readonly facts = noRowFacts();
  private readonly syntax: Syntax;
  private readonly width: number;
  private readonly longRows: LongRows;
  private readonly screen: RowScreen | null;

  constructor(syntax: Syntax, width: number, longRows: LongRows, plan: ScreenPlan | null) {
    this.syntax = syntax;
    this.width = width;
    this.longRows = longRows;
    this.screen = plan && new RowScreen(plan, syntax, width, this.facts.screen);
  }

  /** Splits the whole records that start before `stopAt`, and says how many bytes they take. The chunk is at `offset`. */
  split(
    chunk: Uint8Array,
    isLast: boolean,
    stopAt: number,
    maxRows: number,
    offset: number,
  ): { rows: Rows; taken: number } {
    const { syntax, width, facts, screen } = this;
    screen?.startChunk(offset);
    const reader = new RecordReader(chunk, isLast, syntax);
    const { bytes, bases, lines } = reader.marks;
    const rowLimit = Math.min(maxRows, MAX_CHUNK_ROWS, Math.ceil(MAX_CHUNK_CELLS / (width + 1)));
    const stop = Math.min(stopAt, bytes.length);
    let valueAhead = 0;
    reader.line = facts.lines;
    for (;;) {
      reader.passRegular(width, stop, rowLimit);
      if (reader.row >= rowLimit || reader.position >= stop) break;
      const { position: start, line, base } = reader;
      if (width === 1 && start >= valueAhead && (bytes[start] === LF || bytes[start] === CR)) {
        // In a one-column file a blank line is a null only if a value follows it.
        valueAhead = start;
        while (valueAhead < bytes.length && (bytes[valueAhead] === LF || bytes[valueAhead] === CR)) valueAhead++;
        if (valueAhead === bytes.length && !isLast) break;
      }
      const fields = reader.next(base);
      if (fields === NEEDS_MORE) break;
      if (fields === COMMENT) {
        if (facts.commentCount++ < MAX_LISTED_ROWS) facts.comments.push({ line, text: excerpt(bytes, start) });
        continue;
      }
      if (fields === UNCLOSED_QUOTE) {
        facts.fault = { cause: "unclosedQuote", line: reader.quoteLine, text: excerpt(bytes, start), fields: 0 };
        break;
      }
      const end = reader.ends[base + fields];
      if (width === 1 ? valueAhead === bytes.length : isSpaces(bytes, start, end, syntax.separator)) {
        facts.hasBlankRows = true;
        screen?.passBlank(reader.line);
        facts.hasStraySpaces ||= bytes.subarray(start, end).some((byte) => byte !== syntax.separator);
        continue;
      }
      const fit = (): boolean => this.fit(reader, base, fields, line);
      const isRow = fields === width || (screen ? screen.admit(reader, fields, fit) : fit());
      if (facts.fault) break;
      if (isRow) reader.keep(width, line);
    }
    const rows = { bytes, syntax, count: reader.row, ends: reader.ends, bases, lines };
    if (screen) rows.count = screen.sift(rows, reader.line);
    facts.lines = reader.line;
    facts.rows += rows.count;
    facts.hasBareQuotes ||= reader.bareQuotes > 0;
    facts.hasLoneReturns ||= reader.loneReturns > 0;
    facts.hasLoneFeeds ||= reader.lineFeeds > reader.pairs;
    facts.hasCrlf ||= reader.pairs > 0;
    facts.hasHugeRows ||= reader.position > HUGE_ROW_BYTES && hasHugeRow(rows, width);
    facts.hasStraySpaces ||= reader.paddedQuotes > 0;
    facts.hasBackslashQuotes ||= reader.backslashQuotes > 0;
    return { rows, taken: reader.position };
  }

  /** Makes a record of another width into a row, or gives false if it is not to be one. */
  private fit({ bytes, ends }: RecordReader, base: number, fields: number, line: number): boolean {
    const { width, facts, syntax } = this;
    const start = ends[base] + 1;
    if (fields < width) {
      facts.firstShortRow ??= { line, text: excerpt(bytes, start) };
      ends.fill(ends[base + fields], base + fields + 1, base + width + 1);
      return true;
    }
    let filled = fields;
    while (filled > width && isEmptyField(bytes, ends[base + filled - 1] + 1, ends[base + filled], syntax)) filled--;
    if (filled === width) return (facts.hasEmptyExtras = true);
    if (this.longRows === "error") {
      facts.fault = { cause: "longRow", line, text: excerpt(bytes, start), fields: filled };
      return false;
    }
    if (facts.longRowCount++ < MAX_LISTED_ROWS) facts.longRows.push({ line, text: excerpt(bytes, start) });
    facts.widest = Math.max(facts.widest, filled);
    return this.longRows !== "skip";
  }
}
