import { tableFromArrays, tableToIPC } from "apache-arrow";
import fc from "fast-check";
import { gzipSync, strToU8, zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { applyRemedy, type ScanOptions } from "../../../src/formats/options";
import { joinSketches, sketchOf, withSample } from "../../../src/formats/schema/sketch";
import { STEPS } from "../../../src/plan/steps";
import { PoolWorker } from "../../../src/runtime/worker/pool-worker";
import { type Files, runQuery, scanQuery } from "../../support/engine";
import { encoded, read } from "../../support/reading";

const day = (row: number) => new Date(Date.UTC(2024, 0, 1 + Math.floor(row / 40))).toISOString().slice(0, 10);
const payment = (row: number) => `${day(row)},Shop ${(row * 7) % 31},${((row * 7919) % 100_003) / 100},EUR,booked`;
const payments = (from: number, to: number) => Array.from({ length: to - from }, (_, at) => payment(from + at));
const csv = (rows: string[]) => `date,payee,amount,currency,state\n${rows.join("\n")}\n`;
const byPayee = (rows: string[]) => rows.toSorted((a, b) => a.slice(11).localeCompare(b.slice(11)));

/** The first notice, and the table after its first remedy. */
async function remedied(files: Files, options: ScanOptions = {}, settings = {}) {
  const [notice] = (await read(files, options, settings)).report.notices;
  return { notice, after: await read(files, applyRemedy(options, notice.remedies[0].change), settings) };
}

describe("the same bytes twice", () => {
  test.each([3, 9000])("%i rows, under any name, zipped or gzipped", async (count) => {
    const bytes = strToU8(csv(payments(0, count)));
    const files = {
      "a (1).csv": bytes,
      "a.csv": bytes,
      "old.zip": zipSync({ "b.csv": bytes }),
      "c.csv.gz": gzipSync(bytes),
    };
    const { notice, after } = await remedied(files);
    expect(notice).toMatchObject({ level: "warning", paths: ["c.csv.gz", "a (1).csv", "old.zip/b.csv"] });
    expect(notice.message).toContain(`3 files are copies, with ${(count * 3).toLocaleString("en")} rows`);
    expect([after.rows.length, after.notices]).toEqual([count, ""]);
  });

  test("files with no rows are not copies, nor are ones that differ in one byte far down", async () => {
    const long = (last: number) => `n\n${"1\n".repeat(200_000)}${last}\n`;
    expect((await read({ a: "n\n", b: "n\n", c: long(2), d: long(3) })).notices).toBe("");
  });

  test("only the files that look alike are read again", async () => {
    const [digest, hashRows] = [vi.spyOn(PoolWorker.prototype, "digest"), vi.spyOn(PoolWorker.prototype, "hashRows")];
    const files = Object.fromEntries(
      Array.from({ length: 500 }, (_, i) => [`${i}.csv`, csv(payments(i * 9, i * 9 + 9))]),
    );
    expect((await read({ ...files, "again.csv": files["77.csv"] })).notices).toBe(
      "again.csv is a copy of 77.csv, so 9 rows are counted twice.",
    );
    expect([digest.mock.calls.length, hashRows.mock.calls.length]).toEqual([2, 0]);
    vi.restoreAllMocks();
  });

  test("each of many scans is told", async () => {
    const nodes = Array.from({ length: 40 }, (_, at) => ({
      ...scanQuery({ fileColumn: `f${at}` }).nodes[0],
      id: `s${at}`,
    }));
    const { analysis } = await runQuery({ nodes, output: "s0" }, { a: "n\n1\n", b: "n\n1\n" }, { infersFully: true });
    expect(Object.values(analysis.scans).map(({ notices }) => notices[0].id)).toEqual(Array(40).fill("copies"));
  });

  test("a file that two sources name can be counted once", async () => {
    const run = (options: ScanOptions) => runQuery(scanQuery(options, "oneTable", ["a", "*"]), { a: "n\n1\n1\n" });
    const [{ remedies }] = (await run({})).analysis.scans.scan.notices;
    expect((await run(applyRemedy({}, remedies[0].change))).tables[0].rows).toEqual([[1], [1]]);
  });
});

describe("overlapping periods", () => {
  test("equal rows within one file stay", async () => {
    const coffee = "2024-01-31,Coffee,3.50";
    const { notice, after } = await remedied({
      "jan.csv": `date,text,amount\n2024-01-02,Rent,900\n${coffee}\n${coffee}\n`,
      "later.csv": `date,text,amount\n${coffee}\n${coffee}\n${coffee}\n2024-02-02,Rent,900\n`,
    });
    expect(notice.message).toBe("later.csv repeats 2 rows of jan.csv, so they are counted twice.");
    expect(after.rows.map(([, , amount]) => amount)).toEqual([900, 3.5, 3.5, 3.5, 900]);
    expect(after.report.notices).toMatchObject([{ level: "info", message: expect.stringContaining("2 rows") }]);
  });

  test("a closing line does not hide them", async () => {
    const [a, b] = [csv([...payments(0, 4), ",Carried over,7.5,EUR,"]), csv(payments(2, 9))];
    expect((await read({ a, b })).notices).toContain("b repeats 2 rows of a");
  });

  const ORDERS: Record<string, (rows: string[]) => string[]> = {
    "oldest first": (rows) => rows,
    "newest first": (rows) => rows.toReversed(),
    "by payee": byPayee,
  };
  test.each(
    Object.keys(ORDERS).flatMap((order) => [
      [order, 200, 40],
      [order, 8000, 1200],
      ...(order === "by payee" ? [] : [[order, 8000, 1]]),
    ]),
  )("%s, files of %i rows that share %i", async (order: string, size: number, shared: number) => {
    const [a, b] = [payments(0, size), payments(size - shared, size * 2)].map((rows) => csv(ORDERS[order](rows)));
    const { notice, after } = await remedied({ a, b }, {}, { splitBytes: 50_000, chunkBytes: 9000 });
    expect(notice.message).toContain(`b repeats ${shared.toLocaleString("en")} row`);
    expect(after.rows).toHaveLength(size * 2);
  });

  test("large files that are packed, in UTF-16, or within another", async () => {
    const { notice, after } = await remedied({
      "a.gz": gzipSync(strToU8(csv(payments(0, 8000)))),
      b: encoded(`\ufeff${csv(payments(7900, 12_000)).replaceAll("\n", "\r\n")}`, "utf-16le"),
      c: csv(payments(2000, 3000)),
    });
    expect(notice.message).toContain("3 files overlap by 1,100 rows");
    expect(after.rows).toHaveLength(12_000);
  });

  test("a file that was saved another way, or has gained a column", async () => {
    const b = 'date;text;amount;ref\n02.01.2024;"Tea";2,5;x\n15.01.2024;"Rent";900;y\n16.01.2024;"Tea";4;z\n';
    const a = "date,text,amount\n2024-01-01,Bus,3.2\n2024-01-02,Tea,2.5\n2024-01-15,Rent,900\n";
    expect((await remedied({ a, b })).after.rows.map(([, , amount]) => amount)).toEqual([3.2, 2.5, 900, 4]);
  });

  test("a late value of a wider type does not hide them from a query that reads another column", async () => {
    const rows = (from: number, to: number) =>
      payments(from, to).map((row, at) => `${row},${from + at < 7950 ? 1 : 1.5}`);
    const [a, b] = [rows(0, 8000), rows(7900, 9000)].map((own) => csv(own).replace("state", "state,rate"));
    const query = scanQuery();
    query.nodes.push({
      id: "pick",
      step: { kind: "select", exprs: [{ kind: "column", name: "amount" }] },
      inputs: ["scan"],
    });
    const { analysis } = await runQuery({ ...query, output: "pick" }, { a, b });
    expect(analysis.scans.scan.notices[0].message).toContain("b repeats 100 rows of a");
  });

  test.each([50, 30_000])("Arrow files of %i rows", async (size) => {
    const part = (from: number) => {
      const id = Float64Array.from({ length: size }, (_, at) => from + at);
      return tableToIPC(tableFromArrays({ id, amount: id.map((n) => ((n * 7919) % 100_003) / 100) }), "file");
    };
    const run = (options: ScanOptions) => {
      const step = { kind: "scan", sources: ["*"], mode: "oneTable", format: "ipc", options } as const;
      return runQuery({ nodes: [{ id: "scan", step, inputs: [] }], output: "scan" }, { a: part(0), b: part(size - 7) });
    };
    const [{ message, remedies }] = (await run({})).analysis.scans.scan.notices;
    expect(message).toContain("b repeats 7 rows of a");
    expect((await run(applyRemedy({}, remedies[0].change))).tables[0].rowCount).toBe(size * 2 - 7);
  });

  test("keeping them ends the warning, and per file there is one too", async () => {
    const files = { a: csv(payments(0, 9)), b: csv(payments(5, 20)) };
    const kept = await read(files, { repeatedRows: "keep" });
    expect([kept.rows.length, kept.report.notices.map(({ level }) => level)]).toEqual([24, ["info"]]);
    const { analysis } = await runQuery(scanQuery({}, "perFile"), files);
    expect(analysis.scans.scan.notices).toMatchObject([{ id: "overlap", level: "warning" }]);
  });

  test("rows that are equal by chance raise no notice, and large files are not read again for them", async () => {
    const hashRows = vi.spyOn(PoolWorker.prototype, "hashRows");
    const votes = (seed: number, length: number) =>
      `city,stars\n${Array.from({ length }, (_, i) => `c${(i * i + seed) % 41},${((i * seed) % 13) % 5}`).join("\n")}\n`;
    expect((await read({ a: votes(3, 60_000), b: votes(7, 60_000) })).notices).toBe("");
    expect(hashRows).not.toHaveBeenCalled();
    vi.restoreAllMocks();
    expect((await read({ a: votes(3, 60), b: votes(7, 60) })).notices).toBe("");
  });
});

test("a sketch is the same wherever its rows were cut", () => {
  const signature = fc.oneof(fc.nat(2 ** 21 - 1), fc.constantFrom(2 ** 20, 2 ** 19));
  const sketch = (rows: [number, number][]) =>
    sketchOf(withSample(Int32Array.from(rows, ([own]) => own)), (row) => rows[row][1]);
  const property = fc.property(fc.array(fc.array(fc.tuple(fc.noBias(signature), fc.nat(9)))), (parts) => {
    expect(joinSketches(parts.map(sketch))).toEqual(sketch(parts.flat()));
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test("rows that are counted once are listed, each repeat of a row by itself", async () => {
  const [first, twice] = [payments(0, 30), payment(30)];
  const { after } = await remedied({
    a: csv([...first, twice]),
    b: csv([...first.slice(27), twice, twice, payment(31)]),
  });
  const { notices, skipped } = after.report;
  expect([after.rows.length, notices[0].skipped, skipped.counts]).toEqual([33, "repeat", { repeat: 4 }]);
  expect(skipped.rows.map(({ path, line }) => path + line)).toEqual(["b1", "b2", "b3", "b4"]);
  expect(skipped.rows[3].text).toBe(twice.replaceAll(",", ", "));
});

test("a query of many scans that read the same files in different ways ends", async () => {
  const scans = Array.from({ length: 40 }, (_, at) => ({ ...scanQuery({ rowLimit: at + 1 }).nodes[0], id: `s${at}` }));
  const concat = { id: "all", step: STEPS.concat.create(), inputs: scans.map(({ id }) => id) };
  const files = { a: csv(payments(0, 30)), b: csv(payments(30, 60)) };
  const { tables } = await runQuery({ nodes: [...scans, concat], output: "all" }, files, { infersFully: true });
  expect(tables[0].rowCount).toBe((40 * 41) / 2);
});

describe.each([60, 20_000])("exports of %i rows that overlap in the middle of their text", (count) => {
  const [early, late] = [payments(0, count), payments(count / 2, count * 1.5)];
  const headed = (name: string, rows: string[]) => `${name},${csv(rows)}`;
  const numbered = (rows: string[]) =>
    headed(
      "No",
      rows.map((row, at) => `${at + 1},${row}`),
    );
  const stamped = (rows: string[], when: string) =>
    headed(
      "Exported at",
      rows.map((row) => `${when},${row}`),
    );
  const resaved = (row: string) => row.replace(/^(\d{4})-0?(\d+)-0?(\d+)/, "$2/$3/$1");

  test.each([
    ["each number their rows from 1", { a: numbered(early), b: numbered(late) }],
    ["each say when they were made", { a: stamped(early, "2025-06-01"), b: stamped(late, "2025-07-01") }],
    ["spell their dates differently", { a: csv(early), b: csv(late.map(resaved)) }],
  ])("and %s are counted once", async (_name, files) => {
    const { after } = await remedied(files, { columns: [{ name: "date", dateOrder: "mdy" }] });
    expect(after.rows).toHaveLength(count * 1.5);
  });
});
