import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { groupRows } from "../../../src/exec/keys/groups";
import { hashRows } from "../../../src/exec/keys/words";
import { sortedRows } from "../../../src/exec/sort/order";
import { toDot } from "../../../src/plan/explain";
import { HEAP } from "../../../src/table/allocator";
import { columnFromValues } from "../../../src/table/build";
import { byteSize, listColumn, valuesOf } from "../../../src/table/column";
import { concatColumns } from "../../../src/table/concat";
import { constantColumn } from "../../../src/table/constant";
import { compact, take, takeOrNull } from "../../../src/table/take";
import { BOOLEAN, FLOAT64, INT64, listOf, parseTypeName, STRING, TIME, typeName } from "../../../src/table/types";
import { bind, file, optimized, problemOf, run } from "./support";

const LEAVES = [
  [INT64, fc.constantFrom(0, 1, -1, 255, 256, 2n ** 53n + 1n, -(2n ** 63n))],
  [FLOAT64, fc.constantFrom(0, 0.5, -0.5, -2, Infinity, -Infinity)],
  [STRING, fc.constantFrom("", "a", "a\0", "ab", "\0", "\x01", "a text of many bytes")],
  [BOOLEAN, fc.boolean()],
  [TIME, fc.constantFrom(0, 1, 86_399_999_999)],
];
const listsOf = ([type, value]) => [listOf(type), fc.array(fc.option(value), { maxLength: 3 })];
const typedLists = fc
  .constantFrom(...LEAVES.map(listsOf), ...LEAVES.map(listsOf).map(listsOf))
  .chain(([type, list]) => fc.tuple(fc.constant(type), fc.array(fc.option(list), { minLength: 1, maxLength: 20 })));

/** As an Arrow file may hold them: the offsets start past 0, and nulls span items. */
function loose(type, values) {
  const filler = values.find((value) => value !== null) ?? [];
  const padded = columnFromValues(type, [filler, ...values.map((value) => value ?? filler), filler]);
  return structuredClone(
    listColumn(padded.offsets.slice(1, -1), padded.items, columnFromValues(type, values).validity),
  );
}

function compare(a, b) {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (!Array.isArray(a)) return Number(a > b) - Number(a < b);
  const orders = a.slice(0, b.length).map((item, at) => compare(item, b[at]));
  return orders.find((order) => order !== 0) ?? a.length - b.length;
}

describe("a list column", () => {
  test("keeps its values when taken, stacked and compacted", () => {
    const property = fc.property(typedLists, fc.array(fc.integer({ min: -1, max: 99 })), ([type, values], picks) => {
      const column = loose(type, values);
      const rows = picks.map((pick) => (pick < 0 ? pick : pick % values.length));
      const present = rows.filter((row) => row >= 0);
      const taken = take(column, Int32Array.from(present));
      expect(valuesOf(taken)).toEqual(present.map((row) => values[row]));
      expect(valuesOf(takeOrNull(column, Int32Array.from(rows)))).toEqual(rows.map((row) => values[row] ?? null));
      expect(valuesOf(concatColumns(type, [column, taken, column]))).toEqual([
        ...values,
        ...valuesOf(taken),
        ...values,
      ]);
      expect(valuesOf(compact(column))).toEqual(values);
      expect(compact(column).items.length).toBe(values.flatMap((value) => value ?? []).length);
      expect(valuesOf(constantColumn(type, values[0], 2))).toEqual([values[0], values[0]]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("sorts and groups item by item, and hashes alike in any batch", () => {
    const property = fc.property(typedLists, ([type, values]) => {
      const column = loose(type, values);
      const order = sortedRows([{ column, descending: false, nullsLast: false }], values.length);
      expect([...order]).toEqual([...values.keys()].sort((a, b) => compare(values[a], values[b])));
      const { ids } = groupRows([column], values.length);
      const firstEqual = values.map((value) => values.findIndex((other) => compare(value, other) === 0));
      expect([...ids].map((id) => ids.indexOf(id))).toEqual(firstEqual);
      const alone = values.map((value) => hashRows([columnFromValues(type, [value])], 1, HEAP)[0]);
      expect([...hashRows([column], values.length, HEAP)]).toEqual(alone);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("counts its items in its size", () => {
    expect(byteSize(columnFromValues(listOf(INT64), [[1, 2, 3], []]))).toBe(3 * 4 + 3 * 8);
  });
});

test("a type's name reads back as the type, and nothing else does", () => {
  const type = listOf(listOf(TIME));
  expect(parseTypeName(typeName(type))).toEqual(type);
  const deep = `${"List(".repeat(50_000)}Int64${")".repeat(50_000)}`;
  for (const text of ["List", "List()", "List(Int64", "List(Int32)", deep]) expect(parseTypeName(text)).toBeUndefined();
});

const files = { "t.csv": file({ "id:Int64": [1, 2], "tags:String": ["1,2", ""], "note:String": ["5", "x"] }) };
const START = 'c = pl.col\nt = pl.scan_csv("t.csv").with_columns(l=c("tags").str.split(",", inclusive=True))\n';

describe("explode", () => {
  test("lets filters on other columns pass, and reads only what is needed", () => {
    const dot = toDot([optimized(`${START}t.explode("l").filter(c("id") > 0, c("l") != "2").select("id")`, files)]);
    expect(dot).toContain(String.raw`π 2/3;\nσ col(\"id\") > 0`);
    expect(dot).toContain(String.raw`FILTER BY col(\"l\") != \"2\"`);
    expect(dot).toContain('"EXPLODE [l], empty_as_null: false"');
  });

  test("shields a condition that can fail from the rows that it drops", () => {
    const { rows } = run(`${START}t.explode("l").filter(c("note").cast(pl.Int64) > 0).select("l")`, files);
    expect(rows).toEqual([["1,"], ["2"]]);
  });

  test("names the lists that differ in length", () => {
    const { message } = problemOf(() =>
      run(`${START}t.with_columns(m=c("note").str.split(",")).explode("l", "m")`, files),
    );
    expect(message).toContain('l is ["1,", "2"] and m is ["5"]');
  });

  test("stops on its node before it copies a long list for each of its items", () => {
    const long = { "t.csv": file({ "tags:String": [",".repeat(20_000)] }) };
    const problem = problemOf(() => run(`${START}t.with_columns(m="l").explode("l")`, long));
    expect(problem).toMatchObject({ kind: "query", node: "n4", message: expect.stringContaining("200 million items") });
  });
});

test.each([
  ['t.explode("tags")', "make lists of it first, with str.split"],
  ['t.select(c("l").explode())', "an explode step"],
  ['t.filter(c("l") > c("l"))', "cannot order lists (List(String))"],
  ['t.filter(c("l").is_in(["1"]))', "needs single values, not lists"],
  ['t.select(c("l").replace("1", "2"))', "needs single values, not lists"],
  ['t.select(c("l").str.len_chars())', "with an explode step"],
  ['t.select(c("l") + c("l"))', "cannot add lists"],
  ['t.select(pl.concat_str("l", "id"))', "cannot join lists"],
  ['t.select(c("tags").cast(pl.List(pl.String)))', "str.split"],
  ['t.select(c("l").cast(pl.List))', "as in pl.List(pl.String)"],
  ['t.join(t, left_on="l", right_on="tags")', "the join keys differ in type"],
  ['t.select(pl.lit([1, "a"]))', "must have one type"],
  ["a = []\na.append(a)\nt.select(pl.lit(a))", "nested 32 deep"],
  ["a = [1]\nfor _ in range(30):\n    a = [a, a]\nt.select(pl.lit(a))", "too large"],
  ['t.select(c("tags").str.to_time("%H:%M%z"))', "has no zone"],
  ['pl.scan_csv("t.csv", schema_overrides={"tags": pl.List(pl.String)})', "str.split"],
])("%s is refused before any row is read", (code, message) => {
  expect(problemOf(() => bind(START + code, files)).message).toContain(message);
});
