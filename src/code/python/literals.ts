import { fail, shorten, type Span } from "./errors";

const DIGITS = String.raw`\d(?:_?\d)*`;
const WHOLE = /^(?:0(?:_?0)*|[1-9](?:_?\d)*|0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+)$/i;
const FLOAT = new RegExp(`^(?:${DIGITS}\\.?|(?:${DIGITS})?\\.${DIGITS})(?:e[+-]?${DIGITS})?$`, "i");

export function decodeNumber(spelling: string, span: Span): bigint | number {
  const plain = spelling.replaceAll("_", "");
  if (spelling.length <= 400) {
    if (WHOLE.test(spelling)) return BigInt(plain);
    if (FLOAT.test(spelling) && /[.e]/i.test(spelling)) return Number(plain);
  }
  const hint = /^0\d+$/.test(plain) ? " Drop the leading zero, or put it in quotes if it is text." : "";
  return fail(span, `${shorten(spelling)} is not a number that Floe can read.${hint}`);
}

const ESCAPES = new Map(
  Object.entries({ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\n": "", "\\": "\\" }),
);

function unescape(body: string, span: Span): string {
  return body.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|[^])/g, (whole, code: string) => {
    if (code === "'" || code === '"') return code;
    if (/^[0-7]/.test(code)) return String.fromCodePoint(parseInt(code, 8));
    if (code === "N") fail(span, "Floe does not know characters by name: type the character, or use \\u and its code.");
    if (!"xuU".includes(code[0])) return ESCAPES.get(code) ?? whole;
    const point = parseInt(code.slice(1), 16);
    if (point <= 0x10ffff) return String.fromCodePoint(point);
    return fail(span, `\\${code} is not a valid escape. For a backslash, write r before the quotes.`);
  });
}

/** Text, and in an f-string the names of the variables between it. */
export type TextPart = string | { variable: string };

export function decodeString(spelling: string, span: Span): TextPart[] {
  const start = spelling.search(/["']/);
  const prefix = spelling.slice(0, start).toLowerCase();
  if (prefix.includes("b")) fail(span, "Floe has no bytes: drop the b before the quotes.");
  const quoteLength = spelling.startsWith(spelling[start].repeat(3), start) ? 3 : 1;
  const body = spelling.slice(start + quoteLength, -quoteLength).replace(/\r\n?/g, "\n");
  const decode = (text: string): string => (prefix.includes("r") ? text : unescape(text, span));
  if (!prefix.includes("f")) return [decode(body)];
  return body.split(/(\{\{|\}\}|\{[^{}]*\}|[{}])/).map((piece, index) => {
    if (index % 2 === 0) return decode(piece);
    if (piece === "{{" || piece === "}}") return piece[0];
    const variable = piece.slice(1, -1).trim();
    if (/^\p{ID_Continue}+$/u.test(variable)) return { variable };
    return fail(span, "In an f-string, Floe reads only a plain name between the braces.");
  });
}
