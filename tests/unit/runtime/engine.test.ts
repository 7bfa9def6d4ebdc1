import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { answerOf } from "../../../src/runtime/engine";
import { openBlob, PoolWorker } from "../../../src/runtime/host";
import { runQuery, spawnInProcess, startEngine } from "../../support/engine";

function queryOf(code: string) {
  const parsed = parseProgram(code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

const SCAN = 'pl.scan_csv("s*.csv")';
const LOOKUP = { "keys.csv": "k,name\na,first\nb,second\nb,again\n" };
const salesOf = (rows: number, from = 0) =>
  `k,n,x,note\n${Array.from({ length: rows }, (_, i) => `${"abc"[(i * 7) % 3]},${from + i},${(i % 9) / 4},${i % 4 ? "" : '"1,2,3\n4,""5"""'}\n`).join("")}`;

const QUERIES = [
  SCAN,
  `${SCAN}.filter(pl.col("x") > 1).select("n", y=pl.col("x") * 2).head(7)`,
  `${SCAN}.group_by("k", "note").agg(pl.len(), pl.sum("n"), pl.mean("x"), a=pl.first("n"), z=pl.last("n"))`,
  `${SCAN}.group_by("k").agg(pl.median("x"))`,
  `${SCAN}.sort("x", descending=True).head(9)`,
  `${SCAN}.sort("k").with_columns(pl.col("n").cum_sum()).tail(5)`,
  `${SCAN}.unique("x", keep="first")`,
  `${SCAN}.join(pl.scan_csv("keys.csv"), on="k", how="left").slice(3, 20)`,
  `${SCAN}.collect().pivot("k", index="x", values="n", aggregate_function="sum")`,
  `pl.concat([${SCAN}, ${SCAN}.head(3)]).group_by("n").len()`,
  'pl.collect_all([pl.scan_csv(f).group_by("k").len() for f in glob.glob("s*.csv")])',
];

test.each(QUERIES)("chunk size, range size and worker count do not change %s", async (code) => {
  const cutting = fc.record({
    chunkBytes: fc.integer({ min: 3, max: 90 }),
    rangeBytes: fc.integer({ min: 5, max: 400 }),
    workers: fc.integer({ min: 1, max: 4 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 40 }), fc.nat(40), cutting, async (first, second, settings) => {
      const files = { "s1.csv": salesOf(first), "s2.csv": salesOf(second, 100), ...LOOKUP };
      const whole = await runQuery(queryOf(code), files, { workers: 1 });
      expect(whole.problem).toBeNull();
      expect((await runQuery(queryOf(code), files, settings)).tables).toEqual(whole.tables);
    }),
    { seed: 6, numRuns: 15 },
  );
});

test("many groups, merged in partitions, keep their first-seen order", async () => {
  const { tables } = await runQuery(
    queryOf(`${SCAN}.group_by("n").len()`),
    { "s1.csv": salesOf(50_000, 10), "s2.csv": salesOf(12) },
    { workers: 3 },
  );
  expect(tables[0].rows).toHaveLength(50_010);
  expect([tables[0].rows[0], tables[0].rows[2], tables[0].rows.at(-1)]).toEqual([
    [10, 2],
    [12, 1],
    [9, 1],
  ]);
});

test("a step that is wrong for the first rows' type runs once the column widens", async () => {
  const { tables } = await runQuery(queryOf(`${SCAN}.filter(pl.col("v") == "soon")`), {
    "s.csv": `v\n${"1\n".repeat(999)}soon\n`,
  });
  expect(tables[0].rows).toEqual([["soon"]]);
});

test("per file, a bad file fails alone", async () => {
  const code = 'pl.collect_all([pl.scan_csv(f).select(pl.sum("v")) for f in glob.glob("*.csv")])';
  const { tables } = await runQuery(queryOf(code), {
    "a.csv": "k,v\nx,1\n",
    "b.csv": "k,v\nx,1\ny,2,3\n",
    "c.csv": "k,w\nx,1\n",
    "d.csv": "k,v\n",
  });
  expect(tables.map(({ rows, problem }) => problem?.kind ?? rows)).toEqual([[[1]], "file", "query", [[0]]]);
});

test("editing a step does not read the files again", async () => {
  const open = vi.fn(openBlob);
  const { engine } = await startEngine(
    { "s.csv": salesOf(60_000) },
    { spawn: () => spawnInProcess(new PoolWorker(open)) },
  );
  const count = async (least: number) =>
    answerOf((await engine.run(queryOf(`${SCAN}.filter(pl.col("n") >= ${least}).select(pl.len())`))).parts[0], 1).rows;
  expect(await count(10)).toEqual([[59_990]]);
  open.mockClear();
  expect(await count(20)).toEqual([[59_980]]);
  expect(open).not.toHaveBeenCalled();
  engine.close();
});

test("an edit cancels the run before it, which is never shown as done", async () => {
  const { engine } = await startEngine({ "s.csv": salesOf(60_000) }, { previews: true });
  const runs = [];
  engine.listen((event) => event.kind === "run" && runs.push(event.run));
  for (const revision of [1, 2, 3]) {
    const query = queryOf(`${SCAN}.filter(pl.col("n") < ${revision})`);
    engine.show(revision, query, query.output);
    await Promise.resolve();
  }
  await vi.waitFor(() => expect(runs.at(-1)?.state).toBe("done"), { timeout: 30_000 });
  expect(
    runs.filter(({ state }) => state === "done").map(({ revision, tables }) => [revision, tables[0].rowCount]),
  ).toEqual([[3, 3]]);
  expect(engine.window(runs.at(-1).tables[0].id, { rowStart: 2, rowEnd: 9, columnStart: 1, columnEnd: 2 })).toEqual([
    [2],
  ]);
  engine.close();
});

function dyingWorkers(deaths: number) {
  let left = deaths;
  return () => {
    let die;
    const worker = new PoolWorker(openBlob);
    const scan = worker.scan.bind(worker);
    worker.scan = (...args) => (left-- > 0 ? new Promise(() => die("out of memory")) : scan(...args));
    return { ...spawnInProcess(worker), onDeath: (listener) => (die = listener) };
  };
}

test("a worker that dies is replaced, and its task is tried once more", async () => {
  const run = (deaths: number) =>
    runQuery(queryOf(`${SCAN}.select(pl.len())`), { "s.csv": salesOf(5) }, { spawn: dyingWorkers(deaths) });
  expect((await run(1)).tables[0].rows).toEqual([[5]]);
  expect((await run(2)).problem.message).toContain("stopped twice");
});
