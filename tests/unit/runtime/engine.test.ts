import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { openBlob } from "../../../src/io/blob";
import { PoolWorker } from "../../../src/runtime/worker/pool-worker";
import { runQuery, spawnInProcess, startEngine } from "../../support/engine";
import { memorySpill } from "../../support/spill";

function queryOf(code: string) {
  const parsed = parseProgram(code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

const SCAN = 'pl.scan_csv("s*.csv")';
const PATIENCE = { timeout: 30_000 };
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
    splitBytes: fc.integer({ min: 5, max: 400 }),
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

/** The same rows from a grouping in parts as from one that has all its rows at once, which a median forces. */
async function expectSameAsWhole(grouping: (aggregates: string) => string, aggregates: string, rest: string) {
  const rows = (count, from) =>
    Array.from({ length: count }, (_, i) => {
      const n = from + i;
      return `${n % 1001 ? `${n % 5 ? "k" : "a longer key "}${n % 41_000}` : ""},${n % 13 ? n % 7 : ""},${n % 3 > 0},t${n % 4}\n`;
    }).join("");
  const files = { "s1.csv": `k,x,b,t\n${rows(45_000, 0)}`, "s2.csv": `k,x,b,t\n${rows(50_000, 7)}` };
  const inParts = await runQuery(queryOf(grouping(aggregates) + rest), files, { workers: 3, chunkBytes: 30_000 });
  const forced = `${grouping(`${aggregates}, whole=pl.median("x")`)}.with_columns(pl.col("whole").cum_sum())`;
  const whole = await runQuery(
    queryOf(`${forced}.filter(pl.col("whole").is_null() | (pl.col("whole") >= 0)).drop("whole")${rest}`),
    files,
  );
  expect(inParts.tables[0].rows.length).toBeGreaterThan(0);
  expect(JSON.stringify(inParts.tables)).toBe(JSON.stringify(whole.tables));
}

test("mostly new keys, left to the merge, give every aggregate its value", async () => {
  const x = 'pl.col("x")';
  await expectSameAsWhole(
    (aggregates) =>
      `${SCAN}.filter(pl.col("t") != "t9", pl.col("x").fill_null(0) != 6).group_by("k", "b").agg(${aggregates})`,
    `pl.len(), s=(${x} * 0.5).sum(), w=${x}.sum(), m=${x}.mean(), f=(${x} / 2).filter(pl.col("b")).sum(), a=pl.first("t"), z=(${x} * 1.5).last(), y=pl.col("b").any()`,
    "",
  );
});

test("a top-k over many groups breaks ties by first-seen order", async () => {
  await expectSameAsWhole(
    (aggregates) => `${SCAN}.group_by("k").agg(${aggregates})`,
    'pl.sum("x")',
    '.sort("x", descending=True).head(25)',
  );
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
    (await engine.ask(1, queryOf(`${SCAN}.filter(pl.col("n") >= ${least}).select(pl.len())`), 1))[0].rows;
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
  await vi.waitFor(() => expect(runs.at(-1)?.state).toBe("done"), PATIENCE);
  expect(
    runs.filter(({ state }) => state === "done").map(({ revision, tables }) => [revision, tables[0].rowCount]),
  ).toEqual([[3, 3]]);
  expect(
    await engine.window(runs.at(-1).tables[0].id, { rowStart: 2, rowEnd: 9, columnStart: 1, columnEnd: 2 }),
  ).toEqual([[2]]);
  engine.close();
});

function dyingWorkers(deaths: number, method = "scan") {
  let left = deaths;
  return () => {
    let die;
    const worker = new PoolWorker(openBlob);
    const perform = worker[method].bind(worker);
    worker[method] = (...args) => (left-- > 0 ? new Promise(() => die("out of memory")) : perform(...args));
    return { ...spawnInProcess(worker), onDeath: (listener) => (die = listener) };
  };
}

test("a worker that dies is replaced, and its task is tried once more", async () => {
  const run = (deaths: number) =>
    runQuery(queryOf(`${SCAN}.select(pl.len())`), { "s.csv": salesOf(5) }, { spawn: dyingWorkers(deaths) });
  expect((await run(1)).tables[0].rows).toEqual([[5]]);
  expect((await run(2)).problem.message).toContain("stopped twice");
});

test("a worker that dies holding the only copy of some groups has the plan run again", async () => {
  const settings = { spawn: dyingWorkers(1, "compute") };
  const { tables } = await runQuery(
    queryOf(`${SCAN}.group_by("n").len().select(pl.len())`),
    { "s.csv": salesOf(60_000) },
    settings,
  );
  expect(tables[0].rows).toEqual([[60_000]]);
});

const TIGHT = { memoryBytes: 40_000, chunkBytes: 2000, splitBytes: 30_000 };

test.each([
  SCAN,
  `${SCAN}.filter(pl.col("x") > 0.5)`,
  `${SCAN}.tail(3)`,
  `${SCAN}.join(pl.scan_csv("keys.csv"), on="k")`,
])("a result past the memory budget is read on demand, with the same rows: %s", async (code) => {
  const files = { "s1.csv": salesOf(4000), "s2.csv": gzipSync(salesOf(3000)), ...LOOKUP };
  expect((await runQuery(queryOf(code), files, TIGHT)).tables).toEqual((await runQuery(queryOf(code), files)).tables);
});

test.each([
  [`${SCAN}.sort("x")`, "This sort"],
  [`${SCAN}.group_by("n").len()`, "This grouping"],
  [`pl.scan_csv("keys.csv").join(${SCAN}, on="k")`, "This join"],
  [`${SCAN}.head(300).join(${SCAN}.head(200), how="cross")`, "60,000 rows"],
])("%s stops at the memory budget, on its own node", async (code, words) => {
  const query = queryOf(code);
  const { problem } = await runQuery(query, { "s.csv": salesOf(4000), ...LOOKUP }, TIGHT);
  expect(problem).toMatchObject({ kind: "memory", node: query.output, message: expect.stringContaining(words) });
});

test("a grouping whose partials pass the budget, but whose groups do not, gives them all", async () => {
  const files = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`s${i + 10}.csv`, salesOf(200, 400 - i * 7)]));
  const query = queryOf(`${SCAN}.group_by("n").agg(pl.len(), pl.mean("x"), pl.first("k"), z=pl.last("note"))`);
  const [tight, roomy] = await Promise.all([
    runQuery(query, files, { memoryBytes: 90_000, ...memorySpill() }),
    runQuery(query, files),
  ]);
  expect(tight.problem).toBeNull();
  expect(tight.tables).toEqual(roomy.tables);
});

test("each plan node carries the rows that really passed through it", async () => {
  const { engine } = await startEngine({ "s1.csv": salesOf(30), "s2.csv": salesOf(10) });
  const query = queryOf(`${SCAN}.filter(pl.col("n") < 6).group_by("k").len()`);
  const inspect = async (revision, options) => {
    engine.show(revision, query, query.output, options);
    await vi.waitFor(() => expect(engine.inspect()?.parts[0].rows).toBe(3));
    return [...engine.inspect().plans[0].costs].map(
      ([plan, cost]) => `${plan.operation.kind} ${cost.rowsIn}>${cost.rowsOut}`,
    );
  };
  expect(await inspect(1, {})).toEqual(["scan 40>12", "aggregate 12>3"]);
  expect(await inspect(2, { disabledRules: ["predicatePushdown"] })).toEqual(
    expect.arrayContaining(["scan 40>40", "filter 40>12"]),
  );
  expect(engine.inspect().spans.map(({ kind }) => kind)).toEqual(["cache", "cache", "merge"]);
  engine.close();
});

test("groups that a top-k drops early still count as its input", async () => {
  const { engine } = await startEngine({ "s1.csv": salesOf(40_000) });
  const query = queryOf(`${SCAN}.group_by("n").agg(pl.sum("x")).top_k(3, by="x")`);
  engine.show(1, query, query.output);
  await vi.waitFor(() => expect(engine.inspect()?.parts[0].rows).toBe(3), 20_000);
  expect(
    [...engine.inspect().plans[0].costs].map(([plan, cost]) => `${plan.operation.kind} ${cost.rowsIn}>${cost.rowsOut}`),
  ).toEqual(["scan 40000>40000", "aggregate 40000>40000", "sort 40000>3"]);
  engine.close();
});
