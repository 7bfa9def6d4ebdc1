import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { openBlob } from "../../../src/io/blob";
import { bundling } from "../../../src/io/bundle";
import { Engine } from "../../../src/runtime/engine";
import { filesToPreview } from "../../../src/runtime/files/leading";
import { PoolWorker } from "../../../src/runtime/worker/pool-worker";
import { runQuery, scanQuery, spawnInProcess, startEngine } from "../../support/engine";

function queryOf(code: string) {
  const parsed = parseProgram(code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.query;
}

const dropOf = (files) => Object.keys(files).map((path) => ({ path, blob: new Blob([files[path]]) }));
const DAYS = Object.fromEntries(
  Array.from({ length: 40 }, (_, i) => [`day_${49 - i}.csv`, `k,n\na,${49 - i}\n`] as const),
);
const KEYS = { "keys.csv": "k,name\na,first\n" };
const JOIN = 'pl.scan_csv("day_*.csv").join(pl.scan_csv("keys.csv"), on="k")';
const WHOLE = { rowStart: 0, rowEnd: 99, columnStart: 0, columnEnd: 99 };

async function previewOf(code: string, dropped, known = {}) {
  const { engine } = await startEngine(known);
  const query = queryOf(code);
  const run = await engine.previewDrop(filesToPreview(query, dropOf(dropped)), query, query.output);
  const tables = run?.tables.map(async ({ name, state, id }) => [name, state, await engine.window(id, WHOLE)]);
  const seen = { state: run?.state, tables: await Promise.all(tables ?? []), after: await engine.run(query) };
  engine.close();
  return seen;
}

test("a drop's preview gives partial rows from the first file of each scan, and adds no file", async () => {
  for (const seen of [await previewOf(JOIN, { ...DAYS, ...KEYS }), await previewOf(JOIN, DAYS, KEYS)]) {
    expect(seen.state).toBe("running");
    expect(seen.tables).toEqual([["result", "partial", [["a", 10, "first"]]]]);
    expect(seen.after).toMatchObject({ state: "failed", problem: { kind: "missingFiles" } });
  }
});

test("per file, a drop's preview gives the first few tables, and leaves out a file that cannot be read", async () => {
  const code = 'pl.collect_all([pl.scan_csv(f).select("n") for f in glob.glob("day_*.csv")])';
  const { tables } = await previewOf(code, { ...DAYS, "day_11.csv": "%PDF-1" });
  expect(tables).toEqual([10, 12, 13, 14, 15].map((n) => [`day_${n}.csv`, "partial", [[n]]]));
});

test("a drop's preview finds its files in a zip", async () => {
  const archive = zipSync(Object.fromEntries(Object.entries(DAYS).map(([name, text]) => [name, strToU8(text)])));
  const { tables } = await previewOf('pl.scan_csv("day_*.csv")', { "all.zip": archive });
  expect(tables).toEqual([["result", "partial", [["a", 10]]]]);
});

test("a query that still lacks files, or is wrong for them, has no preview", async () => {
  expect((await previewOf(JOIN, DAYS)).state).toBeUndefined();
  expect((await previewOf('pl.scan_csv("day_*.csv").select("other")', DAYS)).state).toBeUndefined();
});

test("hidden and excluded files are not previewed", () => {
  const query = scanQuery({ excluded: ["day_10.csv"] });
  const dropped = dropOf({ ...DAYS, ".a.csv": "", "__MACOSX/a.csv": "", "a/Thumbs.db": "" });
  expect(filesToPreview(query, dropped).map(({ path }) => path)).toEqual(["day_11.csv"]);
});

test("a drop that comes in batches is added as one, and only at its end", async () => {
  const files = { ...DAYS, ...KEYS, "logo.png": "GIF89a" };
  const [whole, { engine }] = [await startEngine(files), await startEngine({})];
  const dropped = dropOf(files);
  for (const start of [0, 10, 20]) await engine.stageFiles(7, dropped.slice(start, start + 10));
  expect((await engine.run(scanQuery())).state).toBe("failed");
  expect(await engine.addFiles(dropped.slice(30), 7)).toEqual(whole.added);
  for (const each of [engine, whole.engine]) each.close();
});

test("the warm-up's queries run, and leave no file behind", async () => {
  const engine = new Engine({ spawn: spawnInProcess, workers: 1, cacheBytes: 1 << 26, memoryBytes: 1 << 28 });
  await engine.warmUp();
  expect(await engine.run(scanQuery())).toMatchObject({ problem: { kind: "missingFiles" } });
  engine.close();
});

test("calls made together go on together, and each gets its own result", async () => {
  const trips = [];
  const double = bundling(2, async (items: number[]) => (trips.push(items), items.map((item) => item * 2)));
  expect([...(await Promise.all([1, 2, 3].map(double))), await double(4)]).toEqual([2, 4, 6, 8]);
  expect(trips).toEqual([[1, 2], [3], [4]]);
});

test("a file that ends its worker does not fail the files that were sent with it", async () => {
  const spawn = () => {
    let die;
    const worker = new PoolWorker(openBlob);
    const scan = worker.scan.bind(worker);
    worker.scan = (ticket, task) =>
      task.file.path === "day_12.csv" ? new Promise(() => die("out of memory")) : scan(ticket, task);
    return { ...spawnInProcess(worker), onDeath: (listener) => (die = listener) };
  };
  const { tables } = await runQuery(scanQuery({}, "perFile"), DAYS, { spawn });
  expect(tables.filter(({ problem }) => problem).map(({ name }) => name)).toEqual(["day_12.csv"]);
});
