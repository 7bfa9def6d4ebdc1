import { RE2JS } from "re2js";
import { includes } from "../../plan/regex/char-set";
import { parseRegex } from "../../plan/regex/parse";
import { printRegex, printSet, re2Assertion } from "../../plan/regex/print";
import { nodesOf, type RegexTree } from "../../plan/regex/tree";
import { wordCharacters } from "../../plan/regex/unicode";
import { PikeVm, type Slots } from "./pike-vm";

export interface Match {
  start: number;
  end: number;
  group(key: number | string): string | null;
}

/** Null if RE2 lacks one of the pattern's assertions, or finds its counts too high. */
function compileForRe2({ root }: RegexTree): RE2JS | null {
  if (nodesOf(root).some((node) => node.kind === "assertion" && re2Assertion(node.assertion) === undefined))
    return null;
  try {
    return RE2JS.compile(printRegex(root, { set: printSet, assertion: (assertion) => re2Assertion(assertion) ?? "" }));
  } catch {
    return null;
  }
}

function hasWordBeyondAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 128 && includes(wordCharacters(), text.codePointAt(at) ?? 0)) return true;
  }
  return false;
}

/** One of Rust's regular expressions. RE2 is the faster matcher, and takes every text on which it agrees with Rust. */
export class Pattern {
  private readonly names: string[];
  private readonly re2: RE2JS | null;
  private readonly vm: PikeVm;
  private readonly mindsWords: boolean;

  /** Throws a `SyntaxError` that says what is wrong. */
  constructor(source: string) {
    const tree = parseRegex(source);
    this.names = tree.names;
    this.vm = new PikeVm(tree);
    this.re2 = compileForRe2(tree);
    this.mindsWords = nodesOf(tree.root).some((node) => node.kind === "assertion" && node.assertion.kind === "word");
  }

  test(text: string): boolean {
    return this.re2For(text)?.test(text) ?? this.vm.find(text, 0) !== null;
  }

  /** Matches that do not overlap. As in Rust, an empty match right after another does not count. */
  *matches(text: string): Generator<Match> {
    const find = this.finder(text);
    for (let from = 0, lastEnd = -1; from <= text.length;) {
      const slots = find(from);
      if (slots === null) return;
      const [start, end] = slots;
      if (end > lastEnd) yield { start, end, group: (key) => this.group(text, slots, key) };
      lastEnd = end;
      from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
    }
  }

  private re2For(text: string): RE2JS | null {
    return this.mindsWords && hasWordBeyondAscii(text) ? null : this.re2;
  }

  private finder(text: string): (from: number) => Slots | null {
    const matcher = this.re2For(text)?.matcher(text);
    if (!matcher) return (from) => this.vm.find(text, from);
    return (from) => {
      if (!matcher.find(from)) return null;
      const slots: number[] = [];
      for (let index = 0; index < this.names.length; index++) slots.push(matcher.start(index), matcher.end(index));
      return slots;
    };
  }

  private group(text: string, slots: Slots, key: number | string): string | null {
    const index = typeof key === "number" ? key : key === "" ? -1 : this.names.indexOf(key);
    if (index < 0 || index >= this.names.length || slots[2 * index] < 0) return null;
    return text.slice(slots[2 * index], slots[2 * index + 1]);
  }
}
