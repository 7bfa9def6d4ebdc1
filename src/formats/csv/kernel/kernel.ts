import { BACKSLASH, LF, SPACE, ZERO } from "../../../io/ascii";
import type { Bitmap } from "../../../table/bitmap";
import { daysFromCivil } from "../../../table/calendar";
import { entryCount, type Strings } from "../../../table/column";
import { SAMPLED_SIGNATURES, SIGNATURE_BITS, type SignedRows } from "../../schema/sketch";
import { MAX_CHUNK_ROWS } from "../limits";
import { type Marks, markSlots } from "../marks";
import type { Cursor, Syntax } from "../records";
import type { Watch } from "../screen/screen";
import { WORD_FILTER } from "../screen/word-filter";

const PAGE_BYTES = 65_536;
const SLACK = 64;
/** As in text.as. */
const DICTIONARY_BYTES = 1024 * 96;
const FIRST_YEAR = 1900;
const MONTHS = 200 * 12;

/** What a loop has read. The caller must read the odd rows itself, and their list is good only until the next call. */
export interface Reading<Values> {
  values: Values;
  odd: Int32Array;
}

export interface Text {
  strings: Strings;
  codes: Int32Array | null;
  /** Known to be UTF-8, or to have been checked. */
  isChecked: boolean;
}

/**
 * The scanner's fast loops, in Wasm SIMD. Each takes the regular cases and leaves the others to the general code, which
 * can do without it. It holds one chunk, and one located column of it, at a time.
 */
export class Kernel {
  private readonly exports: WebAssembly.Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly addresses = new Map<string, number>();
  private cursor = new Int32Array(0);
  private marksAt = 0;
  private lastMark = 0;
  /** The list of breaks while the chunk is split, and text on its way out after that. */
  private spareAt = 0;

  /** Throws where WebAssembly or its SIMD is not to be had. */
  constructor(code: Uint8Array<ArrayBuffer>) {
    this.exports = new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
    for (const [name, value] of Object.entries(this.exports))
      if (value instanceof WebAssembly.Global) this.addresses.set(name, Number(value.value));
    const { memory } = this.exports;
    if (!(memory instanceof WebAssembly.Memory)) throw new TypeError("The kernel has no memory.");
    this.memory = memory;
    if (memory.buffer.byteLength > this.addressOf("BYTES"))
      throw new RangeError("The kernel's lists overlap its chunk.");
    new Uint8Array(memory.buffer, this.addressOf("WORD_FILTER")).set(WORD_FILTER);
    const monthStarts = this.integers("MONTH_STARTS", MONTHS + 1);
    for (let i = 0; i <= MONTHS; i++)
      monthStarts[i] = daysFromCivil(FIRST_YEAR + Math.floor(i / 12), (i % 12) + 1, 1) - 1;
  }

  findMarks(chunk: Uint8Array, { separator, quote }: Syntax): Marks {
    const { length } = chunk;
    const { memory } = this;
    const bytesAt = this.addressOf("BYTES");
    this.spareAt = (bytesAt + length + SLACK) & ~3;
    this.marksAt = this.spareAt + (length + SLACK) * 4 + DICTIONARY_BYTES;
    const shortfall = this.marksAt + markSlots(length) * 4 - memory.buffer.byteLength;
    if (shortfall > 0) memory.grow(Math.ceil(shortfall / PAGE_BYTES));
    const bytes = new Uint8Array(memory.buffer, bytesAt, length);
    bytes.set(chunk);
    const end = this.call("findMarks", length, separator, quote < 0 ? LF : quote, this.marksAt, this.spareAt);
    const offsets = new Int32Array(memory.buffer, this.marksAt, markSlots(length));
    offsets[0] = -1;
    offsets[end] = length;
    this.lastMark = end;
    this.cursor = this.integers("CURSOR", 7).fill(0);
    return { bytes, offsets, end, bases: this.integers("BASES"), lines: this.integers("LINES") };
  }

  /** Moves the cursor past regular records that start before `stop`, and notes each one's base and line. */
  passRecords(at: Cursor, syntax: Syntax, width: number, stop: number, rowLimit: number): void {
    const { cursor, marksAt, lastMark, spareAt } = this;
    const { separator, quote, backslashEscapes, comment } = syntax;
    [cursor[0], cursor[1], cursor[2], cursor[4], cursor[5]] = [at.position, at.line, at.mark, at.base, at.row];
    const punctuation = [separator, quote, Number(backslashEscapes), comment?.[0] ?? -1];
    this.call("passRecords", marksAt, lastMark, spareAt, ...punctuation, width, stop, rowLimit);
    [at.position, at.line, at.mark, at.base, at.row] = [cursor[0], cursor[1], cursor[2], cursor[4], cursor[5]];
    at.pairs += cursor[6];
  }

  /** The rows that may not be data. The list is good only until a column is located. */
  findStandingOut(count: number, { quote }: Syntax, watch: Watch): Int32Array {
    const { labelColumns, keyColumn, probeColumn, probeStarts, headerHash } = watch;
    this.integers("LABEL_COLUMNS", labelColumns.length).set(labelColumns);
    const usualStarts = new Uint8Array(this.memory.buffer, this.addressOf("USUAL_STARTS"), 256);
    usualStarts.fill(0).fill(1, ZERO, ZERO + 10);
    for (const byte of probeStarts) usualStarts[byte] = 1;
    return this.oddRows(
      "findStandingOut",
      this.marksAt,
      count,
      quote,
      labelColumns.length,
      keyColumn,
      probeColumn,
      headerHash,
    );
  }

  sumAmounts(column: number, mark: number, from: number, to: number): number {
    return this.call("sumAmounts", this.marksAt, column, mark, from, to);
  }

  /** Good only until a column is read. */
  signRows(count: number, width: number): SignedRows {
    const sampled = this.oddRows("signRows", this.marksAt, count, width, SIGNATURE_BITS, SAMPLED_SIGNATURES);
    return { signatures: this.integers("CODES", count), sampled };
  }

  locate(column: number, count: number, syntax: Syntax): Reading<{ starts: Int32Array; ends: Int32Array }> {
    const { quote, backslashEscapes, skipSpaces } = syntax;
    const escape = backslashEscapes ? BACKSLASH : quote;
    const odd = this.oddRows(
      "locate",
      this.marksAt,
      column,
      count,
      quote,
      escape,
      skipSpaces ? SPACE : -1,
      Number(syntax.quotedEmptyIsNull),
    );
    return { values: { starts: this.integers("STARTS"), ends: this.integers("ENDS") }, odd };
  }

  validity(count: number): Bitmap | null {
    return this.call("findNulls", count) ? this.copyOfBytes(this.addressOf("VALIDITY"), (count + 7) >> 3) : null;
  }

  /** `mark` is the decimal mark of floats, or -1 while it is not settled. */
  readNumbers(
    spelling: "Integers" | "Floats" | "Dates" | "Datetimes" | "Clocks",
    count: number,
    mark = -1,
  ): Reading<Float64Array> {
    const odd = this.oddRows(`read${spelling}`, count, mark);
    return { values: new Float64Array(new Float64Array(this.memory.buffer, this.addressOf("VALUES"), count)), odd };
  }

  /** A column's templates, none as yet. The block starts with each code's divisor, for the caller to fill in. */
  newTemplates(): Float64Array {
    return new Float64Array(this.addressOf("TEMPLATE_BYTES") / Float64Array.BYTES_PER_ELEMENT);
  }

  /** Reads cells by their templates, and adds new ones to `known`. The codes are good only until the next call. */
  readTemplates(count: number, known: Float64Array, zero: number): Reading<Float64Array> & { codes: Int32Array } {
    const block = new Uint8Array(this.memory.buffer, this.addressOf("DIVISORS"), known.byteLength);
    const kept = new Uint8Array(known.buffer);
    block.set(kept);
    const odd = this.oddRows("readTemplates", count, zero);
    kept.set(block);
    const values = new Float64Array(new Float64Array(this.memory.buffer, this.addressOf("VALUES"), count));
    return { values, odd, codes: this.integers("CODES", count) };
  }

  /** Each cell's template, or 0 if it has none. Good only until the next call. */
  findTemplates(count: number): Int32Array {
    new Uint8Array(this.memory.buffer, this.addressOf("DIVISORS"), this.addressOf("TEMPLATE_BYTES")).fill(0);
    this.call("readTemplates", count, 0);
    return this.integers("CODES", count);
  }

  /** 1 for each cell that is a plain ISO date, since those are all of one kind, and 0 for any other. */
  findIsoDates(count: number): Int32Array {
    const odd = this.oddRows("readDates", count);
    const codes = this.integers("CODES", count).fill(1);
    for (const row of odd) codes[row] = 0;
    return codes;
  }

  /** False if no cell starts as a formula does, or has a space at either end. Each is looked for only if asked. */
  hasOddEdges(count: number, formulas: boolean, spaces: boolean): boolean {
    return this.call("hasOddEdges", count, Number(formulas), Number(spaces)) !== 0;
  }

  readBooleans(count: number): Reading<Bitmap> {
    const odd = this.oddRows("readBooleans", count);
    return { values: this.copyOfBytes(this.addressOf("VALUES"), (count + 7) >> 3), odd };
  }

  /**
   * As a dictionary, or null if there are too many different values. It starts from the `known` one, and is that very
   * object if nothing is new, so that what has been worked out for its entries holds.
   */
  readRepeatedText(count: number, known: Strings | null): Text | null {
    if (known) {
      this.integers("OFFSETS").set(known.offsets);
      new Uint8Array(this.memory.buffer, this.spareAt).set(known.bytes);
    }
    const entries = this.call("encodeText", count, this.spareAt, known ? entryCount(known) : 0);
    if (entries < 0) return known && this.readRepeatedText(count, null);
    const codes = new Int32Array(this.integers("CODES", count));
    return known && entries === entryCount(known)
      ? { strings: known, codes, isChecked: true }
      : this.textOf(entries, codes);
  }

  readPlainText(count: number): Text {
    this.call("copyText", count, this.spareAt);
    return this.textOf(count, null);
  }

  private textOf(entries: number, codes: Int32Array | null): Text {
    const offsets = new Int32Array(this.integers("OFFSETS", entries + 1));
    const size = offsets[entries];
    const isChecked = this.call("isAscii", this.spareAt, size) !== 0;
    return { strings: { offsets, bytes: this.copyOfBytes(this.spareAt, size) }, codes, isChecked };
  }

  private oddRows(loop: string, ...args: number[]): Int32Array {
    return this.integers("ODD", this.call(loop, ...args));
  }

  private copyOfBytes(at: number, length: number): Uint8Array {
    return new Uint8Array(new Uint8Array(this.memory.buffer, at, length));
  }

  private integers(name: string, length = MAX_CHUNK_ROWS): Int32Array<ArrayBuffer> {
    return new Int32Array(this.memory.buffer, this.addressOf(name), length);
  }

  private addressOf(name: string): number {
    const address = this.addresses.get(name);
    if (address === undefined) throw new TypeError(`The kernel has no ${name}.`);
    return address;
  }

  private call(name: string, ...args: number[]): number {
    const loop = this.exports[name];
    if (typeof loop !== "function") throw new TypeError(`The kernel has no ${name}.`);
    return Number(loop(...args));
  }
}

/** This thread's kernel, if it has one. */
export let kernel: Kernel | null = null;

/** Starts this thread's kernel, unless the browser lacks Wasm SIMD or the host's policy forbids it. Null ends it. */
export function loadKernel(code: Uint8Array<ArrayBuffer> | null): void {
  try {
    kernel = code && new Kernel(code);
  } catch {
    kernel = null;
  }
}
