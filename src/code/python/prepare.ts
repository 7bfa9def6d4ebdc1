import { fail, type Span } from "./errors";

/** Code that only Floe reads, from a `# floe:` comment. */
export interface Directive extends Span {
  isOff: boolean;
}

export interface Prepared {
  /** The code with its directives uncommented. Offsets are unchanged. */
  text: string;
  /** The same, with the few spellings that the grammar lacks swapped for ones of equal length. */
  forGrammar: string;
  directives: Directive[];
}

const MAX_LENGTH = 4_000_000;
const MAX_BRACKET_DEPTH = 410;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const LANDMARK = /# floe: (?:off |unfinished )?|#.*|"""|'''|["'()[\]{}]|\\\r\n|(?<![\w.])\d[\d_]*\.(?!\d)/g;

function endOfString(text: string, start: number, quote: string): number {
  for (let at = start + quote.length; at < text.length; at++) {
    if (text[at] === "\\") at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    else if (text.startsWith(quote, at)) return at + quote.length;
    else if (quote.length === 1 && (text[at] === "\n" || text[at] === "\r")) break;
  }
  return fail({ from: start, to: start + quote.length }, `This text never ends: add the closing ${quote}.`);
}

function endOfLine(text: string, start: number): number {
  let at = start;
  while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
  return at;
}

function overwrite(text: string, edits: [at: number, replacement: string][]): string {
  let done = 0;
  const pieces = edits.map(([at, replacement]) => {
    const before = text.slice(done, at);
    done = at + replacement.length;
    return before + replacement;
  });
  return pieces.join("") + text.slice(done);
}

/** One pass over strings, comments and brackets, whose faults a grammar reports far from their cause. */
export function prepare(source: string): Prepared {
  if (source.length > MAX_LENGTH) fail({ from: 0, to: 1 }, "This code is too long: the limit is 4 million characters.");
  const text = source.replace(/^\uFEFF/, "\n");
  const uncommented: [number, string][] = [];
  const respelled: [number, string][] = [];
  const directives: Directive[] = [];
  const open: number[] = [];
  const landmarks = new RegExp(LANDMARK);
  for (let match = landmarks.exec(text); match; match = landmarks.exec(text)) {
    const [token, at] = [match[0], match.index];
    const span = { from: at, to: at + token.length };
    if (token.startsWith("# floe: ")) {
      directives.push({ from: at, to: endOfLine(text, at), isOff: token.includes("off") });
      uncommented.push([at, " ".repeat(token.length)]);
    } else if (token[0] === "#") {
      landmarks.lastIndex = endOfLine(text, at);
    } else if (token[0] === '"' || token[0] === "'") {
      landmarks.lastIndex = endOfString(text, at, token);
      // Strings are decoded from `text`, so the grammar need only see where they are.
      const inside = landmarks.lastIndex - at - 2;
      respelled.push([at, `"${"x".repeat(inside)}"`]);
    } else if (token[0] === "\\") {
      respelled.push([at, "\\\n "]);
    } else if (token.endsWith(".")) {
      respelled.push([span.to - 1, "_"]);
    } else if (token in CLOSERS) {
      if (open.push(at) > MAX_BRACKET_DEPTH) fail(span, "This is nested too deeply: an expression can be 200 deep.");
    } else {
      const opener = open.pop();
      if (opener === undefined) fail(span, `This ${token} closes nothing.`);
      if (CLOSERS[text[opener]] !== token) fail(span, `Expected ${CLOSERS[text[opener]]} before this ${token}.`);
    }
  }
  const unclosed = open.pop();
  if (unclosed !== undefined) fail({ from: unclosed, to: unclosed + 1 }, `This ${text[unclosed]} is never closed.`);
  const plain = overwrite(text, uncommented);
  return { text: plain, forGrammar: overwrite(plain, respelled).replace(/\r(?!\n)/g, "\n"), directives };
}
