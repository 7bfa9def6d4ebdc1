import { type CharSet, includes } from "../../plan/regex/char-set";
import { type Assertion, canBeEmpty, type RegexNode, type RegexTree } from "../../plan/regex/tree";
import { wordCharacters } from "../../plan/regex/unicode";

// A matcher for what RE2 lacks, chiefly the edges of words that are not ASCII. It follows every way through the
// pattern at once, a character at a time, so its time is linear in the text.

type Instruction =
  | { op: "set"; set: CharSet; next: number }
  | { op: "assert"; assertion: Assertion; next: number }
  | { op: "save"; slot: number; next: number }
  | { op: "fork"; next: number; other: number }
  | { op: "match" };

/** Where each group starts and ends, or -1. */
export type Slots = readonly number[];

const MOST_INSTRUCTIONS = 200_000;
const [LF, CR, NONE] = [10, 13, -1];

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

function holds(assertion: Assertion, before: number, after: number): boolean {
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

function codeBefore(text: string, at: number): number {
  const pair = text.codePointAt(at - 2) ?? NONE;
  return pair > 0xffff ? pair : (text.codePointAt(at - 1) ?? NONE);
}

/** A way through the pattern: the instruction that it has reached, and the groups so far. */
interface Thread {
  pc: number;
  slots: Slots;
}

export class PikeVm {
  private readonly program: Instruction[];
  private readonly start: Thread;
  /** The step at which each instruction was last reached. Only the first thread to reach it goes on. */
  private readonly reached: Float64Array;
  private step = 0;

  constructor({ root, names }: RegexTree) {
    const compiler = new Compiler();
    const pc = compiler.compile({ kind: "group", index: 0, body: root }, 0);
    this.start = { pc, slots: names.flatMap(() => [NONE, NONE]) };
    this.program = compiler.program;
    this.reached = new Float64Array(this.program.length);
  }

  /** The leftmost match that starts at `from` or later, and of those the one that the pattern prefers. */
  find(text: string, from: number): Slots | null {
    let found: Slots | null = null;
    let threads: Thread[] = [];
    let before = codeBefore(text, from);
    for (let at = from; at <= text.length && (found === null || threads.length > 0);) {
      const code = text.codePointAt(at) ?? NONE;
      if (found === null) threads.push(this.start);
      const survivors: Thread[] = [];
      found = this.advance(threads.reverse(), survivors, at, before, code) ?? found;
      threads = survivors;
      before = code;
      at += code > 0xffff ? 2 : 1;
    }
    return found;
  }

  /** Takes the threads over one character, best first. A match ends all that rank below it. */
  private advance(stack: Thread[], survivors: Thread[], at: number, before: number, code: number): Slots | null {
    const { program, reached } = this;
    const step = ++this.step;
    for (let thread = stack.pop(); thread; thread = stack.pop()) {
      let { pc, slots } = thread;
      while (reached[pc] !== step) {
        reached[pc] = step;
        const instruction = program[pc];
        if (instruction.op === "match") return slots;
        if (instruction.op === "set") {
          if (includes(instruction.set, code)) survivors.push({ pc: instruction.next, slots });
          break;
        }
        if (instruction.op === "assert" && !holds(instruction.assertion, before, code)) break;
        if (instruction.op === "fork") stack.push({ pc: instruction.other, slots });
        if (instruction.op === "save") slots = slots.with(instruction.slot, at);
        pc = instruction.next;
      }
    }
    return null;
  }
}
