import { strFromU8, unzipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { memberNames } from "../../../src/io/member-names";
import { zipBytes } from "../../../src/io/zip-writer";
import { scanQuery, startEngine } from "../../support/engine";

const LONG = `n,text\n${Array.from({ length: 150_000 }, (_, n) => `${n},row ${n}\n`).join("")}`;

async function session(files, settings = {}) {
  const { engine } = await startEngine(files, settings);
  let run;
  engine.listen((event) => (run = event.kind === "run" ? event.run : run));
  const show = async (revision, query) => {
    engine.show(revision, query, query.output);
    await vi.waitUntil(() => run?.revision === revision && run.state === "done", { timeout: 30_000 });
    return run.tables;
  };
  return { engine, show };
}

test("rows too many to hold download whole, though the query changes meanwhile", async () => {
  const { engine, show } = await session({ "a.csv": LONG, "b.csv": "x\n1\n" }, { memoryBytes: 2_000_000 });
  const tables = await show(1, scanQuery({}, "oneTable", ["a.csv"]));
  expect(tables[0].isOnDemand).toBe(true);
  const request = { tables, format: "csv", isArchive: false };
  const writing = engine.download(1, request, () => {});
  await show(2, scanQuery({}, "oneTable", ["b.csv"]));
  expect((await (await writing).text()) === LONG).toBe(true);
  await expect(engine.download(2, request, () => {})).rejects.toThrow("have just changed");
  engine.close();
});

test("a cancelled download gives no file", async () => {
  const { engine, show } = await session({ "a.csv": LONG });
  const writing = engine.download(1, { tables: await show(1, scanQuery()), format: "csv", isArchive: false }, () => {});
  engine.cancelAsk(1);
  expect(await writing).toBeNull();
  engine.close();
});

test.each([
  [
    ["in/2024/a.csv", "in/2025/a.csv.gz"],
    ["2024/a.json", "2025/a.json"],
  ],
  [
    ["../../a.csv", "/b.csv", "C:\\x\\c.csv"],
    ["a.json", "b.json", "C_/x/c.json"],
  ],
  [
    ["a.csv", "A.tsv", "a.txt"],
    ["a.json", "A (2).json", "a (3).json"],
  ],
  [
    ["con.csv", "<b>?\u202E\n.csv", ".csv", ".. /x.csv"],
    ["_con.json", "_b____.json", "result.json", "_._/x.json"],
  ],
  [
    ["a.csv", "a.json/b.csv"],
    ["a (2).json", "a.json/b.json"],
  ],
  [[`${"東".repeat(100)}.csv`], [`${"東".repeat(76)}.json`]],
])("the results of %j are named %j in a zip", (paths, names) => {
  expect(memberNames(paths, ".json")).toEqual(names);
});

test.each([
  [3, true],
  [66_000, false],
])("a zip of %i members unpacks", async (count, compresses) => {
  const members = Array.from({ length: count }, (_, n) => ({
    name: `é${n}`,
    pieces: [Buffer.from("row "), Buffer.from(`${n}`)],
  }));
  const pieces = [];
  for await (const piece of zipBytes(members, compresses)) pieces.push(piece);
  const unpacked = Object.entries(unzipSync(Buffer.concat(pieces)));
  expect(unpacked.length).toBe(count);
  expect(unpacked.every(([name, bytes], n) => name === `é${n}` && strFromU8(bytes) === `row ${n}`)).toBe(true);
});
