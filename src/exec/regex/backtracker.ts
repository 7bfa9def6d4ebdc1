import { includes } from "../../plan/regex/char-set";
import { holds, NONE, type Program } from "./program";
import { codeAt, codeBefore, widthOf } from "./utf8";

const OPS = { set: 0, fork: 1, save: 2, assert: 3, match: 4 };
const ASCII = 128;
/** How many pairs of a fork and a position it may have to remember. */
const MAX_VISITS = 1 << 22;

/**
 * Finds a match and its groups in UTF-8. It tries the ways through the pattern in turn, but never the same fork at the
 * same position twice, so its time is linear in the text.
 */
export class Backtracker {
  /** Where each group of the last match starts and ends, or -1. */
  readonly slots: Int32Array;
  /** Four numbers an instruction: its operation, the next one, its operand, and for a fork its number among the forks. */
  private readonly code: Int32Array;
  /** For each different set, whether it has each ASCII character. */
  private readonly members: Uint8Array;
  private readonly forks: number;
  private visited = new Uint8Array(0);
  private furthest = 0;
  /** Pairs of an instruction and a position to go back to, or of a slot's complement and the value to restore. */
  private readonly stack: number[] = [];

  constructor(private readonly program: Program) {
    const { instructions, groups } = program;
    const sets = [
      ...new Set(instructions.flatMap((instruction) => (instruction.op === "set" ? [instruction.set] : []))),
    ];
    const places = new Map(sets.map((set, index) => [set, index * ASCII]));
    this.members = new Uint8Array(sets.length * ASCII).map((_, at) =>
      Number(includes(sets[Math.floor(at / ASCII)], at % ASCII)),
    );
    this.slots = new Int32Array(2 * groups);
    let forks = 0;
    const rows = instructions.flatMap((instruction) => {
      const head = [OPS[instruction.op], instruction.op === "match" ? 0 : instruction.next];
      if (instruction.op === "fork") return [...head, instruction.other, forks++];
      if (instruction.op === "set") return [...head, places.get(instruction.set) ?? 0, 0];
      return [...head, instruction.op === "save" ? instruction.slot : 0, 0];
    });
    [this.code, this.forks] = [Int32Array.from(rows), forks];
  }

  /** Whether it can search a text of this many bytes. */
  takes(length: number): boolean {
    return (length + 1) * this.forks <= MAX_VISITS;
  }

  /** Looks for the leftmost match from `from` on in the text `start` to `end`, and of those the one that the pattern prefers. */
  find(bytes: Uint8Array, start: number, end: number, from: number): boolean {
    const { slots, forks } = this;
    if (this.visited.length < (end - from + 1) * forks) this.visited = new Uint8Array(2 * (end - from + 1) * forks);
    for (let slot = 0; slot < slots.length; slot++) slots[slot] = NONE;
    this.furthest = 0;
    let isFound = false;
    for (let at = from; at <= end && !isFound; at += at < end ? widthOf(bytes[at]) : 1)
      isFound = this.matchesAt(bytes, start, end, from, at);
    const { visited } = this;
    for (let visit = this.furthest; visit >= 0 && forks > 0; visit--) visited[visit] = 0;
    return isFound;
  }

  private matchesAt(bytes: Uint8Array, start: number, end: number, from: number, first: number): boolean {
    const { code, members, slots, stack, visited, forks } = this;
    let pc = this.program.start;
    let at = first;
    for (let depth = 0; ;) {
      const op = code[4 * pc];
      const operand = code[4 * pc + 2];
      let goesOn = true;
      if (op === OPS.set) {
        if (at < end && bytes[at] < ASCII) goesOn = members[operand + bytes[at++]] === 1;
        else if ((goesOn = at < end && this.passes(pc, NONE, codeAt(bytes, at, end)))) at += widthOf(bytes[at]);
      } else if (op === OPS.fork) {
        const visit = (at - from) * forks + code[4 * pc + 3];
        if ((goesOn = visited[visit] === 0)) {
          visited[visit] = 1;
          if (visit > this.furthest) this.furthest = visit;
          stack[depth++] = operand;
          stack[depth++] = at;
        }
      } else if (op === OPS.save) {
        stack[depth++] = ~operand;
        stack[depth++] = slots[operand];
        slots[operand] = at;
      } else if (op === OPS.assert) goesOn = this.passes(pc, codeBefore(bytes, start, at), codeAt(bytes, at, end));
      else return true;
      pc = code[4 * pc + 1];
      while (!goesOn) {
        if (depth === 0) return false;
        at = stack[--depth];
        pc = stack[--depth];
        if (!(goesOn = pc >= 0)) slots[~pc] = at;
      }
    }
  }

  private passes(pc: number, before: number, code: number): boolean {
    const instruction = this.program.instructions[pc];
    if (instruction.op === "assert") return holds(instruction.assertion, before, code);
    return instruction.op === "set" && includes(instruction.set, code);
  }
}
