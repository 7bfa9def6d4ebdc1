import { CR, LF } from "../../io/ascii";
import { MAX_COLUMNS } from "../../io/limits";
import { MAX_CHUNK_CELLS, MAX_CHUNK_ROWS } from "./limits";
import type { Syntax } from "./records";

/** A chunk ready to be split. Good only until the next search. */
export interface Marks {
  /** The chunk, or a copy of it. */
  bytes: Uint8Array;
  /** -1, the offset of every separator, quote and line end, then the length of the bytes at `end`. The rest is spare. */
  offsets: Int32Array;
  end: number;
  /** Room for each row's place in `offsets`, and for its line. */
  bases: Int32Array;
  lines: Int32Array;
}

/** Enough for the marks, for the ends of every record beside them, and for padding. Most of it is never touched. */
export function markSlots(length: number): number {
  return 3 * length + MAX_CHUNK_CELLS + 2 * MAX_COLUMNS;
}

const isMark = new Uint8Array(256);
let lists: Pick<Marks, "offsets" | "bases" | "lines"> | null = null;

export function findMarksPlainly(bytes: Uint8Array, { separator, quote }: Syntax): Marks {
  const slots = markSlots(bytes.length);
  if (lists === null || lists.offsets.length < slots) {
    const [bases, lines] = [new Int32Array(MAX_CHUNK_ROWS), new Int32Array(MAX_CHUNK_ROWS)];
    lists = { offsets: new Int32Array(slots + 3 * bytes.length), bases, lines };
  }
  const { offsets } = lists;
  isMark.fill(0);
  isMark[LF] = isMark[CR] = isMark[separator] = isMark[quote < 0 ? LF : quote] = 1;
  let end = 1;
  // Every offset is stored and only a mark's is kept, since a branch here would be mispredicted once a field.
  for (let at = 0; at < bytes.length; at++) {
    offsets[end] = at;
    end = (end + isMark[bytes[at]]) | 0;
  }
  offsets[0] = -1;
  offsets[end] = bytes.length;
  return { ...lists, bytes, end };
}
