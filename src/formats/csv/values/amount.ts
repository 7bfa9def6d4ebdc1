import { FLAG_PATTERN } from "../options";
import { isUnit, isWordLike } from "./currencies";
import { CODE, LETTERS, NUMBER, type Side, TWO_WAYS } from "./kind";
import { numberKind } from "./number";

/** A number with something round it or between its digits: `-$1,259.00`, `(12.50)`, `1 200,00 kr`, `12 %`, `5.1 p`. */
export interface Amount {
  /** The bare number, which `numberKind` can read, and its kind. */
  digits: Uint8Array;
  kind: number;
  isNegative: boolean;
  /** The unit or flag as written, or empty. */
  tag: string;
  side: Side | null;
  /** It could as well be a name or a code, as `R2`, `(1)` and `555 123 456` could. */
  isWeak: boolean;
}

const encoder = new TextEncoder();

const SPACES = /[\s\u200e\u200f]+/g;
// A point in front of the digits is a decimal mark, unless it ends an abbreviation such as `Rs.`.
const PARTS = /^(\D*?)((?:(?<![\p{L}/])\.)?\d(?:[\d.,'’ ]*\d)?)(\D*)$/u;
const UNIT = String.raw`((?:[A-Z]{2,3} (?=[$£€¥]))?[^ ()+\-−–—]*?)`;
const BEFORE = new RegExp(String.raw`^(\(?) ?([-+−–]?) ?${UNIT} ?([-+−–(]?) ?$`);
// `12,-` and `12.–` are whole amounts, not negative ones.
const AFTER = new RegExp(
  String.raw`^([.,][-–—]{1,2})? ?([-+−)]?) ?${UNIT} ?([-+−)]?) ?(?:(?<![a-z])(CR|DR|DB)\.?)?$`,
  "i",
);
/** How a spreadsheet's accounting format writes zero. */
const DASH_FOR_ZERO = /^(?:([^ \-–]+) ?[-–]|[-–] ?([^ \-–]+))$/;
/** Soll and Haben. After any other kind of number, these letters are flags or units. */
const GERMAN_SIDE = /(?<=,\d\d ?|,\d\d ?(?:€|EUR) )[SH]$/;
const CENTS = /[.,]\d\d$/;

const FLAGGED = new RegExp(String.raw`^([-−]?)([\d.,]*\d)( ?)(${FLAG_PATTERN})$`);
/** These scale the number, which would be wrong without them. */
const MULTIPLIER = /^(k|K|M|B|bn|mn|mio|mln|mrd)$/;

function bare(body: string): Pick<Amount, "digits" | "kind"> | null {
  const digits = encoder.encode(body.replace(/[ ’]/g, "'"));
  const kind = numberKind(digits, 0, digits.length);
  if (!(kind & NUMBER) || kind & (CODE | LETTERS)) return null;
  // With a sign or a unit round them, four groups of digits are no IP address.
  return { digits, kind: (kind & NUMBER) === NUMBER ? kind : kind & ~TWO_WAYS };
}

function readDashForZero(text: string): Amount | null {
  const [, before, after] = DASH_FOR_ZERO.exec(text) ?? [];
  const tag = before ?? after;
  const zero = tag !== undefined && isUnit(tag) ? bare("0") : null;
  return zero && { ...zero, isNegative: false, tag, side: null, isWeak: isWordLike(tag) };
}

export function readAmount(written: string): Amount | null {
  const text = written
    .replace(SPACES, " ")
    .trim()
    .replace(GERMAN_SIDE, (side) => (side === "S" ? " DR" : " CR"));
  const parts = PARTS.exec(text);
  if (!parts) return readDashForZero(text);
  const body = parts[2];
  const [before, after] = [BEFORE.exec(parts[1]), AFTER.exec(parts[3])];
  if (!before || !after) return null;
  const [, opening, outerSign, unitBefore, innerSign] = before;
  const [, wholeMark, innerEnd, unitAfter, outerEnd, mark] = after;
  // In `$5.00 USD` it is the code that tells the currency.
  const tag = unitAfter || unitBefore;
  const isSignAndCode = /^\p{Sc}$/u.test(unitBefore) && /^[A-Z]{3}$/.test(unitAfter);
  const signs = opening + outerSign + innerSign + "9" + innerEnd + outerEnd;
  const hasCents = CENTS.test(body);
  // `65+` is an age and more, so a plus may follow only cents.
  if (!/^([-+−–]?9|\(9\)|9[-−])$/.test(signs) && !(signs === "9+" && hasCents)) return null;
  if ((unitBefore && unitAfter && !isSignAndCode) || (tag !== "" && !isUnit(tag)) || unitAfter === "R") return null;
  if ((mark && signs !== "9") || (wholeMark && hasCents)) return null;
  // This is how telephone numbers are written.
  if (tag === "" && signs === "+9" && !/[.,]/.test(body)) return null;
  const number = bare(body);
  if (!number) return null;
  const isWeak =
    tag === ""
      ? /^[1-9]\d\d( \d{3}){2,}$/.test(text) || (/^\d+$/.test(body) && (signs.at(-1) !== "9" || mark !== undefined))
      : isWordLike(unitBefore) && !hasCents && !/\d[ ,.]\d{3}/.test(body);
  const side = mark === undefined ? null : mark.toUpperCase() === "CR" ? "CR" : "DR";
  return { ...number, isNegative: /[-−–(]/.test(signs), tag, side, isWeak };
}

export function readFlagged(written: string): Amount | null {
  const parts = FLAGGED.exec(written.replace(SPACES, " ").trim());
  if (!parts) return null;
  const [, sign, body, gap, tag] = parts;
  // `12b` and `1st` are names.
  if (MULTIPLIER.test(tag) || (gap === "" && /^\d+$/.test(body) && /^\p{L}/u.test(tag))) return null;
  const number = bare(body);
  return number && { ...number, isNegative: sign !== "", tag, side: null, isWeak: false };
}
