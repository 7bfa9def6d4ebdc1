import { describe, expect, test } from "vitest";
import { executionOf } from "../../../src/exec/operators";
import { operatorOf } from "../../../src/plan/plan";
import { file, optimized, parse, problemOf, run } from "./support";

const START = 'c = pl.col\nt = pl.scan_csv("t.csv")\n';
const rowsOf = (code, columns, settings) => run(START + code, { "t.csv": file(columns) }, settings).rows;
const MAX = 2n ** 63n - 1n;

let state = 1;
const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
const many = (length, make) => Array.from({ length }, (_, row) => make(row));

describe("faults", () => {
  const columns = { "n:Int64": [1, MAX, -MAX - 1n], "s:String": ["1", "x", null] };

  test.each([
    ['t.select(c("n") + 1)', "overflow at 9223372036854775807 + 1 in column n"],
    ['t.select(c("n") * 2)', "overflow"],
    ['t.select(c("n") // -1)', "overflow"],
    ['t.select(c("n").abs())', "overflow at abs(-9223372036854775808)"],
    ['t.select(2 ** c("n").clip(0, 63))', "overflow"],
    ['t.head(2).select(c("n").sum())', "overflow at the sum 9223372036854775808"],
    ['t.select(c("n").cum_sum())', "overflow"],
    ['t.select(c("s").cast(pl.Int64))', 'cannot cast "x" to Int64 in column s'],
    ['t.select(c("s").str.to_date("%Y"))', 'cannot read "x" as a date by %Y in column s'],
    ['t.select(c("s").str.contains("[a"))', "is not a valid regular expression"],
    ['t.join(pl.concat([t, t]), on="s", validate="m:1")', 'the key "1" repeats in the right table'],
  ])("%s", (code, words) => {
    const problem = problemOf(() => rowsOf(code, columns, { batchRows: 2 }));
    expect(problem).toMatchObject({ kind: "value", node: parse(START + code).output });
    expect(problem.message).toContain(words);
  });

  test("only the final sum must fit", () => {
    for (const batchRows of [1, 2, 3]) expect(rowsOf('t.select(c("n").sum())', columns, { batchRows })).toEqual([[0]]);
  });

  test("a value that a condition rules out raises nothing", () => {
    expect(rowsOf('t.select(pl.when(c("s") != "x").then(c("s").cast(pl.Int64)))', columns)).toEqual([
      [1],
      [null],
      [null],
    ]);
  });

  test("a long chain of conditions before a failing value ends promptly", () => {
    const chain = many(80, (n) => `.when(c("n") == ${n}).then(0)`).join("");
    const code = `t.select(pl${chain}.otherwise(c("s").cast(pl.Int64)))`;
    const table = (length) => ({ "n:Int64": many(length, (row) => row), "s:String": many(length, () => "x") });
    expect(rowsOf(code, table(80)).flat()).toEqual(many(80, () => 0));
    expect(problemOf(() => rowsOf(code, table(81))).message).toContain('cannot cast "x"');
  });

  test("an absurd join is refused", () => {
    const problem = problemOf(() => rowsOf('t.join(t, on="n")', { "n:Int64": many(50_000, () => 1) }));
    expect(problem.message).toContain("2,500,000,000 rows");
  });
});

test.each([
  ['t.filter(c("n") > 1).with_columns(c("n") * 2)', "stream"],
  ['t.with_columns(c("n").cum_sum())', "blocking"],
  ['t.select(c("n").filter(c("n") > 1).sum() / pl.len())', "reduce"],
  ['t.group_by("n").agg(m=c("n").median())', "blocking"],
  ['t.sort("n").head(5)', "reduce"],
  ['t.join(t, on="n", how="left")', "probe"],
  ['t.join(t, on="n", how="full")', "blocking"],
])("%s runs as %s", (code, execution) => {
  expect(executionOf(operatorOf(optimized(START + code, { "t.csv": file({ "n:Int64": [] }) })))).toBe(execution);
});

describe("at sizes where other paths take over", () => {
  test("mostly new keys, merged in partitions, keep first-seen order", () => {
    const keys = many(120_000, () => `${below(3) ? "k" : "a longer key "}${below(300_000)}`);
    const counts = new Map();
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    for (const partitions of [0, 3]) {
      const rows = rowsOf('t.group_by("k").len()', { "k:String": keys }, { batchRows: 35_000, partitions });
      expect(rows.join("\n") === [...counts].join("\n")).toBe(true);
    }
  });

  test("a big sort moves every column with its row", () => {
    const length = 540_000;
    const keys = many(length, () => (below(50) ? below(100_000) / 100 : null));
    const rows = rowsOf('t.with_columns(s=pl.when(c("n") % 2 == 0).then(pl.lit("even"))).sort("x", descending=True)', {
      "x:Float64": keys,
      "n:Int64": many(length, (row) => row),
    });
    const follows = ([x, n], [before, earlier]) =>
      x === before ? n > earlier : before === null || (x !== null && x < before);
    expect(rows).toHaveLength(length);
    expect(
      rows.every(
        ([x, n, s], at) =>
          x === keys[n] && (s === "even") === (n % 2 === 0) && (at === 0 || follows(rows[at], rows[at - 1])),
      ),
    ).toBe(true);
  });

  test("text with long common starts sorts by its bytes", () => {
    const texts = many(
      3000,
      () => ["", "a", "a common start, é"][below(3)] + many(below(4), () => ["\0", "z", "～", "😀"][below(4)]).join(""),
    );
    const expected = texts.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    expect(rowsOf('t.sort("s")', { "s:String": texts }).flat()).toEqual(expected);
  });

  test.each([
    ["Float64", () => [NaN, Infinity, -Infinity, null][below(400)] ?? (below(2000) - 1000) / 7],
    ["Int64", () => (below(20) ? below(1000) * 2 ** 33 - 2 ** 40 : null)],
    ["Int64", () => 2n ** 60n + BigInt(below(300))],
  ])("top rows of %s are the start of the full sort", (type, make) => {
    const columns = { [`x:${type}`]: many(5000, make), "n:Int64": many(5000, (row) => row) };
    for (const flags of ["descending=True", "nulls_last=True", "descending=True, nulls_last=True"]) {
      const sorted = rowsOf(`t.sort("x", ${flags})`, columns);
      expect(rowsOf(`t.sort("x", ${flags}).head(40)`, columns, { batchRows: 900 })).toEqual(sorted.slice(0, 40));
    }
    const values = rowsOf('t.drop_nulls().sort("x").select("x")', columns).flat();
    expect(values.every((value, at) => at === 0 || Number.isNaN(value) || values[at - 1] <= value)).toBe(true);
  });

  test("extremes survive the thinning of candidates", () => {
    const values = many(100_000, () => below(1_000_000));
    const own = (group) => values.filter((_, row) => row % 2 === group);
    const expected = [0, 1].map((group) => [
      group,
      own(group).reduce((a, b) => Math.min(a, b)),
      own(group)[0],
      own(group).at(-1),
    ]);
    const code = 't.group_by(c("n") % 2).agg(c("v").min(), a=c("v").first(), b=c("v").last())';
    expect(
      rowsOf(code, { "n:Int64": many(values.length, (row) => row), "v:Int64": values }, { batchRows: 40_000 }),
    ).toEqual(expected);
  });
});

test.each(["nearest", "lower", "higher"])("a %s quantile is the value that a sort puts there", (interpolation) => {
  const round = { nearest: Math.round, lower: Math.floor, higher: Math.ceil }[interpolation];
  const makers = [
    () => below(1e6) / 8,
    () => below(3),
    (row) => row,
    (row) => Math.abs(row - 400),
    () => (below(3) ? below(90) : NaN),
  ];
  for (const make of makers) {
    const values = many(801, make);
    const sorted = Float64Array.from(values).sort();
    for (const share of [0, 0.333, 0.5, 0.9, 1])
      expect(
        rowsOf(`t.select(c("x").quantile(${share}, "${interpolation}"))`, { "x:Float64": [null, ...values] }),
      ).toEqual([[sorted[round(800 * share)]]]);
  }
});
