import { expect, test } from "vitest";
import { exportPolars } from "../../../src/code/export-polars";
import { withVisibleNames } from "../../../src/code/globs";
import { exportSql } from "../../../src/code/sql/export";
import { type Case, runInFloe } from "../../engines/cases";

// That these scripts read the right files in the real engines is checked by `npm run test:engines`.

const TABLE = "k,n\nx,1\n";

async function exported(code: string, files: Case["files"]) {
  const { query, context, analysis } = await runInFloe({ name: "paths", code, files });
  const [duckdb, spark] = (["duckdb", "spark"] as const).map((target) => exportSql(query, analysis, target));
  return { polars: exportPolars(query, context).script, duckdb, spark };
}

test.each([
  ["*.csv", "a.csv", "[!.~]*.csv"],
  ["in/?.csv", "in/a.csv", "in/[!.~].csv"],
  ["sales_*.csv", "sales_1.csv", "sales_*.csv"],
  ["*.csv", "~a.csv", null],
  ["*sales*.csv", "sales1.csv", null],
  ["t*", "t.csv", null],
])("%s, which finds %s, is kept from hidden files as %s", (glob, path, expected) => {
  expect(withVisibleNames(glob, [path])).toBe(expected);
});

test.each(["in", "in\\\\**\\\\*.csv"])("the source %s stays a glob in every export", async (source) => {
  const { polars, duckdb, spark } = await exported(`pl.scan_csv("${source}")`, {
    "in/a.csv": TABLE,
    "in/b/c.csv": TABLE,
  });
  expect(polars).toContain('find_files("in/", "**/*.csv');
  expect(duckdb.value.script).toContain("'in/**/[!.~]*.csv");
  expect(spark.value.script).toContain('Input("in/", ["**/*.csv');
});

test("a folder with an empty file is listed by name, with a notice", async () => {
  const { duckdb, spark } = await exported('pl.scan_csv("in")', { "in/a.csv": TABLE, "in/b.csv": "" });
  for (const { value } of [duckdb, spark]) expect(value.warnings).toEqual([expect.stringContaining("listed by name")]);
});

test("Spark refuses a file that is matched twice, since it would read it once", async () => {
  const { duckdb, spark } = await exported('pl.scan_csv(["a.csv", "*.csv"])', { "a.csv": TABLE });
  expect(duckdb.value.script).toContain("['a.csv', 'a.csv']");
  expect(spark.problem.message).toContain("a.csv is matched more than once");
});

test.each([
  ["plain rows", `${TABLE}y,2\n`, []],
  ["CRLF throughout", "k,n\r\nx,1\r\ny,2", []],
  ["one CRLF among LF", `${TABLE}y,2\r\nz,3\n`, ["strict_mode = false"]],
  ["a line feed in a heading", '"k\nk",n\r\nx,1\r\n', ["strict_mode = false"]],
  ["a row of 3 MB", `${TABLE}${"y".repeat(3e6)},2\n`, ["max_line_size"]],
])("DuckDB's limits are eased only at need: %s", async (_, text, expected) => {
  const { duckdb } = await exported('pl.scan_csv("a.csv")', { "a.csv": text });
  expect(duckdb.value.script.match(/strict_mode = false|max_line_size/g) ?? []).toEqual(expected);
});

test("a blank row before a limit is dropped in Polars too", async () => {
  const { polars } = await exported('pl.scan_csv("a.csv", n_rows=2)', { "a.csv": `${TABLE}\ny,2\nz,3\n` });
  expect(polars).toMatch(/any_horizontal[^]*\.head\(2\)/);
});
