// Writes tables of every type as Arrow and Parquet, and checks that real Polars reads back the same types and values.

import { mkdtempSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { fileBytes } from "../../../src/formats/write";
import { Rows } from "../../../src/runtime/rows";
import { columnFromValues } from "../../../src/table/build";
import { type Column, listColumn, textColumn, valuesOf } from "../../../src/table/column";
import {
  type DataType,
  INT64_MAX,
  INT64_MIN,
  FLOAT64,
  STRING,
  itemType,
  listOf,
  type SimpleKind,
  SCALAR_TYPES,
  type TypeKind,
  typeName,
  type Value,
} from "../../../src/table/types";
import { pythonWith, run } from "../python";

const READER = fileURLToPath(new URL("read.py", import.meta.url));
const TYPES = [...SCALAR_TYPES, ...SCALAR_TYPES.map(listOf), listOf(listOf(STRING)), listOf(listOf(FLOAT64))];

function polarsType(type: DataType) {
  return typeName(type)
    .replace("Datetime", "$&(time_unit='us', time_zone=None)")
    .replace("Duration", "$&(time_unit='us')");
}

const EDGES: Record<SimpleKind, Value[]> = {
  Int64: [0, -1, null, 2 ** 53 - 1, 2n ** 53n + 1n, INT64_MAX, INT64_MIN],
  Float64: [0, -0, null, 0.1, NaN, Infinity, -Infinity, 5e-324, Number.MAX_VALUE],
  String: ["", null, "a", "東京 😀", '"\n\0', "\uFEFFmark", "long ".repeat(40)],
  Boolean: [true, null, false],
  Date: [0, -1, null, 19_753, -719_162, 2_932_896],
  Datetime: [0, -1, null, 1_706_693_400_000_001, 253_402_300_799_999_999n],
  Duration: [0, -1, null, 86_400_000_000, 2n ** 60n],
  Time: [0, 1, null, 34_200_000_000, 86_399_999_999],
  Null: [null],
};

function edgesOf(type: DataType): Value[] {
  if (type.kind !== "List") return EDGES[type.kind];
  const items = edgesOf(type.inner);
  return [items, [], null, [null], items.slice(0, 1)];
}

function nth(type: DataType, n: number): Value {
  if (type.kind === "List") return Array.from({ length: n % 3 }, (_, at) => nth(type.inner, n + at));
  const others: Partial<Record<TypeKind, Value>> = { Boolean: n % 3 === 0, String: `row ${n}`, Float64: n / 7 };
  return type.kind === "Null" ? null : (others[type.kind] ?? n);
}

function batchOf(length: number, valueAt: (type: DataType, row: number) => Value) {
  const columns = TYPES.map((type) =>
    columnFromValues(
      type,
      Array.from({ length }, (_, row) => valueAt(type, row)),
    ),
  );
  return { length, columns };
}

/** The same column in its other form: text as a dictionary, and lists whose offsets start past 0, with items under nulls. */
function otherForm(column: Column): Column {
  if (column.layout === "list") {
    const validity = new Uint8Array(column.length).fill(0b11110110);
    return listColumn(
      Int32Array.of(...column.offsets.subarray(1), column.items.length),
      otherForm(column.items),
      validity,
    );
  }
  if (column.layout !== "text") return column;
  return textColumn(
    column.strings,
    Int32Array.from({ length: column.length }, (_, row) => row % 3),
    column.validity,
  );
}

const edges = (length: number) => batchOf(length, (type, row) => edgesOf(type)[row % edgesOf(type).length]);
const counting = (length: number, first: number) => batchOf(length, (type, row) => nth(type, first + row));
const schema = TYPES.map((type) => ({ name: typeName(type), type }));
const AWKWARD_NAMES = ["__proto__", "a.b", " ", "東京", "root", '"', "A", "a"];

const TABLES = {
  edges: new Rows(schema, [edges(9)]),
  "repeated edges": new Rows(schema, [edges(2), edges(500), { length: 40, columns: edges(40).columns.map(otherForm) }]),
  "one value": new Rows(schema, [batchOf(100, (type) => edgesOf(type)[0])]),
  "only nulls": new Rows(schema, [batchOf(20, () => null)]),
  "no rows": new Rows(schema, []),
  "no columns": new Rows([], []),
  "awkward names": new Rows(
    schema.map(({ type }, index) => ({ name: AWKWARD_NAMES[index] ?? `list ${index}`, type })),
    [edges(3)],
  ),
  "several row groups": new Rows(schema, [counting(50_000, 0), edges(9), counting(3000, 50_000)]),
};

function exact(value: Value, type: DataType): unknown {
  if (Array.isArray(value)) return value.map((item) => exact(item, itemType(type)));
  if (type.kind === "Time" && value !== null) return String(Number(value) * 1000);
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  if (type.kind !== "Float64") return String(value);
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(Number(value));
  return Number.isNaN(value) ? "NaN" : bytes.toString("hex");
}

function expected(table: Rows) {
  return table.schema.map(({ name, type }, index) => ({
    name,
    type: polarsType(type),
    values: table.batches.flatMap(({ columns }) => valuesOf(columns[index]).map((value) => exact(value, type))),
  }));
}

const folder = mkdtempSync(join(tmpdir(), "floe-outputs-"));
const files = Object.entries(TABLES).flatMap(([name, table]) =>
  (["arrow", "parquet"] as const).map((format) => ({ name: `${name}.${format}`, table, format })),
);
let passed = 0;
let failed = 0;
try {
  for (const file of files) await writeFile(join(folder, file.name), fileBytes(file, file.format));
  for (const requirement of ["polars==1.44.2", "polars>=2,<3"]) {
    const names = files.map(({ name }) => name);
    const { stdout } = await run(await pythonWith(requirement), [READER, ...names], {
      cwd: folder,
      maxBuffer: 2 ** 28,
    });
    const read = JSON.parse(stdout);
    for (const [index, { name, table }] of files.entries()) {
      const wanted = expected(table);
      if (isDeepStrictEqual(read[index], wanted)) {
        passed++;
        continue;
      }
      failed++;
      const column = wanted.findIndex((one, at) => !isDeepStrictEqual(one, read[index][at]));
      const shown = (one: unknown) => JSON.stringify(one)?.slice(0, 300);
      console.log(
        `FAILED ${name} in ${requirement}\n  wrote ${shown(wanted[column])}\n  read  ${shown(read[index][column])}`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.log(`Arrow and Parquet files read back by Polars:\n${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
