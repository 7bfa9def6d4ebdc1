import { RE2JS } from "re2js";
import { includes } from "../../plan/regex/char-set";
import { parseRegex } from "../../plan/regex/parse";
import { printRegex, printSet, re2Assertion } from "../../plan/regex/print";
import { nodesOf, type RegexTree } from "../../plan/regex/tree";
import { wordCharacters } from "../../plan/regex/unicode";
import { Backtracker } from "./backtracker";
import { LazyDfa } from "./dfa";
import { PikeVm, type Slots } from "./pike-vm";
import { compileProgram } from "./program";
import { requiredText } from "./required-text";
import { widthOf } from "./utf8";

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

const encoder = new TextEncoder();

/**
 * One of Rust's regular expressions. Kernels match on bytes. For what they cannot, RE2 matches on strings, and takes
 * every text on which it agrees with Rust.
 */
export class Pattern {
  /** Text that every match has in it. */
  readonly required: Uint8Array;
  readonly dfa: LazyDfa;
  readonly backtracker: Backtracker;
  private readonly tree: RegexTree;
  private readonly names: string[];
  private readonly mindsWords: boolean;
  private onStrings: { re2: RE2JS | null; vm: PikeVm } | null = null;

  /** Throws a `SyntaxError` that says what is wrong. */
  constructor(source: string) {
    this.tree = parseRegex(source);
    const { root, names } = this.tree;
    const program = compileProgram(this.tree);
    this.names = names;
    this.required = requiredText(root);
    this.dfa = new LazyDfa(program);
    this.backtracker = new Backtracker(program);
    this.mindsWords = nodesOf(root).some((node) => node.kind === "assertion" && node.assertion.kind === "word");
  }

  test(text: string): boolean {
    const bytes = encoder.encode(text);
    return this.dfa.test(bytes, 0, bytes.length);
  }

  /** A group's number, or -1 if there is no such group. */
  indexOf(key: number | string): number {
    const index = typeof key === "number" ? key : key === "" ? -1 : this.names.indexOf(key);
    return index < this.names.length ? Math.max(-1, index) : -1;
  }

  /** As `matches`, for a text that the backtracker takes. It stops when `visit` says that it has had enough. */
  eachMatch(bytes: Uint8Array, start: number, end: number, visit: (slots: Int32Array) => boolean): void {
    const { slots } = this.backtracker;
    for (let from = start, lastEnd = -1; from <= end && this.backtracker.find(bytes, start, end, from);) {
      if (slots[1] > lastEnd && visit(slots)) return;
      lastEnd = slots[1];
      from = lastEnd > slots[0] ? lastEnd : lastEnd + (lastEnd < end ? widthOf(bytes[lastEnd]) : 1);
    }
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

  private finder(text: string): (from: number) => Slots | null {
    const { re2, vm } = (this.onStrings ??= { re2: compileForRe2(this.tree), vm: new PikeVm(this.tree) });
    const matcher = this.mindsWords && hasWordBeyondAscii(text) ? null : re2?.matcher(text);
    if (!matcher) return (from) => vm.find(text, from);
    return (from) => {
      if (!matcher.find(from)) return null;
      const slots: number[] = [];
      for (let index = 0; index < this.names.length; index++) slots.push(matcher.start(index), matcher.end(index));
      return slots;
    };
  }

  private group(text: string, slots: Slots, key: number | string): string | null {
    const index = this.indexOf(key);
    if (index < 0 || slots[2 * index] < 0) return null;
    return text.slice(slots[2 * index], slots[2 * index + 1]);
  }
}
