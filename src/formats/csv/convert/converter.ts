import type { Column, TextColumn } from "../../../table/column";
import { constantColumn } from "../../../table/constant";
import { type Cells, cellsOf } from "../cells";
import type { Rows } from "../rows";
import { isUtf8 } from "../utf8";
import { convertBooleans } from "./booleans";
import { convertDates, convertFormatted } from "./dates";
import { convertNumbers } from "./numbers";
import { convertText } from "./text";
import { type ColumnFindings, type ColumnReading, Witness } from "./witness";

/** Turns one field of each row into a column, chunk after chunk. A cell that does not fit is counted and left null. */
export class ColumnConverter {
  private readonly index: number;
  private readonly reading: ColumnReading;
  private readonly witness: Witness;
  private lastText: TextColumn | null = null;

  constructor(index: number, reading: ColumnReading) {
    this.index = index;
    this.reading = reading;
    this.witness = new Witness(reading.knowsNullWords);
  }

  get findings(): ColumnFindings {
    return this.witness.findings;
  }

  convert(rows: Rows): Column {
    const { reading, witness } = this;
    const cells = cellsOf(rows, this.index, reading.nullValues);
    switch (reading.type.kind) {
      case "Int64":
      case "Float64":
        return convertNumbers(cells, reading, witness);
      case "Boolean":
        return convertBooleans(cells, witness);
      case "Date":
      case "Datetime":
        if (reading.dateFormat === null) return convertDates(cells, reading, witness);
        return convertFormatted(cells, reading, reading.dateFormat, witness);
      case "String":
        return this.convertText(cells);
      case "Duration":
      case "Time":
      case "List":
      case "Null":
        for (let row = 0; row < cells.count; row++) if (cells.ends[row] > cells.starts[row]) witness.misfit(cells, row);
        return constantColumn(reading.type, null, cells.count);
    }
  }

  /** Learns what the column holds without converting it. */
  survey(rows: Rows): void {
    const cells = cellsOf(rows, this.index, this.reading.nullValues);
    this.witness.survey(cells);
    for (let row = 0; row < cells.count; row++) {
      if (!isUtf8(cells.bytes, cells.starts[row], cells.ends[row])) this.witness.badBytes(cells, row);
    }
  }

  private convertText(cells: Cells): Column {
    if (this.reading.isOpen) this.witness.survey(cells);
    return (this.lastText = convertText(cells, this.lastText, this.witness));
  }
}
