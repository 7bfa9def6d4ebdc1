import { COLON, hasBytesAt, isDigit, MINUS, SPACE, spells, TAB } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import type { Rules } from "../options";
import type { Amount } from "./amount";
import { PERCENT } from "./currencies";
import { DateReader } from "./date";
import { type Form, readForm } from "./form";
import {
  ANY_DATE,
  TRUE_OR_FALSE,
  EVERY_READING,
  GROUPED,
  LETTERS,
  MINUS_SIGN,
  NOT_A_NUMBER,
  NULL_WORD,
  NUMBER,
  PADDED,
  SHAPE_SHIFT,
  type Side,
  TEXT,
} from "./kind";
import { floatValue, integerValue, numberKind, plainText } from "./number";

const NULL_WORDS = ["", "NA", "N/A", "n/a", "null", "NULL", "#N/A", "\\N"].map((word) =>
  new TextEncoder().encode(word),
);

/** Finds a cell's kind. After `read`, `start` and `end` bound the cell without its padding. */
export class CellReader {
  readonly date = new DateReader();
  start = 0;
  end = 0;
  form: Form | null = null;
  amount: Amount | null = null;
  kind = TEXT;
  private bytes: Uint8Array = new Uint8Array(0);
  private readonly knowsNullWords: boolean;
  private readonly rules: Rules;

  constructor(knowsNullWords = true, rules: Rules = 1) {
    this.knowsNullWords = knowsNullWords;
    this.rules = rules;
  }

  /** Whether every cell that differs from this one only in its digits is of its kind. See kernel/templates.as. */
  get followsTemplate(): boolean {
    if (this.form?.look === "placeholder" || (this.kind & EVERY_READING) === TRUE_OR_FALSE) return true;
    const kind = this.amount?.kind ?? this.kind;
    if (!(kind & NUMBER) || kind & (NULL_WORD | LETTERS)) return false;
    // Four groups of digits are an IP address or not, depending on their values.
    return (
      this.amount !== null ||
      !(kind & GROUPED) ||
      !/^[^.]*(\.\d+){3}$/.test(decodeText(this.bytes, this.start, this.end))
    );
  }

  /** The value of a cell that is a number under `mark`. */
  number(mark: number, isInteger = false, negativeSide: Side = "DR"): number | bigint {
    const { amount } = this;
    const valueOf = isInteger ? integerValue : floatValue;
    if (!amount) return valueOf(this.bytes, this.start, this.end, mark);
    const { digits } = amount;
    // Dividing by 100 would round a second time.
    const size =
      amount.tag === PERCENT
        ? Number(`${plainText(digits, 0, digits.length, mark)}e-2`)
        : valueOf(digits, 0, digits.length, mark);
    const isNegative = amount.isNegative || amount.side === negativeSide;
    return isNegative && !(isInteger && size === 0) ? -size : size;
  }

  /** What the cell's digits, as one integer, are divided by to give its value. */
  divisor(mark: number, negativeSide: Side = "DR"): number {
    const { amount, bytes, start, end } = this;
    const digits = amount?.digits ?? bytes.subarray(start, end);
    const decimals = digits.includes(mark) ? digits.length - digits.indexOf(mark) - 1 : 0;
    const isNegative = amount
      ? amount.isNegative || amount.side === negativeSide
      : bytes[start] === MINUS || (this.kind & MINUS_SIGN) !== 0;
    return Number(`${isNegative ? "-" : ""}1e${decimals + (amount?.tag === PERCENT ? 2 : 0)}`);
  }

  read(bytes: Uint8Array, cellStart: number, cellEnd: number): number {
    this.bytes = bytes;
    this.form = this.amount = null;
    const kind = this.plainKind(bytes, cellStart, cellEnd);
    if (kind === TEXT) return (this.kind = this.formKind(bytes, cellStart, cellEnd));
    if (kind & NUMBER && kind & NOT_A_NUMBER && !(kind & NULL_WORD))
      this.form = { look: "nan", kind, tag: decodeText(bytes, cellStart, cellEnd) };
    else if (kind & ANY_DATE && !(kind & NULL_WORD) && this.date.variant !== 0) this.form = this.dateForm(kind);
    return (this.kind = kind);
  }

  /** Under the first edition of the rules a form is noted, and the cell is text all the same. */
  private formKind(bytes: Uint8Array, start: number, end: number): number {
    const found = this.findForm(bytes, start, end);
    if (!found || (found[0].look === "error" && !this.knowsNullWords)) return TEXT;
    [this.form, this.amount] = found;
    if (this.end - this.start < end - start && this.form.kind !== TEXT) this.form.kind |= PADDED;
    return this.rules >= 2 && this.form.look !== "flagged" ? this.form.kind : TEXT;
  }

  /** No amount has a colon between digits, so a cell that has one is tried as a date first. */
  private findForm(bytes: Uint8Array, start: number, end: number): ReturnType<typeof readForm> {
    let at = start + 1;
    while (at < end && !(bytes[at] === COLON && isDigit(bytes[at - 1]) && isDigit(bytes[at + 1]))) at++;
    const hasClock = at < end - 1;
    const other = hasClock ? null : readForm(bytes, start, end);
    // `2 PM` would pass for a number with a flag.
    if (other && other[0].look !== "flagged") return other;
    const kind = this.date.readByPattern(bytes, this.start, this.end);
    if (kind !== TEXT) return [this.dateForm(kind), null];
    return hasClock ? readForm(bytes, start, end) : other;
  }

  private dateForm(kind: number): Form {
    return { look: "date", kind, tag: "", variant: this.date.variant };
  }

  /** The kind under the first edition of the rules, with no look for a form. */
  plainKind(bytes: Uint8Array, cellStart: number, cellEnd: number): number {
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
