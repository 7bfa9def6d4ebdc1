import { includes } from "../../plan/regex/char-set";
import type { RegexTree } from "../../plan/regex/tree";
import { compileProgram, holds, NONE, type Program } from "./program";

// A matcher for what RE2 lacks, chiefly the edges of words that are not ASCII. It follows every way through the
// pattern at once, a character at a time, so its time is linear in the text.

/** Where each group starts and ends, or -1. */
export type Slots = readonly number[];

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
  private readonly program: Program["instructions"];
  private readonly start: Thread;
  /** The step at which each instruction was last reached. Only the first thread to reach it goes on. */
  private readonly reached: Float64Array;
  private step = 0;

  constructor(tree: RegexTree) {
    const { instructions, start } = compileProgram(tree);
    this.start = { pc: start, slots: tree.names.flatMap(() => [NONE, NONE]) };
    this.program = instructions;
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
