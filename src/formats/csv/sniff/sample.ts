import { SPACE } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { closingQuote, unescape } from "../cells";
import { COMMENT, isEmptyField, NEEDS_MORE, RecordReader, type Syntax, UNCLOSED_QUOTE } from "../records";
import { CellReader } from "../values/cell";
import { NULL_WORD, TEXT } from "../values/kind";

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
const TYPED_ANSWERS = [null, null, false, true];

function typedAnswerOf(bytes: Uint8Array, start: number, end: number): number {
  const kind = cellReader.plainKind(bytes, start, end);
  return kind & NULL_WORD ? 1 : kind === TEXT ? 2 : 3;
}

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
  /** By place in `ends`, an index into `TYPED_ANSWERS`, or 0 until asked. The same few rows are judged again and again. */
  private readonly typed: Uint8Array;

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
    this.typed = new Uint8Array(this.ends.length);
  }

  /** Where the field starts in `bytes`, at its opening quote if it has one. */
  rawStart(record: SampleRecord, field: number): number {
    if (field >= record.fields) return 0;
    let start = this.ends[record.base + field] + 1;
    const end = this.ends[record.base + field + 1];
    if (this.syntax.skipSpaces) while (start < end && this.bytes[start] === SPACE) start++;
    return start;
  }

  rawEnd(record: SampleRecord, field: number): number {
    return field >= record.fields ? 0 : this.ends[record.base + field + 1];
  }

  /** Calls `look` on the field's value. Unlike `value`, it makes no array for a field without quotes. */
  inspect<Result>(
    record: SampleRecord,
    field: number,
    look: (bytes: Uint8Array, start: number, end: number) => Result,
  ): Result {
    const start = this.rawStart(record, field);
    const end = this.rawEnd(record, field);
    if (start >= end || this.bytes[start] !== this.syntax.quote) return look(this.bytes, start, end);
    const value = this.value(record, field);
    return look(value, 0, value.length);
  }

  /** The field as written, quotes and all. */
  raw(record: SampleRecord, field: number): Uint8Array {
    return this.bytes.subarray(this.rawStart(record, field), this.rawEnd(record, field));
  }

  value(record: SampleRecord, field: number): Uint8Array {
    const raw = this.raw(record, field);
    const closing = raw[0] === this.syntax.quote ? closingQuote(raw, 0, raw.length, this.syntax.quote) : -1;
    if (closing < 0) return raw;
    const copy = raw.slice(1, closing);
    return copy.subarray(0, unescape(copy, 0, copy.length, this.syntax));
  }

  text(record: SampleRecord, field: number): string {
    return this.inspect(record, field, decodeText);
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
    return TYPED_ANSWERS[(this.typed[record.base + field] ||= this.inspect(record, field, typedAnswerOf))];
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
