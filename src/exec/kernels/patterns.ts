import { PUNCTUATION, SPECIAL } from "../../plan/functions/text";
import type { BoundCall } from "../../plan/plan";
import { emptyBitmap, setBit } from "../../table/bitmap";
import { checkBudget } from "../../table/budget";
import { booleanColumn, type Column, nullCount } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { BOOLEAN } from "../../table/types";
import type { Pattern } from "../regex/pattern";
import { perEntry } from "./entries";
import { type KernelMaker, textOf, ValueError } from "./kernel";
import { canCapture, containsPattern, extractGroup, replacePattern } from "./pattern-bytes";
import { compilePattern, fillTemplate } from "./regex";
import { buildText, findText, stringsOf } from "./text";

const MAX_PATTERNS_KEPT = 256;

export function usesRegex({ fn, args, options }: BoundCall): boolean {
  if (fn === "str.extract") return true;
  if (fn === "str.split") return !options.literal;
  if ((fn !== "str.contains" && fn !== "str.replace" && fn !== "str.replace_all") || options.literal) return false;
  const pattern = args[1];
  return pattern.kind !== "literal" || (fn === "str.contains" ? SPECIAL : PUNCTUATION).test(String(pattern.value));
}

export function patternCache(): (source: string) => Pattern {
  const known = new Map<string, Pattern>();
  return (source) => {
    let pattern = known.get(source);
    if (pattern === undefined) {
      if (known.size === MAX_PATTERNS_KEPT) known.clear();
      pattern = compilePattern(source);
      known.set(source, pattern);
    }
    return pattern;
  };
}

/** The text that an argument has for every row. Null if it varies or is null, or if no row of `input` needs it. */
function constantFor(input: Column, arg: Column, length: number): string | null {
  return input.length === length && arg.length === 1 && nullCount(input) < length ? stringsOf(arg)(0) : null;
}

export const contains: KernelMaker = (call) => {
  if (!usesRegex(call)) return findText("anywhere");
  const compile = patternCache();
  return perEntry((args, length) => {
    const only = constantFor(args[0], args[1], length);
    try {
      if (only !== null) return containsPattern(textOf(args[0]), compile(only));
    } catch (error) {
      if (call.options.strict || !(error instanceof ValueError)) throw error;
      return constantColumn(BOOLEAN, null, length);
    }
    const [textAt, patternAt] = args.map(stringsOf);
    const [bits, validity] = [emptyBitmap(length), emptyBitmap(length)];
    for (let row = 0; row < length; row++) {
      const [text, source] = [textAt(row), patternAt(row)];
      if (text === null || source === null) continue;
      try {
        if (compile(source).test(text)) setBit(bits, row);
        setBit(validity, row);
      } catch (error) {
        if (call.options.strict || !(error instanceof ValueError)) throw error;
      }
    }
    return booleanColumn(length, bits, validity);
  });
};

export const extract: KernelMaker = ({ options }) => {
  const compile = patternCache();
  return perEntry((args, length) => {
    const [input, only] = [textOf(args[0]), constantFor(args[0], args[1], length)];
    if (only !== null && canCapture(input, compile(only)))
      return extractGroup(input, compile(only), Number(options.group_index));
    const [textAt, patternAt] = args.map(stringsOf);
    return buildText(length, (row) => {
      const [text, source] = [textAt(row), patternAt(row)];
      if (text === null || source === null) return null;
      for (const match of compile(source).matches(text)) return match.group(Number(options.group_index));
      return null;
    });
  });
};

function replacePlain(text: string, part: string, value: string, limit: number): string {
  const pieces = part === "" ? ["", ...Array.from(text), ""] : text.split(part);
  checkBudget(Math.min(pieces.length - 1, limit) * value.length);
  if (pieces.length <= limit + 1) return pieces.join(value);
  return pieces.slice(0, limit + 1).join(value) + part + pieces.slice(limit + 1).join(part);
}

function replaceMatches(text: string, pattern: Pattern, template: string, limit: number): string {
  let result = "";
  let at = 0;
  let count = 0;
  for (const match of pattern.matches(text)) {
    if (count++ === limit) break;
    result += text.slice(at, match.start) + fillTemplate(template, match);
    checkBudget(result.length);
    at = match.end;
  }
  return result + text.slice(at);
}

export const replaceText: KernelMaker = ({ fn, options }) => {
  const limit = fn === "str.replace" && Number(options.n) >= 0 ? Number(options.n) : Infinity;
  const compile = patternCache();
  return perEntry((args, length) => {
    const input = textOf(args[0]);
    const [only, template] = args.slice(1).map((arg) => constantFor(input, arg, length));
    if (
      only !== null &&
      template !== null &&
      !options.literal &&
      PUNCTUATION.test(only) &&
      canCapture(input, compile(only))
    )
      return replacePattern(input, compile(only), template, limit);
    const [textAt, patternAt, valueAt] = args.map(stringsOf);
    return buildText(length, (row) => {
      const [text, source, value] = [textAt(row), patternAt(row), valueAt(row)];
      if (text === null || source === null || value === null) return text;
      if (options.literal || !PUNCTUATION.test(source)) return replacePlain(text, source, value, limit);
      return replaceMatches(text, compile(source), value, limit);
    });
  });
};
