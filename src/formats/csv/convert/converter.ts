import { isUtf8 } from "../../../io/utf8";
import type { Column, TextColumn } from "../../../table/column";
import { constantColumn } from "../../../table/constant";
import { type Cells, cellsOf } from "../cells";
import type { Rows } from "../rows";
import { convertBooleans } from "./booleans";
import { convertDates, nullsDurations } from "./dates";
import { NumberConverter } from "./numbers";
import { convertText } from "./text";
import { convertTags, TextWatcher, trimCells, unwrapFormulas } from "./text-forms";
import { type ColumnFindings, type ColumnReading, TypeSampler } from "./type-sampler";

/** Turns one field of each row into a column, chunk after chunk. A cell that does not fit is counted and left null. */
export class ColumnConverter {
  private readonly index: number;
  private readonly reading: ColumnReading;
  private readonly sampler: TypeSampler;
  private readonly numbers: NumberConverter;
  private readonly watcher: TextWatcher;
  private lastText: TextColumn | null = null;

  constructor(index: number, reading: ColumnReading) {
    this.index = index;
    this.reading = reading;
    this.sampler = new TypeSampler(reading.knowsNullWords, reading.rules);
    this.numbers = new NumberConverter(reading, this.sampler);
    this.watcher = new TextWatcher(this.sampler);
  }

  get findings(): ColumnFindings {
    return this.sampler.findings;
  }

  convert(rows: Rows): Column {
    const { reading, sampler } = this;
    const cells = cellsOf(rows, this.index, reading.nullValues);
    if (reading.unwraps) unwrapFormulas(cells);
    if (reading.trims) trimCells(cells);
    switch (reading.type.kind) {
      case "Int64":
      case "Float64":
        return this.numbers.convert(cells);
      case "Boolean":
        return convertBooleans(cells, sampler);
      case "Date":
      case "Datetime":
      case "Time":
        return convertDates(cells, reading.type, reading, sampler);
      case "Duration":
        return nullsDurations(reading) ? this.refuse(cells) : convertDates(cells, reading.type, reading, sampler);
      case "String":
        return reading.split === "tag" ? convertTags(cells, sampler.cell) : this.convertText(cells);
      case "List":
      case "Null":
        return this.refuse(cells);
    }
  }

  /** Learns what the column holds without converting it. */
  sample(rows: Rows): void {
    const cells = cellsOf(rows, this.index, this.reading.nullValues);
    this.sampler.sample(cells);
    for (let row = 0; row < cells.count; row++) {
      if (!isUtf8(cells.bytes, cells.starts[row], cells.ends[row])) this.sampler.badBytes(cells, row);
    }
  }

  private refuse(cells: Cells): Column {
    for (let row = 0; row < cells.count; row++)
      if (cells.ends[row] > cells.starts[row]) this.sampler.parseError(cells, row);
    return constantColumn(this.reading.type, null, cells.count);
  }

  private convertText(cells: Cells): Column {
    if (this.reading.isOpen) this.sampler.sample(cells);
    const column = convertText(cells, this.lastText, this.sampler);
    // A dictionary that has not grown holds nothing new.
    if (column.strings !== this.lastText?.strings && !this.reading.trims) this.watcher.watch(cells);
    return (this.lastText = column);
  }
}
