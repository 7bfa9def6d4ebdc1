import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { runQuery, startEngine } from "../../support/engine";
import { memorySpill } from "../../support/spill";
import { rounded } from "../exec/support";

const START = `c = pl.col
t = pl.scan_csv("t*.csv", try_parse_dates=True)
u = pl.scan_csv("u.csv")
few = pl.scan_csv("few.csv")
`;

function queryOf(code: string) {
  const parsed = parseProgram(START + code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

/** `skew` is the share of the rows of `t` that have one key. */
function filesOf(rows: number, skew: number, seed: number) {
  let state = seed;
  const below = (limit: number) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const orNull = (value: string | number) => (below(9) ? value : "");
  const name = (key: number) => (key % 3 ? `k${key}` : `a longer key é ${key}`);
  const csv = (header: string, count: number, row: (index: number) => unknown[]) =>
    `${header}\n${Array.from({ length: count }, (_, index) => `${row(index).join()}\n`).join("")}`;
  const facts = (first: number) =>
    csv("n,k,s,g,x,b,w", rows / 2, (index) => {
      const key = below(100) < 100 * skew ? 7 : below(rows / 3);
      const x = index === 0 ? 0.5 : orNull(below(40) ? (below(200) - 100) / 4 : "NaN");
      const w = below(30) ? below(5) : 2n ** 53n + BigInt(below(3));
      return [first + index, orNull(key), orNull(name(key)), "abc"[below(3)], x, orNull(String(below(2) > 0)), w];
    });
  return {
    "t1.csv": facts(0),
    "t2.csv": facts(rows),
    "u.csv": csv("k,s,m", rows / 2, (index) => [orNull(below(rows / 2)), orNull(name(below(rows / 2))), index]),
    "few.csv": csv("k,label", 8, (index) => [index && below(12), `l${below(3)}`]),
  };
}

const QUERIES = [
  't.group_by("s", "b", "w").agg(pl.len(), c("x").max(), c("k").min(), c("n").mean(), a=pl.first("g"), z=pl.last("n"))',
  't.group_by("k").agg(c("x").median(), c("g").n_unique(), q=c("n").quantile(0.3), j=c("g").str.join())',
  't.group_by(c("s").str.split(" ")).agg(c("n").sum()).explode("s")',
  't.group_by("s").agg(c("n").count()).top_k(7, by="n")',
  't.group_by("k", "g").len().select(pl.len(), m=c("len").max())',
  't.unique(["s", "g"], keep="first")',
  't.unique("k", keep="last")',
  'pl.LazyFrame({"k": [7, 1, 7]}).join(t, on="k").reverse()',
  't.unique(["x", "g"], keep="none")',
  't.with_columns(r=c("x").rank("dense").over("k"), p=c("n").shift().over("g", "k", order_by="x"))',
  't.filter(c("n") == c("n").max().over("s")).select("n", z=c("n").cum_sum().over("k"))',
  't.sort("s", "x", descending=[True, False])',
  't.sort("g", "b", nulls_last=True).with_row_index().filter(c("n") % 3 == 0)',
  't.sort("x", descending=True).slice(20, 90)',
  't.sort("w", c("s").str.split("k"))',
  ...["inner", "left", "right", "full", "semi", "anti"].map((how) => `t.join(u, on="k", how="${how}")`),
  't.join(u, on=["s"], how="full", coalesce=True).group_by("g").agg(pl.first("m"), pl.len())',
  'u.join(t.unique("s", keep="first"), on="s", how="left", nulls_equal=True, validate="m:1")',
  ...["inner", "left", "semi", "anti"].map((how) => `few.join(t, on="k", how="${how}")`),
  'few.join(t, on="k").filter(c("n") != c("k")).group_by("label").agg(pl.len(), c("n").sum())',
  'few.join(t, on="k").group_by("g").agg(pl.len())',
  'few.join(t, on="k").group_by("label").agg(pl.last("n"))',
  'few.join(t, on="k").select(pl.sum("n"), pl.n_unique("label"))',
  't.join(u.drop("k"), on="s", how="left").join(few.filter(c("label") == "l1"), on="k")',
  't.drop("k").join(u, on="s").join(few.filter(c("label") == "l1"), on="k", how="semi")',
  'few.join(t.sort("x").join(u.drop("k"), on="s"), on="k", how="left")',
  'o = t.sort("x", "k")\npl.concat([o, o.filter(c("b"))]).tail(400)',
  't.collect().pivot("g", index="k", values="n", aggregate_function="median")',
];

const rowsIn = ({ tables }) =>
  JSON.stringify(rounded(tables[0].rows), (_, cell) => (typeof cell === "object" ? cell : String(cell)));

test.each(QUERIES)("budget, partition count, worker count and skew do not change %s", async (code) => {
  const settings = fc.record({
    workers: fc.integer({ min: 1, max: 4 }),
    partitions: fc.option(fc.integer({ min: 1, max: 9 }), { nil: undefined, freq: 5 }),
    memoryBytes: fc.constantFrom(2 ** 30, 60_000, 24_000, 4000),
    chunkBytes: fc.integer({ min: 200, max: 900 }),
    splitBytes: fc.integer({ min: 900, max: 1800 }),
  });
  const data = [fc.constantFrom(60, 600), fc.constantFrom(0, 0.2, 0.9), fc.integer({ min: 1, max: 1e9 })] as const;
  const property = fc.asyncProperty(...data, settings, async (rows, skew, seed, setting) => {
    const files = filesOf(rows, skew, seed);
    const { spill, disk } = memorySpill();
    const whole = await runQuery(queryOf(code), files, { workers: 1 });
    const cut = await runQuery(queryOf(code), files, { ...setting, limitBytes: 2 ** 30, spill });
    expect([whole.problem, cut.problem]).toEqual([null, null]);
    expect(rowsIn(cut)).toBe(rowsIn(whole));
    expect(disk.open.size).toBe(0);
  });
  await fc.assert(property, {
    seed: code.length,
    numRuns: Number(process.env.FLOE_PROPERTY_RUNS ?? 4),
    endOnFailure: true,
  });
});

const TINY = { memoryBytes: 6000, chunkBytes: 200, splitBytes: 400 };

test.each([
  't.sort("s", "x")',
  't.group_by("n", "s").agg(pl.len(), c("x").max())',
  't.drop_nulls("s").join(u, on="s")',
  't.with_columns(r=c("x").rank().over(c("n") % 50))',
])("a budget of a few kB spills, and gives the same rows: %s", async (code) => {
  const files = filesOf(600, 0, 5);
  const { spill, disk } = memorySpill();
  const cut = await runQuery(queryOf(code), files, { ...TINY, spill });
  expect(cut.problem).toBeNull();
  expect(rowsIn(cut)).toBe(rowsIn(await runQuery(queryOf(code), files)));
  expect(disk.written).toBeGreaterThan(TINY.memoryBytes);
});

test("a join takes a key with more left rows than the budget holds", async () => {
  const [query, files] = [queryOf('t.join(u.unique("k", keep="first"), on="k", how="left")'), filesOf(1200, 0.9, 5)];
  const cut = await runQuery(query, files, { ...TINY, memoryBytes: 16_000, ...memorySpill() });
  expect(cut.problem).toBeNull();
  expect(rowsIn(cut)).toBe(rowsIn(await runQuery(query, files)));
});

test.each([
  ["a full disk", 't.sort("x")', 9000, "No space left on device"],
  [
    "one group that is past the budget",
    't.group_by("g").agg(c("x").median(), c("s").n_unique())',
    Infinity,
    "This grouping",
  ],
])("%s is an error on the node, and leaves no file", async (_, code, capacity, words) => {
  const { spill, disk } = memorySpill(capacity);
  const { engine } = await startEngine(filesOf(1200, 0, 5), { ...TINY, spill });
  const query = queryOf(code);
  const problem = { kind: "memory", node: query.output, message: expect.stringContaining(words) };
  expect(await engine.run(query)).toMatchObject({ parts: [{ result: { problem } }] });
  expect([disk.written > 0, disk.open.size]).toEqual([true, 0]);
  engine.close();
});

test("a finished run and a cancelled one leave no file", async () => {
  const { spill, disk } = memorySpill();
  const controller = new AbortController();
  const opened = vi.fn(spill);
  const { engine } = await startEngine(filesOf(600, 0, 5), { ...TINY, spill: opened });
  await engine.run(queryOf('t.sort("x").select(pl.first("n"))'));
  expect([disk.written > 0, disk.open.size]).toEqual([true, 0]);
  opened.mockImplementation(() => spill().finally(() => setImmediate(() => controller.abort())));
  await expect(engine.run(queryOf('t.sort("s")'), controller.signal)).rejects.toThrow();
  expect(disk.open.size).toBe(0);
  engine.close();
});

test("without scratch files, a step still has its whole budget", async () => {
  const spill = () => Promise.reject(new Error("Storage is not allowed here."));
  const run = (memoryBytes: number) =>
    runQuery(queryOf('t.select("n").sort("n")'), filesOf(600, 0, 5), { ...TINY, memoryBytes, spill });
  expect((await run(7000)).tables[0].rowCount).toBe(600);
  expect((await run(3000)).problem.message).toContain("This sort");
});

test.each([
  ['few.join(t, on="k").group_by("label").len()', ["sides swapped", "to restore the order"]],
  ['few.join(t, on="k")', ["filter by the build side's keys"]],
  ['t.join(u.drop("k"), on="s").join(few.filter(c("label") == "l1"), on="k")', ["filter by the build side's keys"]],
  ['t.sort("x")', ["3 partitions by range"]],
])("the physical plan of %s says how it runs", async (code, words) => {
  const { engine } = await startEngine(filesOf(600, 0, 5), { partitions: 3 });
  const { inspection } = await engine.explain(queryOf(code), {});
  engine.close();
  for (const phrase of words) expect(inspection.plans[0].physical.map(({ method }) => method).join()).toContain(phrase);
});
