import { hasBytesAt, isLetter, nextLineStart } from "../../../io/ascii";
import { joinBytes } from "../../../io/source";
import { decodeAs } from "../../../io/transcode";
import { sequenceLength } from "../../../io/utf8";
import type { ByteWindow } from "../../../io/window";

export const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** A code page is never certain, so the guess comes with the line that it rests on, as each likely one reads it. */
export interface EncodingGuess {
  line: number;
  readings: { encoding: string; text: string }[];
}

/** The encoding that the file's first bytes leave in no doubt, if they do. */
export function markedEncoding(bytes: Uint8Array): { encoding: string; hasMark: boolean } | null {
  if (hasBytesAt(bytes, 0, BYTE_ORDER_MARK)) return { encoding: "utf-8", hasMark: true };
  if (hasBytesAt(bytes, 0, [0xff, 0xfe])) return { encoding: "utf-16le", hasMark: true };
  if (hasBytesAt(bytes, 0, [0xfe, 0xff])) return { encoding: "utf-16be", hasMark: true };
  const length = Math.min(bytes.length, 1024);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at & 1]++;
  const [even, odd] = zeros;
  if (Math.max(even, odd) < Math.max(2, length / 8) || Math.min(even, odd) > length / 50) return null;
  return { encoding: odd > even ? "utf-16le" : "utf-16be", hasMark: false };
}

const MAX_WITNESS_BYTES = 16 * 1024;

/** Sorts the lines that are not plain ASCII into those that are UTF-8 and those that are not. */
export class EncodingDetector {
  private line = 0;
  private firstBadLine = 0;
  private goodLines = 0;
  private badBytes = 0;
  private readonly badLines: Uint8Array[] = [];

  /** Takes whole lines, and gives how many bytes they were. */
  read(bytes: Uint8Array, isLast: boolean): number {
    let start = 0;
    while (start < bytes.length && this.badBytes < MAX_WITNESS_BYTES) {
      const end = nextLineStart(bytes, start);
      if (end === bytes.length && !isLast) break;
      this.line++;
      const { good, bad } = countSequences(bytes, start, end);
      // Legacy text forms a UTF-8 sequence by chance now and then, but not more often than it fails to.
      if (good > bad) this.goodLines++;
      if (bad > 0) {
        this.firstBadLine ||= this.line;
        this.badLines.push(bytes.slice(start, end));
        this.badBytes += end - start;
      }
      start = end;
    }
    return start;
  }

  async readThrough(window: ByteWindow, size: number): Promise<void> {
    for (let taken = 1; taken > 0; window.pass(taken)) taken = this.read(await window.view(size), window.isLast);
  }

  /** Null for UTF-8, and for UTF-8 with some broken lines, which the scan reports. */
  async guess(): Promise<EncodingGuess | null> {
    if (this.goodLines * 3 >= this.badLines.length) return null;
    const [firstLine] = this.badLines;
    const from = wordStart(firstLine);
    const { rankCodePages } = await import("./code-pages");
    const readings = rankCodePages(joinBytes(this.badLines)).map((encoding) => ({
      encoding,
      text: decodeAs(encoding, firstLine.subarray(from, from + 32)).split(/[,;\t"\r\n]/, 1)[0],
    }));
    const different = readings.filter(({ text }, i) => readings.findIndex((other) => other.text === text) === i);
    return { line: this.firstBadLine, readings: different.slice(0, 5) };
  }
}

function countSequences(bytes: Uint8Array, start: number, end: number): { good: number; bad: number } {
  const counts = { good: 0, bad: 0 };
  for (let at = start; at < end; at++) {
    if (bytes[at] < 0x80) continue;
    const length = sequenceLength(bytes, at, end);
    counts[length > 0 ? "good" : "bad"]++;
    at += Math.max(0, length - 1);
  }
  return counts;
}

function wordStart(line: Uint8Array): number {
  const high = line.findIndex((byte) => byte >= 0x80);
  let at = high;
  while (at > 0 && high - at < 16 && isLetter(line[at - 1])) at--;
  return at;
}
