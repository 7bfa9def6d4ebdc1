import { expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { openBlob } from "../../../src/io/blob";
import { Rows } from "../../../src/runtime/rows";
import { PoolWorker } from "../../../src/runtime/worker/pool-worker";
import { constantColumn } from "../../../src/table/constant";
import { STRING } from "../../../src/table/types";
import { runQuery, spawnInProcess, startEngine } from "../../support/engine";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const csv = (header: string, count: number, row: (i: number) => string) =>
  `${header}\n${range(count).map(row).join("\n")}\n`;

const FILES = {
  "t.csv": csv("n,k,c,s", 2000, (i) => `${i},${i % 4},c${i % 300},a-b-${i}`),
  "long.csv": csv("c0", 5000, String),
  "wide.csv": csv(
    range(400)
      .map((i) => `c${i}`)
      .join(),
    1,
    () => range(400).join(),
  ),
};
const MEGABYTE = { memoryBytes: 2 ** 20 };

function queryOf(code: string) {
  const parsed = parseProgram(`t = pl.scan_csv("t.csv")\n${code}`);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

const columns = (expr: string) =>
  range(300)
    .map((i) => `x${i}=${expr.replace("#", String(i))}`)
    .join();
const GROWN = 'pl.col("s").str.replace_all("-", "-" * 1000)';

test.each([
  ['t.join(t, on="k").select(pl.len(), pl.sum("n_right"))', [[1_000_000, 500 * 1_999_000]]],
  [
    't.join(t, on="k").head(2).select("n", "n_right")',
    [
      [0, 0],
      [0, 4],
    ],
  ],
  ['t.join(t, on="k").filter(pl.col("n") + 1992 == pl.col("n_right")).select("n")', range(8).map((i) => [i])],
  ['t.select(pl.col("s").str.zfill(5000)).select(pl.col("s").str.len_bytes().sum())', [[10_000_000]]],
  [`t.select(${GROWN}.str.split("-")).explode("s").select(pl.len())`, [[2000 * 2001]]],
  ['t.select(pl.when(pl.col("n") < 0).then(pl.col("s").str.zfill(5000000)).count())', [[0]]],
  ['pl.concat([t] * 100).select(pl.sum("n"))', [[199_900_000]]],
])("what passes through a step that multiplies is streamed: %s", async (code, rows) => {
  const { tables, problem } = await runQuery(queryOf(code), FILES, MEGABYTE);
  expect(problem).toBeNull();
  expect(tables[0].rows).toEqual(rows);
});

test.each([
  ["pivot", 't.collect().pivot("c", index="n", values="k", aggregate_function="sum")'],
  ["pivot", 't.collect().pivot("c", index="n", values="s").head(1)'],
  [
    "unpivot",
    'pl.concat([pl.scan_csv("wide.csv")] * 20).unpivot([f"c{i}" for i in range(200)], index=[f"c{i}" for i in range(200, 400)])',
  ],
  ["join", 't.join(t, on="k").with_columns(m=pl.col("n") + 1)'],
  ["join", 't.join(t, on="k", how="full")'],
  ["join", 't.join(t, on="k", how="right").select(pl.len())'],
  ["join", 't.join(t, how="cross")'],
  ["explode", 't.with_columns(l=pl.lit("x" * 500).str.split("")).explode("l")'],
  ["withColumns", 't.with_columns(pl.col("s").str.zfill(5000))'],
  ["withColumns", 't.with_columns(pl.col("s").str.zfill(1_000_000_000))'],
  ["withColumns", `t.with_columns(${GROWN}.str.replace_all("-", "-" * 1000))`],
  ["withColumns", `t.with_columns(${GROWN}.str.replace_all("[-+]", "-" * 1000))`],
  ["withColumns", `t.with_columns(${columns('pl.col("n") + #')})`],
  ["withColumns", `t.with_columns(${columns('pl.col("n").shift(#)')})`],
  ["withColumns", 't.with_columns(pl.concat_str(pl.col("s").str.join(""), "s"))'],
  ["groupBy", `t.group_by("n").agg(${columns('(pl.col("k") + #).sum()')})`],
  ["groupBy", 't.join(t, on="k").group_by("n", "n_right").len()'],
  ["unique", 't.join(t, on="k").unique()'],
  ["sort", 'pl.concat([t] * 100).sort("n")'],
  ["concat", 't = t.sort("n").head(3)\nfor i in range(14):\n    t = pl.concat([t, t])\nt'],
  ["scan", 'pl.scan_csv(["wide.csv", "long.csv"])'],
])("a %s that cannot fit stops on its node (%#)", async (kind, code) => {
  const query = queryOf(code);
  const { problem } = await runQuery(query, FILES, MEGABYTE);
  expect(problem).toMatchObject({ kind: "memory", message: expect.stringContaining("past the memory budget") });
  expect(query.nodes.find(({ id }) => id === problem?.node)?.step.kind).toBe(kind);
});

test.each([
  't.head(200).collect().pivot("c", index="n", values="k", aggregate_function="sum")',
  't.head(200).collect().pivot("c", index="k", values="s", aggregate_function="last")',
  't.head(150).join(t.head(150), on="k", how="left").with_columns(pl.col("s").str.zfill(20))',
  't.with_columns(pl.col("s").str.zfill(200).str.split("-")).explode("s")',
])("a tight budget changes no row: %s", async (code) => {
  const [tight, roomy] = await Promise.all([MEGABYTE, {}].map((settings) => runQuery(queryOf(code), FILES, settings)));
  expect(tight.problem).toBeNull();
  expect(tight.tables).toEqual(roomy.tables);
});

test("a multiplied result that is past the budget is read again, a stretch at a time", async () => {
  const query = queryOf('t.join(t.head(160), on="k").select("n", "n_right")');
  const { tables } = await runQuery(query, FILES, { ...MEGABYTE, chunkBytes: 4000 });
  expect(tables[0].rows).toEqual(range(2000).flatMap((n) => range(40).map((i) => [n, (n % 4) + 4 * i])));
});

test("tasks that each fit are stopped while they run, once they pass the budget together", async () => {
  const files = Object.fromEntries(range(4).map((i) => [`p${i}.csv`, FILES["t.csv"]]));
  const ended: boolean[] = [];
  class Watched extends PoolWorker {
    override async scan(...call: Parameters<PoolWorker["scan"]>) {
      const outcome = await super.scan(...call);
      if (call[1].pipeline.steps.length > 0) ended.push(outcome.ok);
      return outcome;
    }
  }
  const spawn = () => spawnInProcess(new Watched(openBlob));
  const { engine } = await startEngine({ ...FILES, ...files }, { spawn, workers: 4, memoryBytes: 2 ** 28 });
  const outcome = await engine.run(queryOf('pl.scan_csv("p*.csv").select(pl.col("s").str.zfill(120000)).reverse()'));
  engine.close();
  expect(outcome).toMatchObject({ parts: [{ result: { problem: { kind: "memory" } } }] });
  expect(ended).not.toContain(true);
});

test("rows that share a long text reach a writer a few at a time", async () => {
  const rows = new Rows(
    [{ name: "s", type: STRING }],
    [{ length: 5000, columns: [constantColumn(STRING, "x".repeat(100_000), 5000)] }],
  );
  const lengths = [];
  for await (const { length } of rows.stream(1_000_000)) lengths.push(length);
  expect(lengths.reduce((sum, length) => sum + length)).toBe(5000);
  expect(Math.max(...lengths) * 100_000).toBeLessThanOrEqual(32 * 2 ** 20);
});
