import { isUtf8 } from "../../../io/utf8";
import type { Column, TextColumn } from "../../../table/column";
import { constantColumn } from "../../../table/constant";
import { type Cells, cellsOf } from "../cells";
import type { Rows } from "../rows";
import { convertBooleans } from "./booleans";
import { convertDates, convertFormatted } from "./dates";
import { convertNumbers } from "./numbers";
import { convertText } from "./text";
import { type ColumnFindings, type ColumnReading, TypeSampler } from "./type-sampler";

/** Turns one field of each row into a column, chunk after chunk. A cell that does not fit is counted and left null. */
export class ColumnConverter {
  private readonly index: number;
  private readonly reading: ColumnReading;
  private readonly sampler: TypeSampler;
  private lastText: TextColumn | null = null;

  constructor(index: number, reading: ColumnReading) {
    this.index = index;
    this.reading = reading;
    this.sampler = new TypeSampler(reading.knowsNullWords);
  }

  get findings(): ColumnFindings {
    return this.sampler.findings;
  }

  convert(rows: Rows): Column {
    const { reading, sampler } = this;
    const cells = cellsOf(rows, this.index, reading.nullValues);
    switch (reading.type.kind) {
      case "Int64":
      case "Float64":
        return convertNumbers(cells, reading, sampler);
      case "Boolean":
        return convertBooleans(cells, sampler);
      case "Date":
      case "Datetime":
        if (reading.dateFormat === null) return convertDates(cells, reading, sampler);
        return convertFormatted(cells, reading, reading.dateFormat, sampler);
      case "String":
        return this.convertText(cells);
      case "Duration":
      case "Time":
      case "List":
      case "Null":
        for (let row = 0; row < cells.count; row++)
          if (cells.ends[row] > cells.starts[row]) sampler.parseError(cells, row);
        return constantColumn(reading.type, null, cells.count);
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

  private convertText(cells: Cells): Column {
    if (this.reading.isOpen) this.sampler.sample(cells);
    return (this.lastText = convertText(cells, this.lastText, this.sampler));
  }
}
