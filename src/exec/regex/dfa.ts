import { includes } from "../../plan/regex/char-set";
import { holds, NONE, type Program, standInFor } from "./program";
import { codeAt, widthOf } from "./utf8";

const [UNKNOWN, MATCHED, FAILED] = [-1, -2, -3];
/** A state's row of the table has an entry for each ASCII character, and one for the end of the text. */
const [END, ROW] = [128, 129];
/** Past this many states or other transitions, all are forgotten. A step still costs one pass of the program at most. */
const [MAX_STATES, MAX_OTHERS] = [2048, 1 << 16];

/** The instructions that are waiting for the next character, and what assertions need to know of the last one. */
interface State {
  pcs: number[];
  before: number;
}

/** Says whether a pattern matches, in one lookup for each character. Its states are made as the texts reach them. */
export class LazyDfa {
  private readonly hasAssertions: boolean;
  private states: State[] = [];
  /** States go by where their rows start. The first is that of a text's start. */
  private readonly rows = new Map<string, number>();
  private table = new Int32Array(0);
  private readonly others = new Map<number, number>();

  constructor(private readonly program: Program) {
    this.hasAssertions = program.instructions.some(({ op }) => op === "assert");
    this.reset();
  }

  test(bytes: Uint8Array, start: number, end: number): boolean {
    let row = 0;
    let { table } = this;
    for (let at = start; at < end;) {
      const byte = bytes[at];
      const next = byte < END ? table[row + byte] : UNKNOWN;
      if (next >= 0) {
        row = next;
        at++;
        continue;
      }
      if (next === MATCHED || (row = this.step(row, codeAt(bytes, at, end))) === MATCHED) return true;
      table = this.table;
      at += widthOf(byte);
    }
    return (table[row + END] === UNKNOWN ? this.step(row, NONE) : table[row + END]) === MATCHED;
  }

  private step(from: number, code: number): number {
    const key = code * MAX_STATES + from / ROW;
    const known = code >= END ? this.others.get(key) : undefined;
    if (known !== undefined) return known;
    const pcs = this.advance(this.states[from / ROW], code);
    const isFull = this.states.length === MAX_STATES || this.others.size === MAX_OTHERS;
    if (isFull) this.reset();
    const next =
      pcs === null ? MATCHED : code === NONE ? FAILED : this.rowOf(pcs, this.hasAssertions ? standInFor(code) : NONE);
    if (isFull) return next;
    if (code >= END) this.others.set(key, next);
    else this.table[from + (code === NONE ? END : code)] = next;
    return next;
  }

  /** The instructions that wait after `code`, or null if there is a match before it. A match may start anywhere. */
  private advance({ pcs, before }: State, code: number): number[] | null {
    const reached = new Set([this.program.start, ...pcs]);
    const waiting = new Set<number>();
    for (const pc of reached) {
      const instruction = this.program.instructions[pc];
      if (instruction.op === "match") return null;
      if (instruction.op === "fork") reached.add(instruction.other);
      if (instruction.op === "set") {
        if (includes(instruction.set, code)) waiting.add(instruction.next);
      } else if (instruction.op !== "assert" || holds(instruction.assertion, before, code))
        reached.add(instruction.next);
    }
    return [...waiting].sort((a, b) => a - b);
  }

  private rowOf(pcs: number[], before: number): number {
    const name = `${before} ${pcs.join()}`;
    const row = this.rows.get(name) ?? (this.states.push({ pcs, before }) - 1) * ROW;
    this.rows.set(name, row);
    if (row === this.table.length) {
      const larger = new Int32Array(Math.max(ROW, 2 * row)).fill(UNKNOWN);
      larger.set(this.table);
      this.table = larger;
    }
    return row;
  }

  private reset(): void {
    this.states = [];
    this.rows.clear();
    this.others.clear();
    this.table = new Int32Array(0);
    this.rowOf([], NONE);
  }
}
