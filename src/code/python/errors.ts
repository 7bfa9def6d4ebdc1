import { distance } from "fastest-levenshtein";

/** Offsets into the code; `to` is exclusive. */
export interface Span {
  from: number;
  to: number;
}

export function spanning({ from, to }: Span): Span {
  return { from, to };
}

/** `line` and `column` count from 1. */
export interface CodeError extends Span {
  message: string;
  line: number;
  column: number;
}

export class ParseError extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

export function fail(span: Span, message: string): never {
  throw new ParseError(span, message);
}

export function locate({ span, message }: ParseError, text: string): CodeError {
  const from = Math.min(span.from, text.length);
  const lines = text.slice(0, from).split(/\r\n?|\n/);
  const to = Math.min(Math.max(span.to, from + 1), text.length);
  return { message, from, to, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

export function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** A closing sentence that offers the nearest of `known`, as a question if it looks like a slip of the hand. */
export function suggest(name: string, known: readonly string[]): string {
  const plain = (word: string): string => word.slice(0, 60).toLowerCase().replaceAll("_", "");
  const typed = plain(name);
  let best = { name: "", cost: Infinity };
  for (const candidate of known) {
    const last = plain(candidate.slice(candidate.lastIndexOf(".") + 1));
    const isPart = Math.min(last.length, typed.length) > 2 && (last.includes(typed) || typed.includes(last));
    const edits = Math.min(distance(typed, plain(candidate)), distance(typed, last) + 0.1);
    const cost = edits / Math.max(typed.length, last.length) - (isPart ? 0.2 : 0);
    if (cost < best.cost) best = { name: candidate, cost };
  }
  if (best.cost === Infinity) return "";
  return best.cost <= 0.5 ? ` Did you mean ${best.name}?` : ` The nearest is ${best.name}.`;
}
