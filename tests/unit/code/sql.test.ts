import { readFileSync } from "node:fs";
import { gzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { SQL_TARGETS } from "../../../src/code/sql/dialect";
import { exportSql } from "../../../src/code/sql/export";
import { startEngine } from "../../support/engine";

// What the exports say. That they give Floe's rows is checked on the engines themselves, in tests/engines.

const PLAIN = { "a.csv": "k,n\nx,1\ny,2\n", "b.csv": "k,n\nx,3\n" };
const SCAN = 'pl.scan_csv("*.csv")';

async function exportsOf(code, files = PLAIN) {
  const { query, error } = parseProgram(code);
  expect(error).toBeUndefined();
  const { engine } = await startEngine(files);
  const analysis = await engine.analyseFully(query).finally(() => engine.close());
  const [duckdb, spark] = SQL_TARGETS.map((target) => exportSql(query, analysis, target));
  return { duckdb, spark, kindOf: (id) => query.nodes.find((node) => node.id === id).step.kind };
}

const scripts = async (code, files?) => {
  const { duckdb, spark } = await exportsOf(code, files);
  return { duckdb: duckdb.value.script, spark: spark.value.script };
};

const bytes = (text, encoding: BufferEncoding = "utf8") => new Uint8Array(Buffer.from(text, encoding));
const file = (content, name = "a.csv", options = "") => [
  `pl.scan_csv("${name}", try_parse_dates=True${options})`,
  { [name]: content },
];
const onText = (call) => [`${SCAN}.select(pl.col("k").str.${call})`, PLAIN];

/** By how a row of the table in the docs starts. */
const EXAMPLES = {
  "any separator": [file("1|'a|b'\nNA|'c|d'\n3|'e'\n", "a.csv", ', separator="|", quote_char="\'", has_header=False')],
  "decimal commas": [file("x;d\n1.234,5;25 Jan 2024\n")],
  "files with different": [[SCAN, { "a.csv": "k,n\nx,1\n", "b.csv": "n;z\n2,5;y\n" }]],
  "`.gz` files": [file(gzipSync(bytes("k,n\nx,1\n")), "a.csv.gz")],
  "UTF-16 with the": [file(bytes("\ufeffk,n\nx,1\n", "utf16le"))],
  "a one-byte": [file(bytes("k,n\nZürich,1\n", "latin1"))],
  "any other encoding": [
    file(Buffer.from("\ufeffk,n\nx,1\n", "utf16le").swap16()),
    file("k,n\nx,1\n", "a.csv", ', encoding="shift_jis"'),
  ],
  "short rows": [file("k,n\nx,1\ny\nz,2\n")],
  "one column": [file("k\nx\n")],
  titles: [file("Sales\n\nk,n\nx,1\ny,2\n"), file("k,n\nx,1,,\ny,2\n"), file('k,n\n5" disk,1\n')],
  "a `.gz` file that": [file(gzipSync(bytes("Sales\n\nk,n\nx,1\ny,2\n")), "a.csv.gz")],
  "UTF-16 with a line": [file(bytes('\ufeff"k\nk",n\nx,1\n', "utf16le"))],
  "a file in a `.zip`": [file(zipSync({ "a.csv": bytes("k,n\nx,1\n") }), "a.zip")],
  "a file name that": [file("k,n\nx,1\n", "_a.csv"), file("k,n\nx,1\n", "12:30.csv")],
  "a file name with": [['pl.scan_csv("*.csv")', { "a\\[1].csv": "k,n\nx,1\n" }]],
  "a pattern, or": [onText('contains(pl.col("k"))'), onText('replace("x+", pl.col("k"))')],
  "`\\b`": [onText('contains(r"\\bx")'), onText('contains(r"\\<x\\>")')],
  "a class with": [onText('contains(r"[\\W--[é]]")'), onText('contains(r"[\\p{Alphabetic}&&[^a-z]~~_]")')],
  "`^` or": [onText('contains("(?mR)x$")'), onText('contains(r"(?-u:\\B)x")')],
  "the text of a group": [onText('extract("(?:(.).)+x")'), onText('replace("x(|y)*", "-")')],
  "`replace_all`": [onText('replace_all("x*", "-")')],
  "`replace` of": [onText('replace("x+", "-", n=2)')],
  "`extract`": [onText('extract("(x*)y|z")')],
  "`to_date`": [onText("to_date(strict=False)"), onText('to_date("%F", strict=False, exact=False)')],
  "a date format": [onText('to_date("%G-%V-%u")'), onText('to_date("%m-%d")')],
  "`ignore_errors`": [
    [
      'pl.scan_csv("a.csv", ignore_errors=True, schema_overrides={"t": pl.Duration},\n# floe: rules=2,\n)',
      { "a.csv": "k,t\nx,1:02:03\ny,soon\n" },
    ],
  ],
  "a window function": [[`${SCAN}.select(pl.sum("n").cum_sum())`, PLAIN]],
  "`split` at": [onText('split("x*", literal=False)'), onText('split("x+", literal=False, inclusive=True)')],
  "lists as a sort key": [onText('split(",").max()'), [`${SCAN}.sort(pl.col("k").str.split(","))`, PLAIN]],
  "a cast from one type of list": [onText('split(",").cast(pl.List(pl.Int64), strict=False)')],
  "a Time in the result": [[`${SCAN}.select(pl.time("n"))`, PLAIN]],
  "`${`": [[SCAN + '.rename({"k": "${k}"})', PLAIN]],
  "a result with": [
    [`${SCAN}.drop("k", "n")`, PLAIN],
    [`${SCAN}.rename({"k": ""})`, PLAIN],
  ],
};

const page = readFileSync(new URL("../../../docs/scaling-out.md", import.meta.url), "utf8");
const documented = [...page.matchAll(/^\| (.+?) +\| (yes|whole|refused) +\| (yes|whole|refused) +\|$/gm)];

test("the table of what each target supports has a row for each example", () => {
  const starts = documented.map(([, row]) => Object.keys(EXAMPLES).find((start) => row.startsWith(start)));
  expect(starts).toEqual(Object.keys(EXAMPLES));
});

test.each(documented.map((match) => match.slice(1)))("support for %s", async (row, ...expected) => {
  const [, examples] = Object.entries(EXAMPLES).find(([start]) => row.startsWith(start));
  for (const [code, files] of examples) {
    const { duckdb, spark } = await exportsOf(code, files);
    const verdicts = [duckdb, spark].map(({ ok, value, problem }) => {
      if (ok) return value.script.includes("_records") ? "whole" : "yes";
      return problem.message.startsWith("cannot export") ? "refused" : problem.message;
    });
    expect(verdicts, code).toEqual(expected);
  }
});

test("the example in the docs is what the export gives", async () => {
  const [, code, sql] = /```python\n([^]*?)```\s+```sql\n([^]*?)```/.exec(page);
  expect((await scripts(code, { "sales_1.csv": "day,city,qty\n2024-01-05,Oslo,7\n" })).duckdb).toBe(sql);
});

test("a refusal names the step at fault, and not one after it", async () => {
  const { duckdb, kindOf } = await exportsOf(`${SCAN}.filter(pl.col("k").str.contains(r"\\bx")).head(1)`);
  expect(kindOf(duckdb.problem.node)).toBe("filter");
  expect(duckdb.problem.message).toMatch(/^cannot export to DuckDB: .*\\b/);
});

test("a file that Floe cannot read through is not exported", async () => {
  const { spark } = await exportsOf(SCAN, { "a.csv": `k,n\n${"x,1\n".repeat(50)}"y,2\nz,3\n` });
  expect(spark.problem).toMatchObject({ kind: "file", path: "a.csv", line: 52 });
});

test("each step is a named table", async () => {
  const { duckdb } = await scripts(`${SCAN}.filter(pl.col("n") > 1).group_by("k").agg(pl.sum("n")).head(3)`);
  expect(duckdb.match(/\w+(?= AS \(\n)/g)).toEqual(["data_1", "filter_2", "group_by_3", "limit_4"]);
});

test("columns that no step uses are left out", async () => {
  const files = { "a.csv": "k,n,spare\nx,1,2\n" };
  const { duckdb } = await scripts(`${SCAN}.sort("n").group_by("k").agg(pl.sum("n"))`, files);
  expect(duckdb).not.toContain("spare");
  expect(duckdb.match(/\w+(?= AS \(\n)/g)).toEqual(["data_1", "sort_2", "group_by_3"]);
});

test("long lines are broken, and never within quotes", async () => {
  const text = "CASE (a, b) AND c ".repeat(3);
  const formula = `pl.when(pl.col("k") == "${text}").then((pl.col("n") / 3).round(2)).otherwise(pl.col("n") % -7)`;
  const { duckdb } = await scripts(`${SCAN}.select(${formula}.alias("${text}\\n${text}"))`);
  expect(duckdb).toContain(`'${text}'`);
  expect(duckdb).toContain(`"${text}\n${text}"`);
  expect(duckdb.split("\n").filter((line) => line.length > 100 && !line.includes(text))).toEqual([]);
});

test.each([
  ['.filter(pl.col("n") > 1).select("k").head(3)', false],
  ['.select(pl.sum("n"))', false],
  ['.group_by("k").len().sort("k")', false],
  ['.group_by("k").len()', true],
  ['.select(pl.first("n"))', true],
  [".tail(1)", true],
])("DuckDB numbers the rows for %s: %s", async (steps, numbers) => {
  expect((await scripts(SCAN + steps)).duckdb.includes("row_number()")).toBe(numbers);
});

test("per-file mode is the same script for any number of files", async () => {
  const code = 'pl.collect_all([pl.scan_csv(f).group_by("k").len() for f in glob.glob("*.csv")])';
  const many = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`${index}.csv`, `k,n\nx,${index}\n`]));
  const few = await scripts(code);
  expect(await scripts(code, many)).toEqual(few);
  expect(few.spark).toContain("GROUP BY _file, `k`");
  expect(few.spark).not.toMatch(/\.(collect|toPandas|take|toLocalIterator)\(/);
});

test("a file that fails alone in Floe is left out, with a warning", async () => {
  const code = 'pl.collect_all([pl.scan_csv(f).select("n") for f in glob.glob("*.csv")])';
  const { duckdb, spark } = await exportsOf(code, { ...PLAIN, "c\nDROP.csv": "k,z\nx,1\n" });
  expect(duckdb.value.warnings[0]).toContain("is left out");
  expect(spark.value.script).toContain('without(found[0], ["c\\nDROP.csv"])');
  for (const { value } of [duckdb, spark]) expect(value.script).not.toMatch(/^DROP/m);
});

test("nested functions do not multiply the text", async () => {
  const { spark } = await scripts(`${SCAN}.select(${"(".repeat(40)}pl.col("n")${' // pl.col("n"))'.repeat(40)})`);
  expect(spark.length).toBeLessThan(40_000);
});
