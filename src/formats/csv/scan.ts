import { nextLineStart } from "../../io/ascii";
import { excerpt } from "../../io/head";
import { MAX_RECORD_BYTES } from "../../io/limits";
import type { ByteSource, Opener } from "../../io/source";
import { ByteWindow } from "../../io/window";
import type { Chunk, Split } from "../format";
import type { Dialect } from "./options";
import { openTable } from "./quoted-lines";
import { NEEDS_MORE, RecordReader, type Syntax, syntaxOf, UNCLOSED_QUOTE } from "./records";
import { type RowFacts, type Rows, RowSplitter } from "./rows";
import type { ScreenPlan } from "./screen/suspects";

/** All that a scan needs to know of a file. Offsets count bytes of its text as UTF-8. */
export interface Layout {
  dialect: Dialect;
  isGzip: boolean;
  width: number;
  dataStart: number;
  /** Set where another table follows. */
  dataEnd: number | null;
  screen: ScreenPlan | null;
}

export interface RangeFacts extends RowFacts {
  /** Where the first record was taken to start. It is right if the range before ends there. */
  start: number;
  end: number;
  /** False if the scan was told to stop early. */
  isWhole: boolean;
  /** Spent finding rows, not waiting for bytes. */
  splitMs: number;
}

export interface ScanControl {
  chunkBytes: number;
  maxRows: number;
  /** Must be done with the rows when it returns. */
  onRows(rows: Rows, chunk: Chunk): void;
  /** Called between chunks. False stops the scan. */
  goOn(): Promise<boolean>;
}

/** Extra bytes for the last record of a range, which runs past its end. */
const OVERRUN_BYTES = 4096;
const GUESS_BYTES = 64 * 1024;
const GUESS_LINES = 32;
const GUESS_RECORDS = 8;

function startsCleanRecords(bytes: Uint8Array, isLast: boolean, syntax: Syntax, width: number): boolean {
  const reader = new RecordReader(bytes, isLast, syntax);
  for (let record = 0; record < GUESS_RECORDS; record++) {
    const fields = reader.next(reader.spare);
    if (fields === NEEDS_MORE) return record > 0;
    if (fields === UNCLOSED_QUOTE || reader.bareQuotes > 0 || (fields > 0 && fields !== width)) return false;
  }
  return true;
}

/** The first line start from which a few records read cleanly, or else just the first. */
function guessRecordStart(bytes: Uint8Array, isLast: boolean, syntax: Syntax, width: number): number {
  const first = nextLineStart(bytes, 0);
  for (let at = first, tries = 0; at < bytes.length && tries < GUESS_LINES; at = nextLineStart(bytes, at), tries++) {
    if (startsCleanRecords(bytes.subarray(at), isLast, syntax, width)) return at;
  }
  return first;
}

/** Reads the records that start within the range. */
export async function scanRange(
  open: Opener,
  source: ByteSource,
  layout: Layout,
  range: Split,
  control: ScanControl,
): Promise<RangeFacts> {
  const { dialect, isGzip, width } = layout;
  const syntax = syntaxOf(dialect);
  const splitter = new RowSplitter(syntax, width, dialect.longRows, layout.screen);
  const { facts } = splitter;
  // One byte back, in case a line ends just before the range.
  let position = range.isExact ? range.start : range.start - 1;
  const wrapping = { isGzip, encoding: dialect.encoding, quotedLines: dialect.quotedLines };
  const window = new ByteWindow(openTable(open, source, wrapping, position, range.end + 2 * OVERRUN_BYTES));
  try {
    if (!range.isExact) {
      const skipped = guessRecordStart(await window.view(GUESS_BYTES), window.isLast, syntax, width);
      window.pass(skipped);
      position += skipped;
    }
    const start = position;
    let isWhole = true;
    let splitMs = 0;
    for (let size = 0; position < range.end && facts.fault === null && isWhole;) {
      size ||= Math.min(control.chunkBytes, range.end - position + OVERRUN_BYTES);
      const bytes = await window.view(size);
      if (bytes.length === 0) break;
      const splitStart = performance.now();
      const { rows, taken } = splitter.split(
        bytes,
        window.isLast,
        range.end - position,
        control.maxRows - facts.rows,
        position,
      );
      splitMs += performance.now() - splitStart;
      if (rows.count > 0) control.onRows(rows, { end: position + taken, length: rows.count });
      if (taken === 0 && size > MAX_RECORD_BYTES) {
        facts.fault ??= { cause: "hugeRecord", line: facts.lines, text: excerpt(bytes, 0), fields: 0 };
      }
      size = taken === 0 ? Math.min(size * 2, MAX_RECORD_BYTES + 2) : 0;
      window.pass(taken);
      position += taken;
      if (window.isLast && taken === bytes.length) break;
      isWhole = facts.rows < control.maxRows && (await control.goOn());
    }
    return { ...facts, start, end: position, isWhole, splitMs };
  } finally {
    await window.close();
  }
}
