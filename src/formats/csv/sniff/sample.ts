import { SPACE } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { closingQuote, unescape } from "../cells";
import { COMMENT, isEmptyField, NEEDS_MORE, RecordReader, type Syntax, UNCLOSED_QUOTE } from "../records";
import { CellReader } from "../values/cell";
import { NULL_WORD } from "../values/kind";

/** One record of a trial parse, however many fields it has. */
export interface SampleRecord {
  start: number;
  /** Where the next record starts, and its line. */
  end: number;
  line: number;
  endLine: number;
  fields: number;
  /** How many fields hold something, and the place of the last that does. */
  filled: number;
  extent: number;
  /** Its place in the sample's `ends`. */
  base: number;
}

const cellReader = new CellReader();

/** The first records of some text, read with one syntax. */
export class Sample {
  /** Blank ones included. */
  readonly all: SampleRecord[] = [];
  readonly records: SampleRecord[];
  readonly bytes: Uint8Array;
  readonly syntax: Syntax;
  readonly bareQuotes: number;
  readonly backslashQuotes: number;
  /** Set if the records end at a quote that never closes. */
  readonly unclosedLine: number | null = null;
  private readonly ends: Int32Array;
  /** By place in `ends`, since the header and the separator are both judged by the same few rows. */
  private readonly typed = new Map<number, boolean | null>();

  constructor(bytes: Uint8Array, isLast: boolean, syntax: Syntax, maxRecords: number) {
    const reader = new RecordReader(bytes, isLast, syntax);
    let base = reader.spare;
    for (let kept = 0; kept < maxRecords;) {
      const { position: start, line } = reader;
      const fields = reader.next(base);
      if (fields === COMMENT) continue;
      if (fields === UNCLOSED_QUOTE) this.unclosedLine = reader.quoteLine;
      if (fields === UNCLOSED_QUOTE || fields === NEEDS_MORE) break;
      const record = {
        start,
        end: reader.position,
        line,
        endLine: reader.line,
        fields,
        filled: 0,
        extent: 0,
        base: base - reader.spare,
      };
      for (let field = 0; field < fields; field++) {
        if (isEmptyField(bytes, reader.ends[base + field] + 1, reader.ends[base + field + 1], syntax)) continue;
        record.filled++;
        record.extent = field + 1;
      }
      this.all.push(record);
      if (record.filled > 0) kept++;
      base += fields + 1;
    }
    this.records = this.all.filter((record) => record.filled > 0);
    this.bytes = bytes;
    this.syntax = syntax;
    this.bareQuotes = reader.bareQuotes;
    this.backslashQuotes = reader.backslashQuotes;
    this.ends = reader.ends.slice(reader.spare, base);
  }

  /** The field as written, quotes and all. */
  raw(record: SampleRecord, field: number): Uint8Array {
    if (field >= record.fields) return this.bytes.subarray(0, 0);
    let start = this.ends[record.base + field] + 1;
    const end = this.ends[record.base + field + 1];
    if (this.syntax.skipSpaces) while (start < end && this.bytes[start] === SPACE) start++;
    return this.bytes.subarray(start, end);
  }

  value(record: SampleRecord, field: number): Uint8Array {
    const raw = this.raw(record, field);
    const closing = raw[0] === this.syntax.quote ? closingQuote(raw, 0, raw.length, this.syntax.quote) : -1;
    if (closing < 0) return raw;
    const copy = raw.slice(1, closing);
    return copy.subarray(0, unescape(copy, 0, copy.length, this.syntax));
  }

  text(record: SampleRecord, field: number): string {
    const value = this.value(record, field);
    return decodeText(value, 0, value.length);
  }

  /** Whether two records have the same cells, but for padding and a byte-order mark. */
  isSame(a: SampleRecord, b: SampleRecord): boolean {
    if (a.extent !== b.extent) return false;
    // Most differ at once, which shows without decoding them.
    const [x, y] = [this.bytes[a.start], this.bytes[b.start]];
    if (x !== y && this.isPlain(x) && this.isPlain(y)) return false;
    for (let field = 0; field < a.extent; field++) {
      if (this.text(a, field).trim() !== this.text(b, field).trim()) return false;
    }
    return true;
  }

  /** Whether the cell is a number, date or boolean; null if it holds no value. */
  isTyped(record: SampleRecord, field: number): boolean | null {
    if (field >= record.fields) return null;
    let isTyped = this.typed.get(record.base + field);
    if (isTyped === undefined) {
      const value = this.value(record, field);
      const kind = cellReader.plainKind(value, 0, value.length);
      isTyped = kind & NULL_WORD ? null : kind !== 0;
      this.typed.set(record.base + field, isTyped);
    }
    return isTyped;
  }

  /** Whether a cell that starts with this byte has it as the first of its trimmed text. */
  private isPlain(byte: number): boolean {
    return byte > SPACE && byte < 0x7f && byte !== this.syntax.quote && byte !== this.syntax.separator;
  }
}

/** The most common value; the later one wins a tie. */
export function mostCommon(values: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best.count) best = { value, count };
  }
  return best;
}
