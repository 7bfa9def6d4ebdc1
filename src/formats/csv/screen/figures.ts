import { APOSTROPHE, BACKSLASH, COLON, COMMA, isDigit, MINUS, POINT, SPACE, spells, ZERO } from "../../../io/ascii";
import { decodeText } from "../../../table/column";

// Rows are judged before their columns have types, so figures are told by their look, whatever sign or unit they carry.

const OPENING_BRACKET = 0x28;

/** A character of another script counts once. Currency signs and odd spaces start with 0xc2 or 0xe2, and do not count. */
function isLetter(byte: number): boolean {
  return byte < 0x80 ? (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a : byte > 0xc2 && byte !== 0xe2;
}

export function countLetters(bytes: Uint8Array, start: number, end: number): number {
  let letters = 0;
  for (let at = start; at < end; at++) if (isLetter(bytes[at])) letters++;
  return letters;
}

/** How a database's console writes an empty cell, as in the rows that ROLLUP adds. */
export function isNullWord(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start === 4
    ? spells(bytes, start, end, "null")
    : end - start === 2 && bytes[start] === BACKSLASH && bytes[start + 1] === 0x4e;
}

/** How many runs of digits the cell has. */
export function countNumbers(bytes: Uint8Array, start: number, end: number): number {
  let numbers = 0;
  for (let at = start; at < end; at++) if (isDigit(bytes[at]) && (at === start || !isDigit(bytes[at - 1]))) numbers++;
  return numbers;
}

/** Whether the cell has a digit, and no more letters than this. */
export function isFigure(bytes: Uint8Array, start: number, end: number, letters: number): boolean {
  let at = start;
  while (at < end && !isDigit(bytes[at])) at++;
  return at < end && countLetters(bytes, start, end) <= letters;
}

/** One number, with at most a short unit beside it. Dates, times and codes such as `A12` are not. */
export function isAmount(bytes: Uint8Array, start: number, end: number): boolean {
  if (!isFigure(bytes, start, end, 3)) return false;
  let first = start;
  let last = end - 1;
  while (!isDigit(bytes[first])) first++;
  while (!isDigit(bytes[last])) last--;
  if (first > start && isLetter(bytes[first - 1]) && countLetters(bytes, start, first) < 3) return false;
  let points = 0;
  for (let at = first; at < last; at++) {
    const byte = bytes[at];
    if (byte === POINT) points++;
    else if (!isDigit(byte) && byte !== COMMA && byte !== SPACE && byte !== APOSTROPHE && byte < 0x80) return false;
  }
  return points < 2 || !isDigit(bytes[last - 3]) || bytes.subarray(first, last).includes(COMMA);
}

/** Hours and minutes, perhaps with seconds. A time of day looks the same. */
export function isDuration(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start <= 16 && /^[\s"]*-?\d+(:[0-5]\d){1,2}[\s"]*$/.test(decodeText(bytes, start, end));
}

/** The seconds in a duration, or 0 if the cell has no digit. */
export function secondsOf(bytes: Uint8Array, start: number, end: number): number {
  let [seconds, part, unit, sign] = [0, 0, 3600, 1];
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) part = part * 10 + (byte - ZERO);
    else if (byte === MINUS) sign = -1;
    else if (byte === COLON) [seconds, part, unit] = [seconds + part * unit, 0, unit / 60];
  }
  return sign * (seconds + part * unit);
}

/** What a spreadsheet writes for a formula that fails, or for a number too wide for its column. */
export const ERROR_CELL = /^#([\p{L}\d/¡¿]+[!?]|N\/[ADV]|NV|#+)$/u;

/** The amount in a cell, or 0 if it has no digit. `mark` is the decimal mark. kernel/screen.as does the same. */
export function amountOf(bytes: Uint8Array, start: number, end: number, mark: number): number {
  let units = 0;
  let scale = 1;
  let step = 1;
  let sign = 1;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) {
      units = units * 10 + (byte - ZERO);
      scale *= step;
    } else if (byte === mark) {
      if (at + 1 < end && isDigit(bytes[at + 1])) step = 10;
    } else if (byte === MINUS || byte === OPENING_BRACKET || (byte === 0x92 && bytes[at - 1] === 0x88)) sign = -1;
  }
  return (sign * units) / scale;
}

/** The value of an amount's last digit. */
export function precisionOf(bytes: Uint8Array, start: number, end: number, mark: number): number {
  let at = end - 1;
  while (at >= start && !isDigit(bytes[at])) at--;
  const last = at;
  while (at >= start && isDigit(bytes[at])) at--;
  return at >= start && bytes[at] === mark ? 10 ** (at - last) : 1;
}

/** What stands for a missing value, and is therefore no name, unit or note. */
export const PLACEHOLDER =
  /^([^\p{L}\p{N}%°\p{Sc}]*|n\.?\/?[ad]\.?|nan|nat|null|nil|none|unknown|missing|pending|tb[acd]|x|[+-]?inf(inity)?|\\n|#.*[!?a])$/iu;
