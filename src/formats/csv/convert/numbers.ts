import { COMMA, POINT } from "../../../io/ascii";
import type { Column } from "../../../table/column";
import { FLOAT64, INT64 } from "../../../table/types";
import type { Cells } from "../cells";
import { type Kernel, kernel } from "../kernel/kernel";
import { PERCENT } from "../values/currencies";
import {
  COMMA_FLOAT,
  COMMA_INTEGER,
  CODE,
  GROUPED,
  MINUS_SIGN,
  NULL_WORD,
  PADDED,
  POINT_FLOAT,
  POINT_INTEGER,
  TWO_WAYS,
} from "../values/kind";
import { underEitherMark } from "../values/number";
import { NumberOutput } from "./output";
import type { ColumnReading, TypeSampler } from "./type-sampler";

/** Where more than this share of the cells is not plain, reading them by their templates is faster. */
const MOSTLY_PLAIN = 1 / 64;
/** The first cell of each plain kind is listed as odd too. */
const PLAIN_KINDS = 8;
/** Versions, sections and lists of answers stay below this. */
const MAX_TWIN = 1000;

export class NumberConverter {
  private readonly reading: ColumnReading;
  private readonly sampler: TypeSampler;
  private readonly isInteger: boolean;
  /** Set once the column has shown that few of its cells are plain. */
  private templates: Float64Array | null = null;
  /** By ten times the value, a bit for each number of decimals that it has been written with. */
  private twins: Uint8Array | null = null;

  constructor(reading: ColumnReading, sampler: TypeSampler) {
    this.reading = reading;
    this.sampler = sampler;
    this.isInteger = reading.type.kind === "Int64";
  }

  convert(cells: Cells): Column {
    const output =
      kernel && this.templates ? this.readByTemplate(kernel, cells, this.templates) : this.readPlainly(cells);
    if (this.reading.watchesTwins) this.noteTwins(cells, output.values);
    return output.finish(this.isInteger ? INT64 : FLOAT64);
  }

  private readPlainly(cells: Cells): NumberOutput {
    const spelling = this.isInteger ? "Integers" : "Floats";
    const read = kernel?.readNumbers(spelling, cells.count, this.reading.mark?.charCodeAt(0));
    if (kernel && read && this.suitsTemplates(cells, read.odd))
      return this.readByTemplate(kernel, cells, (this.templates = kernel.newTemplates()));
    const output = new NumberOutput(cells.count, read);
    for (const row of output.odd) this.readCell(cells, row, output);
    return output;
  }

  /** Null words, exponents and long decimals are odd as well, and templates would not help with them. */
  private suitsTemplates({ bytes, starts, ends, count }: Cells, odd: Int32Array): boolean {
    if (odd.length <= PLAIN_KINDS + count * MOSTLY_PLAIN) return false;
    const { cell } = this.sampler;
    const isDressed = (row: number): boolean => {
      const kind = cell.read(bytes, starts[row], ends[row]);
      return cell.followsTemplate && (cell.amount !== null || (kind & (GROUPED | PADDED | MINUS_SIGN)) !== 0);
    };
    return odd.subarray(-PLAIN_KINDS).filter(isDressed).length > PLAIN_KINDS / 2;
  }

  private readByTemplate(simd: Kernel, cells: Cells, divisors: Float64Array): NumberOutput {
    const zero = this.isInteger ? 0 : -0;
    const read = simd.readTemplates(cells.count, divisors, zero);
    const { values, codes, odd } = read;
    const output = new NumberOutput(cells.count, read);
    for (let i = 0; i < odd.length; i++) {
      const row = odd[i];
      const code = codes[row];
      if (divisors[code] !== 0) values[row] = values[row] / divisors[code] + zero;
      else if (this.readCell(cells, row, output) && code > 0 && this.sampler.cell.followsTemplate)
        divisors[code] = this.sampler.cell.divisor(this.markOf(cells), this.reading.negativeSide);
    }
    return output;
  }

  /** The decimal mark of the cell that was seen last. */
  private markOf({ bytes }: Cells): number {
    const { start, end } = this.sampler.cell;
    const isComma = this.reading.eitherMark ? bytes.subarray(start, end).includes(COMMA) : this.reading.mark === ",";
    return isComma ? COMMA : POINT;
  }

  /** False if it gave no number. */
  private readCell(cells: Cells, row: number, output: NumberOutput): boolean {
    const { reading, sampler, isInteger } = this;
    const { cell } = sampler;
    const seen = cells.ends[row] > cells.starts[row] ? sampler.see(cells, row) : NULL_WORD;
    const isValue = (seen & NULL_WORD) === 0;
    const fits = isValue && this.fits(reading.split && cell.amount ? cell.amount.kind : seen);
    if (fits) output.set(row, cell.number(this.markOf(cells), isInteger, reading.negativeSide));
    else output.setNull(row);
    if (isValue && !fits) sampler.parseError(cells, row);
    return fits;
  }

  private fits(written: number): boolean {
    const { reading, isInteger } = this;
    const kind = reading.eitherMark ? underEitherMark(written) : written;
    const isComma = reading.mark === ",";
    const needed = isInteger ? (isComma ? COMMA_INTEGER : POINT_INTEGER) : isComma ? COMMA_FLOAT : POINT_FLOAT;
    const forbidden = (reading.isChosen ? 0 : CODE) | (reading.mark === null ? TWO_WAYS : 0);
    return (
      (kind & needed) !== 0 && (kind & forbidden) === 0 && !(isInteger && this.sampler.cell.amount?.tag === PERCENT)
    );
  }

  /** Keeps the first `3.1` and the first `3.10` of each value, for the notice that they have become one. */
  private noteTwins(cells: Cells, values: Float64Array): void {
    const { bytes, starts, ends, count } = cells;
    const mark = this.reading.mark === "," ? COMMA : POINT;
    const seen = (this.twins ??= new Uint8Array(MAX_TWIN * 10));
    for (let row = 0; row < count; row++) {
      const end = ends[row];
      const decimals = end - starts[row] < 3 ? 0 : bytes[end - 2] === mark ? 1 : bytes[end - 3] === mark ? 2 : 0;
      const tenths = Math.round(values[row] * 10);
      if (decimals === 0 || !(tenths > 0 && tenths < seen.length) || seen[tenths] & decimals) continue;
      if (tenths % 10 === 0 || tenths / 10 !== values[row]) continue;
      seen[tenths] |= decimals;
      this.sampler.noteTwin(cells, row, values[row]);
    }
  }
}
