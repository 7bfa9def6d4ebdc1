import * as arrow from "apache-arrow";
import type { Batch } from "../../table/batch";
import { StringsBuilder } from "../../table/build";
import { type Column, nullCount, type Strings, type TextColumn, wideValues } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { packLists } from "../../table/take";
import type { Schema } from "../../table/types";
import type { Pieces, RowSource } from "../named-table";

/** Batches have dictionaries of their own, and an Arrow file allows a column only one. */
function plainStrings({ strings, codes }: TextColumn): Strings {
  if (codes === null) return strings;
  const builder = new StringsBuilder(codes.length);
  for (const code of codes) builder.pushBytes(strings.bytes, strings.offsets[code], strings.offsets[code + 1]);
  return builder.finish();
}

/** Floats, booleans, plain text and validity are wrapped as they are; whole numbers take Arrow's integer width. */
function dataOf(column: Column): arrow.Data {
  const shared = { length: column.length, nullCount: nullCount(column), nullBitmap: column.validity };
  if (column.layout === "boolean") return arrow.makeData({ ...shared, type: new arrow.Bool(), data: column.values });
  if (column.layout === "text") {
    const { offsets, bytes } = plainStrings(column);
    return arrow.makeData({ ...shared, type: new arrow.Utf8(), valueOffsets: offsets, data: bytes });
  }
  if (column.layout === "list") {
    const { offsets, items } = packLists(column);
    const child = dataOf(items);
    const type = new arrow.List(new arrow.Field("item", child.type, true));
    return arrow.makeData({ ...shared, type, valueOffsets: offsets, child });
  }
  switch (column.type.kind) {
    case "Float64":
      return arrow.makeData({
        ...shared,
        type: new arrow.Float64(),
        data: column.layout === "number" ? column.values : Float64Array.from(column.values, Number),
      });
    case "Date":
      return arrow.makeData({
        ...shared,
        type: new arrow.DateDay(),
        data: Int32Array.from<number | bigint>(column.values, Number),
      });
    case "Int64":
      return arrow.makeData({ ...shared, type: new arrow.Int64(), data: wideValues(column) });
    case "Datetime":
      return arrow.makeData({ ...shared, type: new arrow.TimestampMicrosecond(), data: wideValues(column) });
    case "Duration":
      return arrow.makeData({ ...shared, type: new arrow.DurationMicrosecond(), data: wideValues(column) });
    case "Time":
      return arrow.makeData({ ...shared, type: new arrow.TimeMicrosecond(), data: wideValues(column) });
    case "Null":
      return arrow.makeData({ length: column.length, type: new arrow.Null() });
  }
}

function recordBatchOf(schema: Schema, { length, columns }: Batch): arrow.RecordBatch {
  const children = columns.map(dataOf);
  const fields = schema.map(({ name }, index) => new arrow.Field(name, children[index].type, true));
  return new arrow.RecordBatch(
    new arrow.Schema(fields),
    arrow.makeData({ type: new arrow.Struct(fields), length, children }),
  );
}

function emptyBatch(schema: Schema): arrow.RecordBatch {
  return recordBatchOf(schema, { length: 0, columns: schema.map(({ type }) => constantColumn(type, null, 0)) });
}

/** An IPC stream that holds the schema and no rows. */
export function arrowSchemaBytes(schema: Schema): Uint8Array {
  return new arrow.RecordBatchStreamWriter().reset(undefined, emptyBatch(schema).schema).finish().toUint8Array(true);
}

const CELLS_PER_BATCH = 1_000_000;

/** The rows as an Arrow IPC file. */
export async function* arrowBytes(rows: RowSource): Pieces {
  const { schema } = rows;
  const written: Uint8Array[] = [];
  const sink = new arrow.AsyncByteQueue();
  sink.write = (bytes): void => {
    if (!ArrayBuffer.isView(bytes)) throw new Error("The Arrow writer gave something other than bytes.");
    written.push(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  };
  const writer = new arrow.RecordBatchFileWriter().reset(sink, emptyBatch(schema).schema);
  for await (const batch of rows.stream(CELLS_PER_BATCH)) {
    writer.write(recordBatchOf(schema, batch));
    yield* written.splice(0);
  }
  writer.finish();
  yield* written;
}
