import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import type { RunState } from "../../../src/runtime/protocol";
import { runQuery, startEngine } from "../../support/engine";
import { memorySpill } from "../../support/spill";

const ROWS = 3000;
const CSV = `n,k,s\n${Array.from({ length: ROWS }, (_, n) => `${n},${n % 10 ? 7 : n},"a-${(n * 7919) % 1009}\n,"\n`).join("")}`;
const FILES = { "t.csv": CSV, "t.csv.gz": gzipSync(CSV) };
const SMALL = { memoryBytes: 30_000, chunkBytes: 1000, splitBytes: 9000 };

function queryOf(code: string) {
  const parsed = parseProgram(`c = pl.col\nt = pl.scan_csv("t.csv")\nz = pl.scan_csv("t.csv.gz")\n${code}`);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

test.each([
  'z.sort("s")',
  'z.group_by("n", "s").agg(pl.first("k"), pl.len())',
  'z.group_by("k").agg(pl.first("s"), pl.sum("n"), last=pl.last("n"))',
  'z.select(pl.first("s"), pl.sum("n"), last=pl.last("n"))',
  'z.unique("s", keep="last")',
  'z.unique("s", keep="none")',
  'z.sort("s").head(20)',
  'z.join(t, on="n", how="full")',
  't.sort("s").head(1500).with_columns(c("s").str.split("")).explode("s")',
])("a task that gives more than the budget hands its rows over as it goes: %s", async (code) => {
  const cut = await runQuery(queryOf(code), FILES, { ...SMALL, ...memorySpill() });
  expect(cut.problem).toBeNull();
  expect(cut.tables).toEqual((await runQuery(queryOf(code), FILES)).tables);
});

test("a join that multiplies without end is stopped before it fills the disk", async () => {
  const { spill, disk } = memorySpill();
  const query = queryOf('t.join(t.select("k").head(500), on="k").sort("s")');
  const { problem } = await runQuery(query, FILES, { ...SMALL, spill });
  expect(problem?.message).toContain("This join");
  expect(disk.written).toBeLessThan(20 * SMALL.memoryBytes);
});

test("a disk that fills up under a running task is an error on the node", async () => {
  const query = queryOf('z.sort("s")');
  const { problem } = await runQuery(query, FILES, { ...SMALL, ...memorySpill(9000) });
  expect(problem).toMatchObject({ kind: "memory", node: query.output, message: expect.stringContaining("No space") });
});

test.each([
  't.group_by("k").agg(c("n").median(), c("s").n_unique())',
  't.with_columns(r=c("s").rank().over("k"))',
  't.with_columns(r=c("n").cum_sum())',
  't.head(2).join(t, on="k", how="full")',
])("rows that cannot be divided pass the budget, and the host is told: %s", async (code) => {
  const [query, onOverBudget] = [queryOf(code), vi.fn()];
  const cut = await runQuery(query, FILES, { ...SMALL, ...memorySpill(), limitBytes: 2 ** 20, onOverBudget });
  expect(cut.tables).toEqual((await runQuery(query, FILES)).tables);
  expect(new Set(onOverBudget.mock.calls.flat())).toEqual(new Set([query.output]));
});

test("a result's files stay while it is shown or downloaded, and no longer", async () => {
  const { spill, disk } = memorySpill();
  const { engine } = await startEngine(FILES, { ...SMALL, spill });
  const show = (code: string) =>
    new Promise<RunState>((resolve) => {
      const query = queryOf(code);
      engine.listen((event) => event.kind === "run" && event.run.state === "done" && resolve(event.run));
      engine.show(1, query, query.output);
    });
  const sorted = 't.select("n").sort("n", descending=True)';
  expect(await engine.ask(1, queryOf(sorted), 1)).toMatchObject([{ rows: [[ROWS - 1]] }]);
  await engine.writeResult(queryOf(sorted), "csv");
  expect([disk.written > 0, disk.open.size]).toEqual([true, 0]);

  const [{ id, isOnDemand }] = (await show(sorted)).tables;
  const end = { rowStart: ROWS - 2, rowEnd: ROWS, columnStart: 0, columnEnd: 1 };
  expect([isOnDemand, await engine.window(id, end)]).toEqual([true, [[1], [0]]]);
  const download = engine.download(2, { tables: [{ id, name: "t" }], format: "csv", isArchive: false }, () => {});
  await show("t.head(1)");
  const lines = Array.from({ length: ROWS }, (_, n) => `${ROWS - 1 - n}\n`);
  expect(await (await download).text()).toBe(`n\n${lines.join("")}`);
  expect(disk.open.size).toBe(0);
  engine.close();
});
