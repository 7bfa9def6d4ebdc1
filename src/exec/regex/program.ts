import { type CharSet, includes } from "../../plan/regex/char-set";
import { type Assertion, canBeEmpty, type RegexNode, type RegexTree } from "../../plan/regex/tree";
import { wordCharacters } from "../../plan/regex/unicode";

// A pattern as instructions, which each of our matchers runs in its own way.

type Instruction =
  | { op: "set"; set: CharSet; next: number }
  | { op: "assert"; assertion: Assertion; next: number }
  | { op: "save"; slot: number; next: number }
  | { op: "fork"; next: number; other: number }
  | { op: "match" };

export interface Program {
  instructions: Instruction[];
  start: number;
  /** The first is the whole match. */
  groups: number;
}

const MOST_INSTRUCTIONS = 200_000;
const [LF, CR] = [10, 13];
/** Stands for the character beyond either end of a text. */
export const NONE = -1;

class Compiler {
  readonly program: Instruction[] = [{ op: "match" }];
  private visits = 0;

  /** The first instruction of a node's code, which goes on to `next`. */
  compile(node: RegexNode, next: number): number {
    if (++this.visits > MOST_INSTRUCTIONS) throw new SyntaxError("it is too large");
    switch (node.kind) {
      case "set":
        return this.add({ op: "set", set: node.set, next });
      case "assertion":
        return this.add({ op: "assert", assertion: node.assertion, next });
      case "group": {
        const end = this.add({ op: "save", slot: 2 * node.index + 1, next });
        return this.add({ op: "save", slot: 2 * node.index, next: this.compile(node.body, end) });
      }
      case "sequence":
        return node.parts.reduceRight((after, part) => this.compile(part, after), next);
      case "choice":
        return node.parts
          .map((part) => this.compile(part, next))
          .reduceRight((other, first) => this.add({ op: "fork", next: first, other }));
      case "repeat":
        return this.repeat(node, next);
    }
  }

  private add(instruction: Instruction): number {
    return this.program.push(instruction) - 1;
  }

  private repeat({ body, min, max, isGreedy }: Extract<RegexNode, { kind: "repeat" }>, next: number): number {
    const fork = (more: number): Instruction =>
      isGreedy ? { op: "fork", next: more, other: next } : { op: "fork", next, other: more };
    let start = next;
    if (max === Infinity) {
      const loop = this.add(fork(next));
      start = this.compile(body, loop);
      this.program[loop] = fork(start);
      // As in Rust, x* is (x+)? if x can be empty, or the ways through it would be tried in another order.
      if (min === 0) return canBeEmpty(body) ? this.add(fork(start)) : loop;
    } else {
      for (let count = min; count < max; count++) start = this.add(fork(this.compile(body, start)));
    }
    for (let count = max === Infinity ? 1 : 0; count < min; count++) start = this.compile(body, start);
    return start;
  }
}

function isWord(code: number, isUnicode: boolean): boolean {
  if (code >= 128) return isUnicode && includes(wordCharacters(), code);
  return (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
}

export function holds(assertion: Assertion, before: number, after: number): boolean {
  if (assertion.kind !== "word") {
    const beyond = assertion.edge === "start" ? before : after;
    if (assertion.kind === "text" || beyond === NONE) return beyond === NONE;
    return assertion.isCrlf ? (beyond === LF || beyond === CR) && !(before === CR && after === LF) : beyond === LF;
  }
  const left = isWord(before, assertion.isUnicode);
  const right = isWord(after, assertion.isUnicode);
  switch (assertion.edge) {
    case "boundary":
      return left !== right;
    case "inside":
      return left === right;
    case "start":
      return !left && right;
    case "end":
      return left && !right;
    case "startHalf":
      return !left;
    case "endHalf":
      return !right;
  }
}

/** One of a few characters, which every assertion treats as it does `code`. */
export function standInFor(code: number): number {
  if (code === LF || code === CR) return code;
  return (isWord(code, false) ? "a" : isWord(code, true) ? "é" : " ").charCodeAt(0);
}

export function compileProgram({ root, names }: RegexTree): Program {
  const compiler = new Compiler();
  const start = compiler.compile({ kind: "group", index: 0, body: root }, 0);
  return { instructions: compiler.program, start, groups: names.length };
}
