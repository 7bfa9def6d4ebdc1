import { DOUBLE_QUOTE, HASH, isDigit, isLetter, SPACE, TAB } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { type Amount, readAmount, readFlagged } from "./amount";
import { isUnit } from "./currencies";
import { EVERY_READING, NULL_WORD, type Side, TEXT } from "./kind";

/** What more there is to say of a cell than its kind does. */
export interface Form {
  look:
    | "amount"
    /** A number with a flag or a unit of measure after it. */
    | "flagged"
    /** A spreadsheet's error, such as `#DIV/0!`. */
    | "error"
    /** Such as `-` or `..`, where a value is missing. */
    | "placeholder"
    | "nan"
    /** A date or time in a spelling of the second edition, or one that a notice may be about. */
    | "date"
    /** `="0012"`, by which a spreadsheet is made to keep text as it is. */
    | "formula"
    | "padded"
    /** A decimal that another spelling may equal, as `3.10` does `3.1`. */
    | "twin";
  /** The kind that it has where its form is understood. */
  kind: number;
  /** An amount's unit, a twin's value, or the cell as written if it may become a word for null. */
  tag: string;
  side?: Side | null;
  isWeak?: boolean;
  /** See `DateReader.variant`. */
  variant?: number | string;
}

/** Excel's errors in its European languages and Japanese, then those of Google Sheets and LibreOffice. */
const ERROR_NAMES = `DIV/0 DEEL/0 JAKO/0 DZIEL/0 DIVISION/0 DĚLENÍ_NULOU ZÉRÓOSZTÓ SAYI/0 ДЕЛ/0 ΔΙΑΙΡ./0
  VALUE WERT VALEUR VALOR VALORE WAARDE VÄRDEFEL VÆRDI VERDI ARVO ARG HODNOTA ÉRTÉK DEĞER ЗНАЧ ΤΙΜΗ
  REF BEZUG RIF VERW REFERENS REFERENCE VIITTAUS ADR ODKAZ HIV BAŞV ССЫЛКА ΑΝΑΦ
  NAME NOM NOMBRE NOME NAAM NAMN NAVN NIMI NAZWA NÁZEV NÉV AD ИМЯ ΟΝΟΜΑ
  NUM ZAHL NÚM GETAL OGILTIGT LUKU LICZBA ČÍSLO SZÁM SAYI ЧИСЛО ΑΡΙΘ
  NULL NUL NULO LEEG SKÄRNING TYHJÄ ZERO NULLA BOŞ ПУСТО ΚΕΝΟ
  SPILL ÜBERLAUF EPARS DESBORDAMIENTO CALC KALK FIELD BLOCKED UNKNOWN CONNECT BUSY ERROR SAKNAS PUUTTUU`;
const ERRORS = new Set(ERROR_NAMES.split(/\s+/));
const NOT_AVAILABLE =
  /^(#(NV|N\/[BDV]|N\.A\.|I\/T|Н\/Д|Δ\/Υ|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA|N\/A N\/A)|Err:\d{3})$/;
// Eurostat writes a colon, and may flag it.
const PLACEHOLDER = /^([-–—−]{1,5}|\*{1,8}|\.{1,4}|…|\?{1,3}|#{3,}|_{1,3}|\/|:( [a-z]{1,3})?|n\.[ad]\.|k\.A\.)$/;

const MAX_FORM_BYTES = 64;
const MAX_FORM_LETTERS = 8;
const EQUALS = 0x3d;

function isError(text: string): boolean {
  return NOT_AVAILABLE.test(text) || ERRORS.has(/^#[¡¿]?(.+)[!?]$/.exec(text)?.[1] ?? "");
}

export function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start < 3 || bytes[start] !== EQUALS || bytes[start + 1] !== DOUBLE_QUOTE) return false;
  return bytes.indexOf(DOUBLE_QUOTE, start + 2) === end - 1;
}

/** The length of the space, tab or no-break space that starts here, or 0. */
export function spaceAt(bytes: Uint8Array, at: number): number {
  return bytes[at] === SPACE || bytes[at] === TAB ? 1 : bytes[at] === 0xc2 && bytes[at + 1] === 0xa0 ? 2 : 0;
}

export function spaceBefore(bytes: Uint8Array, end: number): number {
  return bytes[end - 1] === 0xa0 ? (bytes[end - 2] === 0xc2 ? 2 : 0) : spaceAt(bytes, end - 1) & 1;
}

/** The tag of text with more than one space round it. With just one, its tag is the hash of the rest. */
export const WIDE_PADDING = "wide";

/** FNV-1a, cut to a size that the JavaScript engine holds without allocating. */
export function hashOfText(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >> 2;
}

/** Most text is told from the forms by its bytes, which spares decoding it. */
function mayHaveForm(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start > MAX_FORM_BYTES) return false;
  let word = start;
  while (word < end && isLetter(bytes[word])) word++;
  // A word in front of a number must be a unit, which rules out ids such as `P8831` at once.
  const number = bytes[word] === SPACE ? word + 1 : word;
  if (word > start && number < end && isDigit(bytes[number]) && !isUnit(decodeText(bytes, start, word))) return false;
  let letters = 0;
  let hasOthers = false;
  for (let at = start; at < end; at++) {
    if (bytes[at] === HASH) return true;
    if (isLetter(bytes[at])) letters++;
    else hasOthers ||= isDigit(bytes[at]) || bytes[at] !== SPACE;
  }
  return hasOthers && letters <= MAX_FORM_LETTERS;
}

/** The form of a cell that is no plain number, date or boolean, with its amount if it has one. */
export function readForm(bytes: Uint8Array, start: number, end: number): [Form, Amount | null] | null {
  if (isFormula(bytes, start, end)) return [{ look: "formula", kind: TEXT, tag: "" }, null];
  if (!mayHaveForm(bytes, start, end)) return null;
  const written = decodeText(bytes, start, end);
  const text = written.replace(/^[ \t]+|[ \t]+$/g, "");
  if (isError(text)) return [{ look: "error", kind: EVERY_READING | NULL_WORD, tag: text }, null];
  if (PLACEHOLDER.test(text)) return [{ look: "placeholder", kind: TEXT, tag: written }, null];
  const amount = readAmount(text);
  if (amount)
    return [{ look: "amount", kind: amount.kind, tag: amount.tag, side: amount.side, isWeak: amount.isWeak }, amount];
  const flagged = readFlagged(text);
  return flagged && [{ look: "flagged", kind: flagged.kind, tag: "" }, flagged];
}
