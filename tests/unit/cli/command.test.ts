import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { zipOf } from "../../support/zip";

// These run the built command, on real worker threads.
const COMMAND = resolve("dist/cli/floe.js");
const folder = mkdtempSync(join(tmpdir(), "floe-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

mkdirSync(join(folder, "in"));
writeFileSync(join(folder, "in/a.csv"), 'k,n,x,day\n"",9007199254740993,NaN,2024-01-31\n東京,,0.5,\n');
writeFileSync(join(folder, "in/b.csv"), "Title\nk;n;x;day\nz;3;1,5;1.2.2024\n");
writeFileSync(join(folder, "bad.csv"), "k,n\nx,1\ny,2,3\n");
writeFileSync(join(folder, "query.py"), 'import polars as pl\n\npl.scan_csv("in/a.csv").select("kk")\n');

const floe = (...args: string[]) => spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: "utf8" });

test("json keeps what JSON cannot hold as text, and notices go to standard error", () => {
  const { stdout, stderr, status } = floe("run", "in", "--format", "json");
  expect(JSON.parse(stdout)[0].rows).toEqual([
    ["", "9007199254740993", "NaN", "2024-01-31"],
    ["東京", null, 0.5, null],
    ["z", 3, 1.5, "2024-02-01"],
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("notice: in/b.csv, line 1")]);
});

test("csv tells empty text from null", () => {
  expect(floe("run", "in/a.csv", "--format", "csv").stdout).toBe(readFileSync(join(folder, "in/a.csv"), "utf8"));
});

test("the default format is Polars' box", () => {
  expect(floe("run", "-e", 'pl.scan_csv("in/a.csv").select("k", "x")').stdout).toBe(
    "shape: (2, 2)\n┌──────┬─────┐\n│ k    ┆ x   │\n│ ---  ┆ --- │\n│ str  ┆ f64 │\n╞══════╪═════╡\n│      ┆ NaN │\n│ 東京 ┆ 0.5 │\n└──────┴─────┘\n",
  );
});

test("times and lists are written in every text format", () => {
  const code = `pl.LazyFrame({"t": [time(9, 30), time(0, 0, 1, 5)], "s": [['a"', None], []], "f": [[1.0, 2.5, 3.0, math.inf], None], "d": [[[date(2024, 1, 31)]], [None]]})`;
  const [{ columns, rows }] = JSON.parse(floe("run", "-e", code, "--format", "json").stdout);
  expect(columns.map(({ type }) => type)).toEqual(["Time", "List(String)", "List(Float64)", "List(List(Date))"]);
  expect(rows).toEqual([
    ["09:30:00", ['a"', null], [1, 2.5, 3, "inf"], [["2024-01-31"]]],
    ["00:00:01.000005", [], null, [null]],
  ]);
  expect(floe("run", "-e", code, "--format", "csv").stdout.split("\n").slice(1, 3)).toEqual([
    String.raw`09:30:00,"[""a\"""",null]","[1,2.5,3,""inf""]","[[""2024-01-31""]]"`,
    "00:00:01.000005,[],,[null]",
  ]);
  const box = floe("run", "-e", code).stdout;
  expect(box).toMatch(/time +┆ list\[str] +┆ list\[f64] +┆ list\[list\[date]]/);
  expect(box).toContain(String.raw`["a\"", null] ┆ [1.0, 2.5, … inf] ┆ [[2024-01-31]]`);
});

test("--output takes its format from the extension", () => {
  expect(floe("run", "in", "--output", "out.arrow").status).toBe(0);
  const table = tableFromIPC(readFileSync(join(folder, "out.arrow")));
  expect([[...table.getChild("k")], [...table.getChild("n")]]).toEqual([
    ["", "東京", "z"],
    [9007199254740993n, null, 3n],
  ]);
});

test("per file, the good files are written and the bad one is named", () => {
  const { stdout, stderr, status } = floe(
    "run",
    "--format",
    "csv",
    "-e",
    'pl.collect_all([pl.scan_csv(f).select(pl.len()) for f in glob.glob("**/*.csv", recursive=True)])',
  );
  expect([status, stdout]).toEqual([1, "file,len\nin/a.csv,2\nin/b.csv,1\n"]);
  expect(stderr).toContain("error: bad.csv, line 3");
});

test("per file, a zip has a member for each file in the chosen format", () => {
  const code = 'pl.collect_all([pl.scan_csv(f).select(pl.len()) for f in glob.glob("in/*.csv")])';
  const members = (...flags: string[]) => {
    expect(floe("run", "-e", code, "--output", "out.zip", ...flags).status).toBe(0);
    return Object.entries(unzipSync(readFileSync(join(folder, "out.zip"))));
  };
  expect(members().map(([name, bytes]) => [name, strFromU8(bytes)])).toEqual([
    ["a.csv", "len\n2\n"],
    ["b.csv", "len\n1\n"],
  ]);
  expect(members("--format", "parquet").map(([name, bytes]) => [name, strFromU8(bytes.subarray(-4))])).toEqual([
    ["a.parquet", "PAR1"],
    ["b.parquet", "PAR1"],
  ]);
  expect(floe("run", "-e", code, "--output", "out.parquet")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--output NAME.zip --format parquet"),
  });
});

test("an error names its line and step", () => {
  expect(floe("run", "query.py")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/query\.py, line 3, select: .*kk.*did you mean/),
  });
});

test("sniff prints how a file is read", () => {
  expect(JSON.parse(floe("sniff", "in/b.csv").stdout)).toMatchObject({
    separator: ";",
    quote: '"',
    encoding: "utf-8",
    hasHeader: true,
    skipLines: 1,
  });
});

test.each([
  [["run"]],
  [["walk"]],
  [["run", "bad.csv", "--format", "xml"]],
  [["sniff", "bad.csv", "--to", "x"]],
  [["--nope"]],
  [["run", "bad.csv", "--rules", "3"]],
])("%j is a wrong call", (args) => {
  expect(floe(...args).status).toBe(2);
});

test("floe serves the page, and only the page, on loopback", async () => {
  const server = spawn(process.execPath, [COMMAND, "--port", "0"]);
  try {
    const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")))[0];
    expect(await (await fetch(address)).text()).toContain("Content-Security-Policy");
    expect((await fetch(`${address}%2e%2e%2fcli/floe.js`)).status).toBe(404);
  } finally {
    server.kill();
  }
});

test("a saved query runs on the data that it carries only when its files are absent, and says so", () => {
  const saved = resolve("tests/fixtures/documents/version-1-with-data.floe.json");
  const carried = floe("run", saved, "--format", "csv");
  expect(carried.stdout).toBe("city,qty\nTurin,9\nZürich,4\n");
  expect(carried.stderr).toMatch(/data saved in the query is used\. It is only a sample/);
  writeFileSync(join(folder, "orders.csv"), "city,qty\nOslo,1\n");
  expect(floe("run", saved, "--format", "csv")).toMatchObject({ stdout: "city,qty\nOslo,1\n", stderr: "" });
});

test("a URL is refused, not fetched", () => {
  const { status, stderr } = floe("run", "-e", 'pl.scan_csv("https://data.example/a.csv")');
  expect([status, stderr]).toEqual([1, expect.stringContaining("floe fetches nothing")]);
});

test("--strict exits 1 if a file is left out, and still writes the output", () => {
  writeFileSync(join(folder, "logo.png"), Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0));
  writeFileSync(join(folder, "clean.csv"), "k,n\nx,1\ny,2\n");
  const clean = floe("run", "clean.csv", "--strict", "--format", "csv");
  const loose = floe("run", "clean.csv", "logo.png", "--format", "csv");
  const strict = floe("run", "clean.csv", "logo.png", "--strict", "--format", "csv");
  expect([clean.status, loose.status, strict.status]).toEqual([0, 0, 1]);
  expect(strict).toMatchObject({ stdout: clean.stdout, stderr: expect.stringContaining("--strict") });
});

test("a way on is taken with the words that the message gives", () => {
  const [, label] = /--choose "([^"]*[Ss]kip[^"]*)"/.exec(floe("run", "bad.csv").stderr);
  expect(floe("run", "bad.csv", "--choose", label, "--format", "csv")).toMatchObject({
    status: 0,
    stdout: "k,n\nx,1\n",
  });
  expect(floe("run", "in/a.csv", "--choose", label)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("changes nothing"),
  });
});

test.each([
  ["cp949", "8c63b9e6", "똠방"],
  ["gb18030", "9534b235a2e38139ee39", "𠮷€㐀"],
])("all of %s is decoded", (encoding, bytes, text) => {
  writeFileSync(join(folder, "legacy.txt"), Buffer.from(`6b0a${bytes}0a`, "hex"));
  const code = `pl.read_csv("legacy.txt", encoding="${encoding}")`;
  expect(floe("run", "-e", code, "--format", "csv")).toMatchObject({ stdout: `k\n${text}\n`, stderr: "" });
});

test("so is a zip's name in CP949", () => {
  writeFileSync(join(folder, "korean.zip"), zipOf([{ name: Buffer.from("b8c5c3e28c63b9e6", "hex") }]));
  expect(JSON.parse(floe("sniff", "korean.zip").stdout).path).toBe("korean.zip/매출똠방");
});

test("zeros may end a gzip file, but hide no member after them", () => {
  const read = (...parts: Uint8Array[]) => {
    writeFileSync(join(folder, "padded.gz"), Buffer.concat([gzipSync("n\n1\n"), ...parts]));
    return floe("run", "padded.gz", "--format", "csv");
  };
  const more = gzipSync("2\n");
  expect(read(more, Buffer.alloc(512))).toMatchObject({ status: 0, stdout: "n\n1\n2\n" });
  for (const zeros of [1, 3_000_000])
    expect(read(Buffer.alloc(zeros), more)).toMatchObject({ status: 1, stderr: expect.stringContaining("damaged") });
});

test.each([
  [COMMAND, "18.20.8", "Floe needs Node 20.3 or later, and this is Node 18.20.8"],
  [COMMAND, "20.2.0", "Floe needs Node 20.3 or later"],
  [COMMAND, "20.3.0", null],
  ["build/check-node.mjs", "20.18.3", "Building Floe needs Node ^20.19.0 || >=22.12.0"],
  ["build/check-node.mjs", "21.7.3", "this is Node 21.7.3"],
  ["build/check-node.mjs", "22.11.0", "this is Node 22.11.0"],
  ["build/check-node.mjs", "26.0.0", null],
])("%s on Node %s", (script, version, message) => {
  const disguise = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "${version}" })`;
  expect(spawnSync(process.execPath, ["--import", disguise, script, "--version"], { encoding: "utf8" })).toMatchObject(
    message ? { status: 1, stderr: expect.stringContaining(message) } : { status: 0, stderr: "" },
  );
});

test("--memory spills a sort to the temporary folder, and explain says so", () => {
  const numbers = Array.from({ length: 600_000 }, (_, row) => (row * 7919) % 600_000);
  writeFileSync(join(folder, "many.csv"), `a,b,c\n${numbers.map((n) => `${n},${n % 7},${-n}\n`).join("")}`);
  const sort = ["-e", 'pl.scan_csv("many.csv").sort("a")', "--memory", "16MB"];
  expect(floe("run", ...sort, "-o", "sorted.csv").status).toBe(0);
  const expected = numbers.map((_, n) => `${n},${n % 7},${-n}\n`).join("");
  expect(readFileSync(join(folder, "sorted.csv"), "utf8") === `a,b,c\n${expected}`).toBe(true);
  expect(floe("explain", "--physical", ...sort).stdout).toMatch(
    /^SORT BY .*\n\| \d+ partitions by range; estimated rows: [\d,]+\n/,
  );
  expect(floe("explain", "--analyze", ...sort).stdout).toMatch(/; rows: 600,000; peak memory: .*; spilled: /);
  expect(floe("run", ...sort, "--memory", "lots")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("512MB"),
  });
});
