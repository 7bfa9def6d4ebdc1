import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { csvHeader, csvRows } from "../../../src/formats/csv/write";
import { columnFromValues } from "../../../src/table/build";
import { formatDatetime, formatValue } from "../../../src/table/format";
import { typeNamed, integerValue } from "../../../src/table/types";
import { runQuery, scanQuery } from "../../support/engine";

const SEEDED = { seed: 6, numRuns: 60 };
const decode = (...pieces) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(Buffer.concat(pieces));
const batchOf = (types, rows) => ({
  length: rows.length,
  columns: types.map((type, index) =>
    columnFromValues(
      typeNamed(type),
      rows.map((row) => row[index]),
    ),
  ),
});

const text = fc.string({ unit: fc.constantFrom(...Array.from("a1 ,;\"'\n\r\t=+-@é東😀\uFEFF")), maxLength: 8 });
const VALUES = {
  String: text,
  Int64: fc.oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(integerValue)),
  Float64: fc.oneof(
    fc.double(),
    fc
      .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(9))
      .map(([digits, cut, places]) => Math.trunc(digits / 10 ** cut) / 10 ** places),
  ),
  Boolean: fc.boolean(),
  Date: fc.integer({ min: -354_000, max: 2_932_000 }),
  Datetime: fc.bigInt(-(2n ** 54n), 2n ** 56n).map(integerValue),
};
const TYPES = Object.keys(VALUES);
const tables = fc.array(fc.tuple(...Object.values(VALUES).map((values) => fc.option(values))), {
  minLength: 1,
  maxLength: 30,
});

test("what is written is read back as the same values", async () => {
  const options = {
    separator: ",",
    quote: '"',
    hasHeader: true,
    skipRows: 0,
    encoding: "utf-8",
    columns: TYPES.map((type) => ({ name: type, type })),
  };
  await fc.assert(
    fc.asyncProperty(tables, async (generated) => {
      const rows = generated.map((row, index) => [index, ...row]);
      const csv = Buffer.concat([
        csvHeader(["row", ...TYPES], "plain"),
        csvRows(batchOf(["Int64", ...TYPES], rows), "plain"),
      ]);
      const { tables: read, problem } = await runQuery(scanQuery(options), { "a.csv": csv });
      expect(problem).toBeNull();
      expect(read[0].rows).toEqual(rows);
    }),
    SEEDED,
  );
});

test("another parser finds each value spelled in full", () => {
  const spelled = (value, type) => (type === "Datetime" ? formatDatetime(value) : formatValue(value, typeNamed(type)));
  fc.assert(
    fc.property(tables, (rows) => {
      const { data } = Papa.parse(decode(csvRows(batchOf(TYPES, rows), "plain")), { delimiter: ",", newline: "\n" });
      expect(data.slice(0, -1)).toEqual(
        rows.map((row) => row.map((value, at) => (value === null ? "" : spelled(value, TYPES[at])))),
      );
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test.each([
  ["=1+1", "String", "'=1+1"],
  ["+1", "String", "'+1"],
  ["-5", "String", "'-5"],
  ["@a", "String", "'@a"],
  ["\ta", "String", '"\'\ta"'],
  ["\ra", "String", '"\'\ra"'],
  ["\n=a", "String", '"\'\n=a"'],
  ['=a\n"b"', "String", '"\'=a\n""b"""'],
  ["a;=b", "String", '"a;=b"'],
  ["é-1", "String", "é-1"],
  ["", "String", '""'],
  [-5, "Int64", "-5"],
  [-(2n ** 63n), "Int64", "-9223372036854775808"],
  [-0.25, "Float64", "-0.25"],
  [-Infinity, "Float64", "'-inf"],
  [86_400_000_000, "Datetime", "1970-01-02 00:00:00"],
  [-1_000_000, "Duration", "'-1s"],
])("for a spreadsheet, %o of type %s is written as %j", (value, type, written) => {
  expect(decode(csvRows(batchOf([type], [[value]]), "spreadsheet"))).toBe(`${written}\n`);
});

test("only a spreadsheet's header has a byte-order mark and is guarded", () => {
  expect(decode(csvHeader(["=a", "b,c"], "spreadsheet"))).toBe('\uFEFF\'=a,"b,c"\n');
  expect(decode(csvHeader(["=a", "b,c"], "plain"))).toBe('=a,"b,c"\n');
});
