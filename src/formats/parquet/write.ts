import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Batch } from "../../table/batch";
import { type Column, isValid, type TextColumn, valueAt } from "../../table/column";
import type { TypeKind, Value } from "../../table/types";
import { arrowSchemaBytes } from "../arrow/write";
import type { Pieces, RowSource } from "../named-table";

const CELLS_PER_GROUP = 500_000;

const ELEMENTS: Record<TypeKind, Omit<SchemaElement, "name">> = {
  Int64: { type: "INT64" },
  Float64: { type: "DOUBLE" },
  String: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  Boolean: { type: "BOOLEAN" },
  Date: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  Datetime: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MICROS" } },
  // Parquet has no such type. Readers learn it from the Arrow schema in the footer.
  Duration: { type: "INT64" },
  Null: { type: "INT32", logical_type: { type: "NULL" } },
};

/** Text goes as its bytes, and a dictionary's entry as the same view each time. */
function textCells({ strings: { bytes, offsets }, codes }: TextColumn): (row: number) => Uint8Array {
  const viewOf = (entry: number): Uint8Array => bytes.subarray(offsets[entry], offsets[entry + 1]);
  if (codes === null) return viewOf;
  const views = new Map<number, Uint8Array>();
  return (row) => {
    let view = views.get(codes[row]);
    if (!view) views.set(codes[row], (view = viewOf(codes[row])));
    return view;
  };
}

function cellsOf(columns: Column[]): (Value | Uint8Array)[] {
  const cells: (Value | Uint8Array)[] = [];
  for (const column of columns) {
    const isWhole = ELEMENTS[column.type.kind].type === "INT64";
    const plain = (row: number): Value => (isWhole ? BigInt(valueAt(column, row) ?? 0) : valueAt(column, row));
    const cellAt = column.layout === "text" ? textCells(column) : plain;
    for (let row = 0; row < column.length; row++) cells.push(isValid(column, row) ? cellAt(row) : null);
  }
  return cells;
}

async function* rowGroups(table: RowSource): AsyncGenerator<Batch[]> {
  const group: Batch[] = [];
  let cells = 0;
  for await (const batch of table.stream(CELLS_PER_GROUP / 4)) {
    group.push(batch);
    cells += batch.length * batch.columns.length;
    if (cells < CELLS_PER_GROUP) continue;
    yield group.splice(0);
    cells = 0;
  }
  if (group.length > 0) yield group;
}

/** The rows as a Parquet file, compressed with Snappy. Only one row group is held at a time. */
export async function* parquetBytes(table: RowSource): Pieces {
  const { schema } = table;
  const buffer = new ByteWriter();
  const drain = (): Uint8Array => {
    const bytes = buffer.getBytes().slice();
    buffer.index = 0;
    return bytes;
  };
  const arrowSchema = btoa(Array.from(arrowSchemaBytes(schema), (byte) => String.fromCharCode(byte)).join(""));
  const writer = new ParquetWriter({
    writer: buffer,
    schema: [
      { name: "root", num_children: schema.length },
      ...schema.map(({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...ELEMENTS[type.kind] })),
    ],
    kvMetadata: [{ key: "ARROW:schema", value: arrowSchema }],
  });
  for await (const batches of rowGroups(table)) {
    const columnData = schema.map(({ name, type }, index): ColumnSource => {
      const data = cellsOf(batches.map(({ columns }) => columns[index]));
      // The writer's dictionaries take -0 for 0.
      const encoding = type.kind === "Float64" && data.some((value) => Object.is(value, -0)) ? "PLAIN" : undefined;
      // Parquet's bounds skip NaN, which Polars takes for the largest float: its filters would miss those rows.
      return {
        name,
        data,
        encoding,
        statistics: type.kind !== "Null" && !(type.kind === "Float64" && data.includes(NaN)),
      };
    });
    await writer.write({ columnData, rowGroupSize: Infinity });
    yield drain();
  }
  await writer.finish();
  yield drain();
}
