import { BACKSLASH, CR, hasBytesAt, LF, SPACE, TAB } from "../../io/ascii";
import { kernel } from "./kernel/kernel";
import { findMarksPlainly, type Marks } from "./marks";
import type { Dialect } from "./options";

/** A dialect's punctuation, as bytes. */
export interface Syntax {
  separator: number;
  /** -1 when quotes are plain text. */
  quote: number;
  backslashEscapes: boolean;
  skipSpaces: boolean;
  comment: Uint8Array | null;
  quotedEmptyIsNull: boolean;
}

export type Punctuation = Pick<Dialect, "separator" | "quote" | "escape" | "skipSpaces" | "commentPrefix">;

export function syntaxOf(dialect: Punctuation & Partial<Pick<Dialect, "quotedEmpty">>): Syntax {
  const { separator, quote, escape, skipSpaces, commentPrefix } = dialect;
  return {
    separator: separator.charCodeAt(0),
    quote: quote === null ? -1 : quote.charCodeAt(0),
    backslashEscapes: escape === "backslash",
    skipSpaces,
    comment: commentPrefix ? new TextEncoder().encode(commentPrefix) : null,
    quotedEmptyIsNull: dialect.quotedEmpty === "null",
  };
}

/** What `next` gives in place of a field count. */
export const NEEDS_MORE = 0;
export const UNCLOSED_QUOTE = -1;
export const COMMENT = -2;

/** How far a chunk has been split. */
export interface Cursor {
  /** Where the next record starts, how many lines lie before it, and its first mark. */
  position: number;
  line: number;
  mark: number;
  /** The first free slot of `ends`, and the number of rows so far. */
  base: number;
  row: number;
  /** How many records have ended in CRLF. */
  pairs: number;
}

/**
 * Walks the records of one chunk. A record is written to `ends` as the offset before its first field, then the end of
 * each field. LF, CRLF and CR all end a line. A quote opens only at a field's start.
 */
export class RecordReader implements Cursor {
  position = 0;
  line = 0;
  mark = 1;
  base: number;
  row = 0;
  pairs = 0;
  /** The line on which the last quoted field opened. */
  quoteLine = 0;
  /** Quotes met that neither open, close nor are escaped. */
  bareQuotes = 0;
  /** Of those, the ones after a backslash in a quoted field: the sign of `\"`. */
  backslashQuotes = 0;
  /** Records ended by a lone CR, and by LF or CRLF; and closing quotes with spaces after them. */
  loneReturns = 0;
  lineFeeds = 0;
  paddedQuotes = 0;
  /** The marks, which are also the ends of plain records' fields, then room for other records from `spare` on. */
  readonly ends: Int32Array;
  readonly spare: number;
  readonly bytes: Uint8Array;
  readonly marks: Marks;
  private readonly isLast: boolean;
  private readonly syntax: Syntax;

  /** Readers share their memory, so each is used up before the next is made. */
  constructor(chunk: Uint8Array, isLast: boolean, syntax: Syntax) {
    this.marks = kernel?.findMarks(chunk, syntax) ?? findMarksPlainly(chunk, syntax);
    this.bytes = this.marks.bytes;
    this.isLast = isLast;
    this.syntax = syntax;
    this.ends = this.marks.offsets;
    this.base = this.spare = this.marks.end + 1;
  }

  /** Has the kernel make rows of the regular records that come next. */
  passRegular(width: number, stop: number, rowLimit: number): void {
    const { row } = this;
    kernel?.passRecords(this, this.syntax, width, stop, rowLimit);
    this.lineFeeds += this.row - row;
  }

  /** Makes a row of the record at `base`. */
  keep(width: number, line: number): void {
    this.marks.bases[this.row] = this.base;
    this.marks.lines[this.row++] = line;
    this.base += width + 1;
  }

  /** Reads one record into `ends` from `base` on, and gives its field count. After `NEEDS_MORE` the reader is spent. */
  next(base: number): number {
    const { bytes, ends } = this;
    const { separator, quote, comment } = this.syntax;
    const length = bytes.length;
    if (this.position >= length) return NEEDS_MORE;
    if (comment !== null && hasBytesAt(bytes, this.position, comment)) return this.skipComment();
    const firstLine = this.line;
    let mark = this.mark;
    let slot = base;
    let at = 0;
    ends[slot] = this.position - 1;
    for (;;) {
      at = ends[mark++];
      if (at === length) break;
      const byte = bytes[at];
      if (byte === separator) {
        ends[++slot] = at;
      } else if (byte !== quote) {
        break;
      } else if (at === ends[slot] + 1 || (this.syntax.skipSpaces && isSpaces(bytes, ends[slot] + 1, at))) {
        mark = this.passQuoted(mark);
        if (mark > 0) continue;
        this.line = firstLine;
        return mark;
      } else {
        this.bareQuotes++;
      }
    }
    ends[++slot] = at;
    if (this.passLineEnd(at, mark)) return slot - base;
    this.line = firstLine;
    return NEEDS_MORE;
  }

  private passLineEnd(at: number, nextMark: number): boolean {
    const { bytes } = this;
    const isCarriageReturn = at < bytes.length && bytes[at] === CR;
    if (!this.isLast && at + (isCarriageReturn ? 1 : 0) >= bytes.length) return false;
    const pair = isCarriageReturn && at + 1 < bytes.length && bytes[at + 1] === LF ? 1 : 0;
    this.position = Math.min(bytes.length, at + 1 + pair);
    this.mark = nextMark + pair;
    this.pairs += pair;
    if (isCarriageReturn && pair === 0) this.loneReturns++;
    else if (at < bytes.length) this.lineFeeds++;
    this.line++;
    return true;
  }

  /** The mark after the closing quote, or `NEEDS_MORE` or `UNCLOSED_QUOTE`. */
  private passQuoted(from: number): number {
    const { bytes, ends: marks } = this;
    const { quote, backslashEscapes } = this.syntax;
    const length = bytes.length;
    this.quoteLine = this.line;
    for (let mark = from; ;) {
      const at = marks[mark++];
      if (at === length) return this.isLast ? UNCLOSED_QUOTE : NEEDS_MORE;
      const byte = bytes[at];
      if (byte !== quote) {
        if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) this.line++;
        continue;
      }
      if (backslashEscapes && isEscaped(bytes, at)) continue;
      const following = marks[mark];
      const isQuoteNext = following < length && bytes[following] === quote;
      if (following === at + 1) {
        if (!isQuoteNext) return mark;
        mark++;
        continue;
      }
      if (!isQuoteNext && isSpaces(bytes, at + 1, following)) {
        this.paddedQuotes++;
        return mark;
      }
      // Text after the closing quote. Within one line the field is taken as it stands. Across lines it means that this
      // quote opens a later field and the first one never closed, which would swallow rows.
      this.bareQuotes++;
      if (bytes[at - 1] === BACKSLASH) this.backslashQuotes++;
      return this.line === this.quoteLine ? mark : UNCLOSED_QUOTE;
    }
  }

  private skipComment(): number {
    const { bytes, ends: marks } = this;
    let mark = this.mark;
    while (marks[mark] < bytes.length && bytes[marks[mark]] !== LF && bytes[marks[mark]] !== CR) mark++;
    return this.passLineEnd(marks[mark], mark + 1) ? COMMENT : NEEDS_MORE;
  }
}

function isEscaped(bytes: Uint8Array, at: number): boolean {
  let first = at;
  while (bytes[first - 1] === BACKSLASH) first--;
  return (at - first) % 2 === 1;
}

/** Whether there is nothing here but spaces, tabs and `also`. */
export function isSpaces(bytes: Uint8Array, start: number, end: number, also = SPACE): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== SPACE && byte !== TAB && byte !== also) return false;
  }
  return true;
}

export function isEmptyField(bytes: Uint8Array, start: number, end: number, { quote }: Syntax): boolean {
  return isSpaces(bytes, start, end) || (end - start === 2 && bytes[start] === quote && bytes[start + 1] === quote);
}
