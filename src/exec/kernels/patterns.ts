import { PUNCTUATION, SPECIAL } from "../../plan/functions/text";
import type { BoundCall } from "../../plan/plan";
import { emptyBitmap, setBit } from "../../table/bitmap";
import { checkBudget } from "../../table/budget";
import { booleanColumn } from "../../table/column";
import type { Pattern } from "../regex/pattern";
import { perEntry } from "./entries";
import { type KernelMaker, ValueError } from "./kernel";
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

export const contains: KernelMaker = (call) => {
  if (!usesRegex(call)) return findText("anywhere");
  const compile = patternCache();
  return perEntry((args, length) => {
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
    const [textAt, patternAt, valueAt] = args.map(stringsOf);
    return buildText(length, (row) => {
      const [text, source, value] = [textAt(row), patternAt(row), valueAt(row)];
      if (text === null || source === null || value === null) return text;
      if (options.literal || !PUNCTUATION.test(source)) return replacePlain(text, source, value, limit);
      return replaceMatches(text, compile(source), value, limit);
    });
  });
};
