import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { printProgram } from "../../../src/code/print";
import { restoreDocument } from "../../../src/document/restore";
import { arrowBytes } from "../../../src/formats/arrow/write";
import { readAll } from "../../../src/io/source";
import { scanStep } from "../../../src/plan/scan-step";
import { answerOf } from "../../../src/runtime/engine";
import { Rows } from "../../../src/runtime/rows";
import { columnFromValues } from "../../../src/table/build";
import { jsonValue } from "../../../src/table/format";
import { typeName, typeNamed, integerValue } from "../../../src/table/types";
import { runQuery, scanQuery, startEngine } from "../../support/engine";

const FOLDER = new URL("../../fixtures/arrow/", import.meta.url);
const fixture = (name: string) => Uint8Array.from(readFileSync(new URL(name, FOLDER)));

function queryOf(code: string) {
  const parsed = parseProgram(code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

/** The result by column, as `name:Type` and JSON values. */
async function read(files, code = 'pl.scan_ipc("**/*")', settings = {}) {
  const { tables, problem, analysis } = await runQuery(queryOf(code), files, settings);
  const columns = tables.map(({ schema, rows }) =>
    Object.fromEntries(
      schema.map(({ name, type }, at) => [`${name}:${typeName(type)}`, rows.map((row) => jsonValue(row[at], type))]),
    ),
  );
  const notices = Object.values(analysis.scans).flatMap((scan) => scan.notices.map(({ message }) => message));
  return { columns: columns[0], all: columns, problem, notices };
}

/** A file as Floe writes it, from batches of `{"name:Type": values}`. */
function written(...batches) {
  const schema = Object.keys(batches[0]).map((title) => ({
    name: title.split(":")[0],
    type: typeNamed(title.split(":")[1]),
  }));
  const made = batches.map((batch) => {
    const columns = Object.values(batch).map((values, at) => columnFromValues(schema[at].type, values));
    return { length: columns[0].length, columns };
  });
  return readAll(arrowBytes(new Rows(schema, made)));
}

const USUAL = {
  "n:Int64": [1, null, "-9223372036854775808", "9007199254740993"],
  "x:Float64": [0.5, "inf", null, -0.25],
  "s:String": ["short", null, "longer than twelve bytes: Köln, 東京".repeat(3), ""],
  "b:Boolean": [true, false, null, true],
  "d:Date": ["2024-02-29", null, "1969-12-31", "0001-01-01"],
  "at:Datetime": ["2024-01-02T03:04:05.000006", null, "1960-01-01T00:00:00", "9999-12-31T00:00:00"],
  "took:Duration": [1_000_000, null, -172_800_000_000, 0],
  "t:Time": ["09:30:00", "23:59:59.999999", null, "00:00:00"],
  "tags:List(String)": [["a", null], null, [], ["longer than twelve bytes"]],
  "grid:List(List(Int64))": [[[1], [], null], [], null, [[2, 3]]],
  "none:Null": [null, null, null, null],
};

describe("files that Polars and PyArrow wrote", () => {
  test.each(readdirSync(FOLDER).filter((name) => /^(polars|pyarrow)/.test(name)))("%s", async (name) => {
    for (const settings of [{}, { chunkBytes: 1, splitBytes: 1 }])
      expect(await read({ [name]: fixture(name) }, undefined, settings)).toMatchObject({ columns: USUAL, notices: [] });
  });

  test("gzipped, or in a zip", async () => {
    const bytes = fixture("polars.arrow");
    expect((await read({ "a.arrow.gz": gzipSync(bytes) })).columns).toEqual(USUAL);
    expect((await read({ "a.zip": zipSync({ "a.arrow": bytes }) })).columns).toEqual(USUAL);
  });

  test("LZ4 with linked blocks", async () => {
    const { columns } = await read({ a: fixture("long-lz4.arrow") });
    expect(columns["n:Int64"]).toEqual(Array.from({ length: 40_000 }, (_, row) => row % 7));
  });

  test("a stream's dictionary may grow or be replaced", async () => {
    for (const settings of [{}, { splitBytes: 1 }]) {
      const { columns } = await read({ a: fixture("dictionaries.arrows") }, undefined, settings);
      expect(columns).toEqual({ "word:String": ["b", "a", "c", null, "z", "z"] });
    }
  });

  test("types that Floe lacks are converted or left out, and it says so", async () => {
    const { columns, notices } = await read({ "c.arrow": fixture("converted.arrow") });
    expect(columns).toEqual({
      "i8:Int64": [-128, null],
      "u32:Int64": [4_294_967_295, 0],
      "i128:Int64": [-5, "4611686018427387904"],
      "f32:Float64": [0.5, null],
      "price:Float64": [-12.34, null],
      "city:String": ["Oslo", null],
      "size:String": ["small", "large"],
      "ms:Datetime": ["1970-01-01T00:00:01.500000", "1969-12-31T23:59:59.999000"],
      "ns:Datetime": ["1970-01-01T00:00:01.000001", "1969-12-31T23:59:59.999999"],
      "wait:Duration": [1, -1],
      "zoned:Datetime": ["1970-01-01T00:00:00", null],
      "pair:List(Int64)": [[1, 2], null],
      "bytes:String": ["text", "ff00"],
    });
    expect(notices.map((message) => /^c\.arrow: column "(\w+)"/.exec(message)[1])).toEqual([
      "point",
      "ns",
      "zoned",
      "price",
      "size",
      "bytes",
    ]);
  });

  test("an integer past 64 bits is an error, but only for a query that reads it", async () => {
    const files = { "big.arrow": fixture("too-large.arrow") };
    expect((await read(files)).problem.message).toMatch(/big\.arrow: column "id" holds 18446744073709551615/);
    expect((await read(files, 'pl.scan_ipc("*").select("n")')).columns).toEqual({ "n:Int64": [1, 2] });
  });
});

describe("a set of files", () => {
  const files = async () => ({
    "a.arrow": await written({ "id:Int64": [1], "day:Date": [1], "code:Int64": [7] }),
    "b.arrow": await written({
      "code:String": ["x"],
      "ID:Float64": [2.5],
      "day:Datetime": [5_000_000],
      "new:Boolean": [true],
    }),
  });

  test("columns are matched by name, and widened with a notice", async () => {
    const { columns, notices } = await read(await files(), 'pl.scan_ipc("*.arrow", include_file_paths="file")');
    expect(columns).toEqual({
      "id:Float64": [1, 2.5],
      "day:Datetime": ["1970-01-02T00:00:00", "1970-01-01T00:00:05"],
      "code:String": ["7", "x"],
      "new:Boolean": [null, true],
      "file:String": ["a.arrow", "b.arrow"],
    });
    expect(notices[0]).toMatch(/a\.arrow: column "id" is Int64, and is read as Float64.*"day", "code"/);
  });

  test("per file, each keeps its own types", async () => {
    const { all } = await read(
      await files(),
      'pl.collect_all([pl.scan_ipc(f).select("code") for f in glob.glob("*")])',
    );
    expect(all).toEqual([{ "code:Int64": [7] }, { "code:String": ["x"] }]);
  });

  test("a scan reads one format, so a stored scan of CSV files never takes in an Arrow file", async () => {
    const mixed = { ...(await files()), "c.csv": "id\n9\n" };
    const { tables, analysis } = await runQuery(scanQuery(), mixed);
    expect(tables[0].rows).toEqual([[9]]);
    expect(analysis.scans.scan.refused[0].message).toMatch(/^a\.arrow is an Arrow file, not a CSV file/);
    expect((await read(mixed)).notices.join()).toMatch(/c\.csv is not an Arrow file/);
    const { engine, added } = await startEngine(mixed);
    expect(added.groups.map(({ format, paths }) => [format, paths])).toEqual([
      ["csv", ["c.csv"]],
      ["ipc", ["a.arrow", "b.arrow"]],
    ]);
    engine.close();
  });
});

test("n_rows stops within a batch, and rows that do not fit in memory are read again", async () => {
  const numbers = Array.from({ length: 3000 }, (_, row) => row);
  const files = { a: await written(...[0, 1000, 2000].map((at) => ({ "n:Int64": numbers.slice(at, at + 1000) }))) };
  expect((await read(files, 'pl.scan_ipc(["a", "a"], n_rows=4200)')).columns["n:Int64"]).toEqual([
    ...numbers,
    ...numbers.slice(0, 1200),
  ]);
  const { engine } = await startEngine(files, { memoryBytes: 8000, chunkBytes: 100 });
  const { parts } = await engine.run(queryOf('pl.scan_ipc("a")'));
  expect(parts[0].result.value.isOnDemand).toBe(true);
  expect((await answerOf(parts[0], Infinity)).rows.flat()).toEqual(numbers);
  engine.close();
});

test("what Floe writes reads back the same, however it is cut", async () => {
  const row = fc.record({
    "n:Int64": fc.option(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(integerValue)),
    "x:Float64": fc.option(fc.double()),
    "s:String": fc.option(fc.string({ unit: "grapheme" })),
    "b:Boolean": fc.option(fc.boolean()),
    "t:Time": fc.option(fc.integer({ min: 0, max: 86_399_999_999 })),
    "l:List(List(Boolean))": fc.option(fc.array(fc.option(fc.array(fc.option(fc.boolean()))))),
  });
  const batches = fc.array(fc.array(row, { minLength: 1, maxLength: 20 }), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(batches, fc.integer({ min: 1, max: 12 }), async (given, chunkBytes) => {
      const byColumn = given.map((rows) =>
        Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((one) => one[key])])),
      );
      const { tables } = await runQuery(
        queryOf('pl.scan_ipc("a")'),
        { a: await written(...byColumn) },
        { chunkBytes, splitBytes: 500 },
      );
      expect(tables[0].rows).toEqual(given.flat().map((one) => Object.values(one)));
    }),
    { seed: 13, numRuns: 60 },
  );
});

test("a mangled file gives rows or an error that names it, and nothing else", async () => {
  const names = readdirSync(FOLDER).filter((name) => !name.endsWith(".py"));
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 128, 255))), {
    minLength: 1,
    maxLength: 4,
  });
  const samples = fc.sample(fc.tuple(fc.constantFrom(...names), edits), {
    seed: 13,
    numRuns: Number(process.env.FLOE_FUZZ_RUNS ?? 600),
  });
  const { engine } = await startEngine({});
  for (const [name, changes] of samples) {
    const bytes = fixture(name);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    await engine.addFiles([{ path: "mangled.arrow", blob: new Blob([bytes]) }]);
    const outcome = await engine.run(queryOf('pl.scan_ipc("mangled.arrow")'));
    const { problem } = outcome.state === "failed" ? outcome : await answerOf(outcome.parts[0], Infinity);
    if (problem)
      expect(problem, JSON.stringify([name, changes])).toMatchObject({
        kind: "file",
        message: expect.stringContaining("mangled.arrow"),
      });
  }
  engine.close();
});

test("a file that is cut off anywhere is refused", async () => {
  const bytes = fixture("polars.arrow");
  for (let length = 8; length < bytes.length; length += 97)
    expect((await read({ "cut.arrow": bytes.subarray(0, length) })).problem.message).toMatch(
      /^cut\.arrow is a damaged or cut-off Arrow file/,
    );
});

test("scan_ipc survives printing and saving, and takes no CSV option", () => {
  const query = queryOf('pl.read_ipc("a.arrow", n_rows=5, memory_map=False)');
  expect(query.nodes[0].step).toEqual(scanStep(["a.arrow"], "ipc", { rowLimit: 5 }));
  expect(printProgram(query)).toContain('pl.scan_ipc("a.arrow", n_rows=5)');
  expect(() => queryOf('pl.scan_ipc("a", separator=";")')).toThrow("has no argument separator");
  const saved = { version: 1, title: "", query, positions: {} };
  expect(restoreDocument(saved)).toMatchObject({ ok: true, document: { query } });
  query.nodes[0].step.options.separator = ";";
  expect(restoreDocument(saved).message).toContain("option separator");
});
