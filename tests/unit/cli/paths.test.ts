import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { afterAll, describe, expect, test } from "vitest";

// The built command is copied to where any user can read it, since nothing is unreadable to root.
const root = mkdtempSync(join(tmpdir(), "floe-paths-"));
const COMMAND = join(root, "cli/floe.js");
cpSync("dist/cli", join(root, "cli"), { recursive: true });
writeFileSync(join(root, "package.json"), '{ "type": "module" }');
chmodSync(root, 0o755);
afterAll(() => rmSync(root, { recursive: true }));
const NOT_ROOT = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

/** A folder in which a number is a file with that one value, and `-> path` is a link. */
function folderOf(entries: Record<string, number | string | Uint8Array>) {
  const cwd = mkdtempSync(join(root, "case-"));
  chmodSync(cwd, 0o755);
  for (const [name, content] of Object.entries(entries)) {
    const path = join(cwd, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === "string" && content.startsWith("-> ")) symlinkSync(content.slice(3), path);
    else writeFileSync(path, typeof content === "number" ? `n\n${content}\n` : content);
  }
  const start = (program: string, args: string[], options: SpawnSyncOptions = {}) => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd, ...options, encoding: "utf8" });
    return { status, stdout, stderr, values: stdout.split("\n").slice(1, -1).map(Number) };
  };
  const floe = (args: string[], options?: SpawnSyncOptions) => start(process.execPath, [COMMAND, ...args], options);
  const run = (args: string[], options?: SpawnSyncOptions) => floe(["run", "--format", "csv", ...args], options);
  return {
    cwd,
    floe,
    run,
    scan: (source: string, options?: SpawnSyncOptions) =>
      run(["-e", `pl.scan_csv(${JSON.stringify(source)})`], options),
    shell: (line: string) => start("bash", ["-c", `floe() { "${process.execPath}" "${COMMAND}" "$@"; }; ${line}`]),
  };
}

const quietly = (values: number[]) => ({ status: 0, stderr: "", values });

describe("spellings", () => {
  const { cwd, scan, run, floe } = folderOf({
    "d[1]/a.csv": 1,
    "d[1]/sub/b.csv.gz": gzipSync("n\n2\n"),
    "d[1]/_SUCCESS": "",
    "d[1]/.hidden.csv": 9,
    "home/in/c.csv": 3,
    "home/query.py": 'pl.scan_csv("~/in")',
    "mixed/a.csv": 4,
    "mixed/notes.txt": 5,
    "odd\\name.csv": 6,
    "odd/name.csv": 7,
    "z.zip": zipSync({ "in/m.csv": Buffer.from("n\n8\n"), "o.csv": Buffer.from("n\n9\n") }),
  });
  const env = { ...process.env, HOME: join(cwd, "home") };

  test.each([
    ["d[1]", [1, 2]],
    ["./d[1]/", [1, 2]],
    ["~/in", [3]],
    ["~/in/*.csv", [3]],
    ["~\\in\\c.csv", [3]],
    [".\\mixed\\*.csv", [4]],
    ["odd\\name.csv", [6]],
    ["z.zip\\in\\*.csv", [8]],
    ["*.zip", [8, 9]],
  ])("a scan of %s", (source, values) => expect(scan(source, { env })).toMatchObject(quietly(values)));

  test("arguments are spelled the same ways", () => {
    expect(run(["~/in", "mixed\\a.csv"], { env })).toMatchObject(quietly([3, 4]));
    expect(run(["~/query.py", "--output=~/out.csv"], { env }).status).toBe(0);
    expect(readFileSync(join(cwd, "home/out.csv"), "utf8")).toBe("n\n3\n");
  });

  test("a scan refuses a folder of mixed files, and a drop's way of reading takes them all", () => {
    expect(scan("mixed")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("mixed/a.csv and mixed/notes.txt"),
    });
    expect(run(["mixed"]).values).toEqual([4, 5]);
  });

  test("a glob does not take in the files of another scan", () => {
    const code = 'pl.concat([pl.scan_csv("d*/**/*.csv"), pl.scan_csv("d[1]/.hidden.csv"), pl.scan_csv("z.zip/o.csv")])';
    expect(run(["-e", code])).toMatchObject(quietly([1, 9, 9]));
  });

  test("an export spells out the folder that was read", () => {
    const { stdout } = floe(["export", "--to", "polars", "-e", 'pl.scan_csv("~\\\\in")'], { env });
    expect(stdout).toContain(`find_files("${cwd}/home/in/", "**/*.csv*")`);
  });
});

describe("links and locks", () => {
  test("linked folders are read, each once", () => {
    const { scan, run } = folderOf({
      "in/2024/a.csv": 1,
      "in/0-latest": "-> 2024",
      "in/2024/up": "-> ..",
      "in/more": "-> ../elsewhere",
      "elsewhere/b.csv": 2,
      "elsewhere/back": "-> ../in",
    });
    for (const result of [scan("in/**/*.csv"), scan("in"), run(["in", "--strict"])]) {
      expect(result).toMatchObject({ status: 0, values: [1, 2] });
      expect(result.stderr).toContain("in/0-latest is the same folder as in/2024");
    }
  });

  test.each([
    ["in/*.csv", "in/b.csv", "-> gone.csv"],
    ["in/*.csv", "in/b.csv", "-> b.csv"],
    ["in/**/*.csv", "in/2023", "-> /no/such/mount"],
    ["*/a.csv", "old", "-> gone"],
    ["in", "in/old", "-> gone"],
  ])("%s tells of the dangling %s", (source, link, target) => {
    const { scan, run } = folderOf({ "in/a.csv": 1, [link]: target });
    const told = expect.stringMatching(`^notice: ${link} is a link that cannot be followed .* It is left out`);
    expect(scan(source)).toMatchObject({ status: 0, values: [1], stderr: told });
    expect(run([source, "--strict"]).status).toBe(1);
  });

  test("a dangling link that could not have matched is no news", () => {
    const { scan } = folderOf({ "in/a.csv": 1, "in/notes.txt": "-> gone" });
    expect(scan("in/**/*.csv")).toMatchObject(quietly([1]));
  });

  test.each([0o000, 0o111, 0o444])("a folder with mode %d is named", (mode) => {
    const { cwd, scan, run } = folderOf({ "in/open/a.csv": 1, "in/locked/a.csv": 2 });
    chmodSync(join(cwd, "in/locked"), mode);
    const results = ["in/**/*.csv", "in/*/*.csv", "in/locked"].map((source) => scan(source, NOT_ROOT));
    const strict = run(["in", "--strict"], NOT_ROOT);
    chmodSync(join(cwd, "in/locked"), 0o755);
    const stderr = expect.stringMatching(/in\/locked\S* cannot be opened \(permission denied\)/);
    expect([...results, strict]).toMatchObject([0, 0, 1, 1].map((status) => ({ status, stderr })));
    expect(strict.values).toEqual([1]);
  });

  test.runIf(process.platform === "linux")("a name that is not UTF-8, and a pipe among the files, are named", () => {
    const { shell } = folderOf({ "in/a.csv": 1 });
    const result = shell(`cp in/a.csv in/$'caf\\xe9.csv'; mkfifo in/pipe.csv; floe run in --format csv`);
    expect(result).toMatchObject({ values: [1], stderr: expect.stringMatching(/not UTF-8.*in\/pipe\.csv/) });
  });
});

describe("the output", () => {
  test.each([
    "floe run in --output in/all.csv",
    "floe run -e 'pl.scan_csv(\"**/*.csv\")' -o ./in/../in/all.csv",
    'floe run -e \'pl.scan_csv("in")\' -o "$PWD/in/all.csv"',
    "floe run 'in/*.csv' --strict --format csv > in/all.csv",
  ])("is not read by the next run: %s", (line) => {
    const { cwd, shell } = folderOf({ "in/a.csv": 1, "in/b.csv": 2 });
    expect(shell(`${line} && ${line}`).status).toBe(0);
    expect(readFileSync(join(cwd, "in/all.csv"), "utf8")).toBe("n\n1\n2\n");
  });

  test("fails --strict once a shell's glob has named it", () => {
    const { shell } = folderOf({ "in/a.csv": 1, "in/b.csv": 2 });
    const line = "floe run in/*.csv -o in/all.csv --strict";
    expect([shell(line).status, shell(line).status]).toEqual([0, 1]);
  });

  test("is read if it is named outright", () => {
    const { cwd, run } = folderOf({ "all.csv": 1, "new.csv": 2 });
    expect(run(["all.csv", "-o", "all.csv"])).toMatchObject({ status: 0, stderr: "" });
    expect(run(["all.csv", "new.csv", "-o", "all.csv"]).stderr).toContain("all.csv is the output, and is also named");
    expect(readFileSync(join(cwd, "all.csv"), "utf8")).toBe("n\n1\n2\n");
  });
});

test("`..` after a link leaves the folder that the link leads to", () => {
  const { run } = folderOf({ "o/x.csv": 0, "e/a.csv": 1, "d/e/a.csv": 2, "d/link": "-> ../o" });
  for (const path of ["d/link/../e/a.csv", "d/link/../e/*.csv"])
    expect(run([path, "--format", "csv"]).stdout).toBe("n\n1\n");
});

describe("pipes", () => {
  const numbers = Array.from({ length: 300_000 }, (_, i) => i);
  const long = `n\n${numbers.join("\n")}\n`;
  const { cwd, run, scan, floe, shell } = folderOf({ "a.csv": 1, "long.csv": long, "titled.csv": "Title\na;b\n1;2\n" });

  test("- is standard input, however often it is read, and leaves no file", () => {
    const env = { ...process.env, TMPDIR: mkdtempSync(join(root, "tmp-")) };
    expect(run(["a.csv", "-"], { input: gzipSync("n\n2\n"), env })).toMatchObject(quietly([1, 2]));
    expect(scan("/dev/stdin", { input: "n\n3\n", env })).toMatchObject(quietly([3]));
    const code = 'pl.concat([pl.scan_csv("-"), pl.scan_csv("-", has_header=True)]).select(pl.len())';
    expect(run(["-e", code], { input: long, env })).toMatchObject(quietly([600_000]));
    expect(JSON.parse(floe(["sniff", "-"], { input: "a;b\n1;2\n", env }).stdout).separator).toBe(";");
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  test("a shell's <(...) is read", () => {
    expect(shell("floe run <(cat a.csv) --format csv")).toMatchObject(quietly([1]));
  });

  test("a file named - is still read, and standard input is not exported", () => {
    expect(folderOf({ "-": 5 }).run(["-"], { input: "n\n1\n" }).values).toEqual([5]);
    expect(floe(["export", "-", "--to", "duckdb"], { input: "n\n1\n" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot read standard input"),
    });
  });

  test.each([
    "--help",
    "sniff a.csv",
    "explain a.csv",
    "export a.csv --to polars",
    "run a.csv",
    "run long.csv --format csv",
    "run titled.csv 2>&1",
  ])("floe %s ends quietly on a closed pipe", (call) => {
    // The reader has gone before the command starts.
    const line = `exec 3> >(true); wait $!; floe >&3 ${call}`;
    expect(shell(line)).toMatchObject({ status: 0, stderr: "" });
  });

  test.runIf(existsSync("/dev/full"))("a full disk is an error", () => {
    for (const call of ["--version", `run ${cwd}/a.csv`])
      expect(shell(`floe ${call} > /dev/full`)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: The output cannot be written: ENOSPC[^\n]*\n$/),
      });
  });
});
