import { CR, LF } from "./ascii";

const isMark = new Uint8Array(256);

/**
 * Writes the offset of every separator, quote and line end to `marks` and gives their count. It stores every offset
 * and advances only past a mark, since a branch here would be mispredicted once a field.
 */
export function findMarks(bytes: Uint8Array, separator: number, quote: number, marks: Int32Array): number {
  isMark.fill(0);
  isMark[LF] = isMark[CR] = isMark[separator] = 1;
  if (quote >= 0) isMark[quote] = 1;
  const length = bytes.length;
  let count = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    marks[count] = at;
    count = (count + isMark[bytes[at]]) | 0;
    marks[count] = at + 1;
    count = (count + isMark[bytes[at + 1]]) | 0;
    marks[count] = at + 2;
    count = (count + isMark[bytes[at + 2]]) | 0;
    marks[count] = at + 3;
    count = (count + isMark[bytes[at + 3]]) | 0;
  }
  for (; at < length; at++) {
    marks[count] = at;
    count += isMark[bytes[at]];
  }
  return count;
}
