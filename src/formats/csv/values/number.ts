import { APOSTROPHE, COMMA, isDigit, isLetter, MINUS, PLUS, POINT, spells, ZERO } from "../../../io/ascii";
import { INT64_MAX, INT64_MIN, integerValue as narrowInteger } from "../../../table/types";
import {
  BARE_EXPONENT,
  CODE,
  LETTERS,
  NOT_A_NUMBER,
  NULL_WORD,
  SHEET_EXPONENT,
  TENTHS,
  ZERO_ENDED,
  COMMA_FLOAT,
  COMMA_INTEGER,
  GROUPED,
  LARGE,
  MINUS_SIGN,
  NUMBER,
  POINT_FLOAT,
  POINT_INTEGER,
  TEXT,
  TWO_WAYS,
} from "./kind";

const SAFE_DIGITS = 15;
const MAX_SHAPED_BYTES = 64;

/** `-`, `+`, or the typographic minus U+2212. */
function signLength(bytes: Uint8Array, at: number): number {
  if (bytes[at] === MINUS || bytes[at] === PLUS) return 1;
  return bytes[at] === 0xe2 && bytes[at + 1] === 0x88 && bytes[at + 2] === 0x92 ? 3 : 0;
}

/** The other of point and comma, an apostrophe, or a no-break space (U+00A0, U+202F). */
function groupMarkLength(bytes: Uint8Array, at: number, decimalMark: number): number {
  const byte = bytes[at];
  if (byte === (decimalMark === POINT ? COMMA : POINT) || byte === APOSTROPHE) return 1;
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  return byte === 0xe2 && bytes[at + 1] === 0x80 && bytes[at + 2] === 0xaf ? 3 : 0;
}

function skipDigits(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

function specialFloat(bytes: Uint8Array, start: number, end: number): number | null {
  if (spells(bytes, start, end, "nan")) return NaN;
  return spells(bytes, start, end, "inf") || spells(bytes, start, end, "infinity") ? Infinity : null;
}

/** The kind under one decimal mark, in the bits of the point reading. */
function kindUnder(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const first = start + signLength(bytes, start);
  let at = skipDigits(bytes, first, end);
  let digits = at - first;
  let flags = digits > 1 && bytes[first] === ZERO ? CODE : 0;
  if (digits >= 1 && digits <= 3 && bytes[first] !== ZERO) {
    let lastGroup = 3;
    for (let gap = 0; at < end && (gap = groupMarkLength(bytes, at, mark)) > 0; flags |= GROUPED) {
      lastGroup = skipDigits(bytes, at + gap, end) - at - gap;
      // India groups by two above the last three digits.
      if (lastGroup !== 3 && (lastGroup !== 2 || bytes[at] !== COMMA)) return TEXT;
      digits += lastGroup;
      at += gap + lastGroup;
    }
    if (lastGroup !== 3) return TEXT;
  }
  if (at === end && digits > 0) {
    const whole =
      digits > SAFE_DIGITS ? (digits > 40 ? INT64_MAX + 1n : BigInt(plainText(bytes, start, end, mark))) : 0n;
    if (whole > INT64_MAX || whole < INT64_MIN) return POINT_FLOAT | CODE | flags;
    // As in Polars. With a plus sign, an integer is often a telephone number.
    if (bytes[start] === PLUS) flags |= CODE;
    return POINT_INTEGER | POINT_FLOAT | flags | (BigInt(Number(whole)) === whole ? 0 : LARGE);
  }
  if (at < end && bytes[at] === mark) {
    const decimals = skipDigits(bytes, at + 1, end) - at - 1;
    if (mark === COMMA && (decimals === 0 || digits === 0)) return TEXT;
    digits += decimals;
    at += 1 + decimals;
  }
  if (digits === 0) return specialFloat(bytes, first, end) === null ? TEXT : POINT_FLOAT;
  if (at < end && (bytes[at] | 0x20) === 0x65) {
    const exponent = at + 1 + (bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? 1 : 0);
    at = skipDigits(bytes, exponent, end);
    // An exponent past a float's range marks an identifier such as `12e4567`.
    if (at === exponent) return TEXT;
    if (at - exponent >= 3 && !Number.isFinite(Number(plainText(bytes, start, at, mark)))) flags |= CODE;
  }
  return at === end ? POINT_FLOAT | flags : TEXT;
}

/** Four groups of at most 255 are as likely to be an IP address. */
function isAddressLike(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start < 13 || end - start > 15) return false;
  const groups = String.fromCharCode(...bytes.subarray(start, end)).split(".");
  return groups.length === 4 && groups.every((group) => Number(group) <= 255);
}

/** For a cell that is a number. */
function shapeOf(bytes: Uint8Array, start: number, end: number): number {
  const sign = signLength(bytes, start);
  const minus = sign > 1 ? MINUS_SIGN : 0;
  let at = start + sign;
  while (at < end && !isLetter(bytes[at])) at++;
  if (at < end) {
    const text = String.fromCharCode(...bytes.subarray(start + sign, Math.min(end, start + MAX_SHAPED_BYTES)));
    const isBare = sign === 0 && /^(\d+E\d+|\d\d+e\d\d+|\d+e0\d+)$/.test(text);
    const isSheet = sign === 0 && /^[1-9]([.,]\d{1,5})?E\+(1[1-9]|2\d)$/.test(text);
    const nan = /^nan$/i.test(text) ? NOT_A_NUMBER : 0;
    return minus | LETTERS | nan | (isBare ? BARE_EXPONENT : 0) | (isSheet ? SHEET_EXPONENT : 0);
  }
  const isMark = (back: number): boolean =>
    end - back >= start && (bytes[end - back] === POINT || bytes[end - back] === COMMA);
  return minus | (isMark(2) ? TENTHS : isMark(3) && bytes[end - 1] === ZERO ? ZERO_ENDED : 0);
}

export function numberKind(bytes: Uint8Array, start: number, end: number): number {
  const point = kindUnder(bytes, start, end, POINT);
  let hasMark = false;
  for (let at = start; at < end && !hasMark; at++) hasMark = bytes[at] === POINT || bytes[at] === COMMA;
  const other = hasMark ? kindUnder(bytes, start, end, COMMA) : point;
  const readings = other & (POINT_INTEGER | POINT_FLOAT);
  const comma = (other ^ readings) | (other & POINT_INTEGER ? COMMA_INTEGER : 0) | (readings ? COMMA_FLOAT : 0);
  if ((point | comma) === TEXT) return TEXT;
  const kind = point | comma | shapeOf(bytes, start, end);
  if (hasMark && (kind & NUMBER) === NUMBER) return kind | TWO_WAYS;
  return kind & COMMA_INTEGER && hasMark && isAddressLike(bytes, start, end) ? kind | TWO_WAYS : kind;
}

/** The kind, in the bits of the point reading, where a point and a comma both mark decimals and neither thousands. */
export function underEitherMark(kind: number): number {
  if (kind & NULL_WORD || !(kind & NUMBER) || (kind & (NUMBER | TWO_WAYS)) === NUMBER) return kind;
  const isDecimal = (kind & NUMBER) === NUMBER || !(kind & GROUPED);
  return isDecimal ? (kind & ~(POINT_INTEGER | COMMA_INTEGER | COMMA_FLOAT | TWO_WAYS | GROUPED)) | POINT_FLOAT : TEXT;
}

/** The number as JavaScript spells it. */
export function plainText(bytes: Uint8Array, start: number, end: number, mark: number): string {
  const sign = signLength(bytes, start);
  let text = sign > 0 && bytes[start] !== PLUS ? "-" : "";
  for (let at = start + sign; at < end; at++) {
    const byte = bytes[at];
    if (byte === mark) text += ".";
    else if (byte < 0x80 && byte !== POINT && byte !== COMMA && byte !== APOSTROPHE) text += String.fromCharCode(byte);
  }
  return text;
}

/** For a cell that fits the integer reading under `mark`. */
export function integerValue(bytes: Uint8Array, start: number, end: number, mark: number): number | bigint {
  const text = plainText(bytes, start, end, mark);
  return text.length > SAFE_DIGITS ? narrowInteger(BigInt(text)) : Number(text) + 0;
}

/** For a cell that fits the float reading under `mark`. */
export function floatValue(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const sign = signLength(bytes, start);
  const special = specialFloat(bytes, start + sign, end);
  if (special === null) return Number(plainText(bytes, start, end, mark));
  return sign > 0 && bytes[start] !== PLUS ? -special : special;
}
