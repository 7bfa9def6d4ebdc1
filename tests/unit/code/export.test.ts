import { expect, test } from "vitest";
import { exportPolars } from "../../../src/code/export-polars";
import { runInFloe } from "../../engines/cases";
import { generateCases } from "../../engines/generate/queries";
import { parsed } from "./support";

// That exports give Floe's rows in real Polars is checked by `npm run test:engines`.

const CLEAN = { "a.csv": "k,n,day\nx,1,2024-01-05\ny,2,2024-02-01\n", "b.csv": "n,k\n3,x\n" };

async function exported(code: string, files: Record<string, string | Uint8Array> = CLEAN) {
  const { query, context } = await runInFloe({ name: "export", code, files });
  return exportPolars(query, context);
}

test("clean files get one plain scan, and the steps what Polars needs to give the same rows", async () => {
  const code = `(
    pl.scan_csv("*.csv", try_parse_dates=True)
    .filter(pl.col("day") >= "2024-01-01")
    # floe: off .head(1)
    .group_by("k").len()
    .top_k(1, by=pl.col("len") - 5)
  )`;
  expect(await exported(code)).toEqual({
    warnings: [],
    script: `from datetime import date

import polars as pl

query = (
    pl.scan_csv(
        "[!.~]*.csv",
        separator=",",
        has_header=True,
        schema_overrides={"k": pl.String, "n": pl.Int64, "day": pl.Date},
        missing_columns="insert",
    )
    .filter(pl.col("day") >= date(2024, 1, 1))
    .group_by("k", maintain_order=True)
    .agg(pl.len().cast(pl.Int64))
    .sort(pl.col("len") - 5, descending=True, nulls_last=True, maintain_order=True)
    .head(1)
)

result = query.collect()
print(result)
`,
  });
});

test("an export of clean files pastes back and gives the same rows", async () => {
  for (const one of generateCases(2, 60)) {
    const { query, context, floe } = await runInFloe(one);
    const { script } = exportPolars(query, context);
    expect((await runInFloe({ ...one, code: script })).floe, script).toEqual(floe);
  }
});

test("a file that cannot be read is named in a comment that its name cannot end", async () => {
  const picture = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0, 0, 0);
  const { script, warnings } = await exported('pl.scan_csv(["a.csv", "x\\nboom().csv"])', {
    ...CLEAN,
    "x\nboom().csv": picture,
  });
  expect(warnings).toEqual([expect.stringContaining("left out")]);
  expect(script.split("\n").filter((line) => line.includes("boom"))).toEqual([expect.stringMatching(/^# - x\\nboom/)]);
});

test("a query with a loose wire exports a script that says so and stops", () => {
  const { script, warnings } = exportPolars(parsed("pl.LazyFrame().head()"), { scans: {}, schemas: {} });
  expect(warnings).toEqual(['The step "Limit" has no input.']);
  expect(script).toContain("raise SystemExit(");
});

test("a file that two sources match is read twice, with a notice, and exported so", async () => {
  const { query, context, floe } = await runInFloe({
    name: "",
    code: 'pl.scan_csv(["b.csv", "b*.csv"])',
    files: CLEAN,
  });
  expect(floe).toMatchObject({ tables: [{ rows: { length: 2 } }] });
  expect(Object.values(context.scans)[0].notices[0].message).toContain("b.csv is matched more than once");
  expect(exportPolars(query, context).script).toContain('["b.csv", "b.csv"]');
});
