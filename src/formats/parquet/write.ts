import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import type { Batch } from "../../table/batch";
import { type Column, isValid, type TextColumn, valueAt } from "../../table/column";
import { type DataType, leafType, type Scalar, type TypeKind } from "../../table/types";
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
  Time: { type: "INT64", logical_type: { type: "TIME", isAdjustedToUTC: false, unit: "MICROS" } },
  List: { num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
  Null: { type: "INT32", logical_type: { type: "NULL" } },
};

/** A column's part of the schema, depth first. A list has the three levels that Parquet's specification asks for. */
function elementsOf(name: string, type: DataType): SchemaElement[] {
  const own: SchemaElement = { name, repetition_type: "OPTIONAL", ...ELEMENTS[type.kind] };
  if (type.kind !== "List") return [own];
  return [own, { name: "list", repetition_type: "REPEATED", num_children: 1 }, ...elementsOf("element", type.inner)];
}

type Cell = Scalar | Uint8Array | Cell[];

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

/** Reads the rows that are not null, as the writer takes them. */
function valueReader(column: Column): (row: number) => Cell {
  switch (column.layout) {
    case "number":
    case "wide":
    case "boolean":
      if (ELEMENTS[column.type.kind].type !== "INT64") return (row) => valueAt(column, row);
      return (row) => BigInt(column.values[row]);
    case "text":
      return textCells(column);
    case "list": {
      const items = cellsOf([column.items]);
      return (row) => items.slice(column.offsets[row], column.offsets[row + 1]);
    }
  }
}

function cellsOf(columns: Column[]): Cell[] {
  const cells: Cell[] = [];
  for (const column of columns) {
    const cellAt = valueReader(column);
    for (let row = 0; row < column.length; row++) cells.push(isValid(column, row) ? cellAt(row) : null);
  }
  return cells;
}

function holds(cells: Cell[], sought: number): boolean {
  return cells.some((cell) => (Array.isArray(cell) ? holds(cell, sought) : Object.is(cell, sought)));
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
      ...schema.flatMap(({ name, type }) => elementsOf(name, type)),
    ],
    kvMetadata: [{ key: "ARROW:schema", value: arrowSchema }],
  });
  for await (const batches of rowGroups(table)) {
    const columnData = schema.map(({ name, type }, index): ColumnSource => {
      const data = cellsOf(batches.map(({ columns }) => columns[index]));
      const leaf = leafType(type);
      const hasFloats = leaf.kind === "Float64";
      // The writer's dictionaries take -0 for 0.
      const encoding = hasFloats && holds(data, -0) ? "PLAIN" : undefined;
      // Parquet's bounds skip NaN, which Polars takes for the largest float: its filters would miss those rows.
      return {
        name,
        data,
        encoding,
        statistics: leaf.kind !== "Null" && !(hasFloats && holds(data, NaN)),
      };
    });
    await writer.write({ columnData, rowGroupSize: Infinity });
    yield drain();
  }
  await writer.finish();
  yield drain();
}
