import { instance } from "@viz-js/viz";
import { describe, expect, test } from "vitest";
import { evaluateValues } from "../../../src/exec/operators";
import { toDot, toExplainText } from "../../../src/plan/explain";
import { stepLabel } from "../../../src/plan/labels";
import { optimize } from "../../../src/plan/optimizer/optimize";
import { bind, file, optimized, parse, problemOf, run } from "../exec/support";

const sales = file({
  "id:Int64": [1, 2, 3],
  "sku:String": ["7", "x", "9"],
  "qty:Int64": [5, 0, 2],
  "price:Float64": [1.5, 2, 4],
});
const FILES = {
  "a1.csv": sales,
  "a2.csv": sales,
  "a3.csv": sales,
  "skus.csv": file({ "sku:String": ["7"], "kind:String": ["toy"] }),
};
const START = 'c = pl.col\nA = pl.scan_csv("a*.csv")\nS = pl.scan_csv("skus.csv")\n';
const SCAN = "Csv SCAN [a1.csv, ... 2 other sources]";

const explain = (code, settings) =>
  toExplainText([optimized(START + code, FILES, settings)])
    .split("\n")
    .map((line) => line.trim());

describe("rules", () => {
  test("a filter passes a sort and a rename, into the scan", () => {
    expect(explain('A.sort("price").rename({"qty": "n"}).filter(c("n") > 1).select("id")')).toEqual([
      'SELECT [col("id")]',
      'SELECT [col("id")]',
      'SORT BY [col("price")]',
      SCAN,
      "PROJECT 3/4 COLUMNS",
      'SELECTION: col("qty") > 1',
    ]);
  });

  test("a condition that can fail stays above the join that shields it", () => {
    const code = 'A.join(S, on="sku").filter((c("kind") == "toy") & (c("sku").cast(pl.Int64) > 1)).select("id")';
    expect(explain(code)).toContain('FILTER col("sku").strict_cast(Int64) > 1');
    expect(explain(code)).toContain('SELECTION: col("kind") == "toy"');
    expect(run(START + code, FILES).rows).toEqual([[1], [1], [1]]);
  });

  test("a filter inside a scan still takes the blame for its own error", () => {
    const code = `${START}A.filter(c("id") > 0).filter(c("sku").cast(pl.Int64) > 1)`;
    const plan = optimized(code, FILES);
    expect(plan.operation.kind).toBe("scan");
    expect(plan.origins).toHaveLength(3);
    expect(problemOf(() => run(code, FILES)).node).toBe(parse(code).output);
  });

  test("sort and head become a top-k, and head alone stops the scan", () => {
    expect(explain('A.sort("qty", descending=True).with_columns(t=1).head(2)')).toContain(
      'SORT BY [slice: (0, 2), descending: [true]] [col("qty")]',
    );
    expect(explain("A.head(5).head(2)")).toEqual([
      SCAN,
      "PROJECT */4 COLUMNS",
      "SLICE: Positive { offset: 0, len: 2 }",
    ]);
  });

  test("constants are worked out, and unused formulas are not", () => {
    const lines = explain('A.with_columns(t=c("qty") * (pl.lit(2) + 3), u=c("price").sqrt()).select("t")');
    expect(lines).toContain('[(col("qty") * 5).alias("t")]');
    expect(lines).toContain("PROJECT 1/4 COLUMNS");
  });

  test("a filter on the file's name skips files", () => {
    const lines = explain(
      'pl.scan_csv("a*.csv", include_file_paths="f").filter(c("f").str.contains("2"), c("qty") > 1).select("id")',
    );
    expect(lines.slice(1)).toEqual(["Csv SCAN [a2.csv]", "PROJECT 2/5 COLUMNS", 'SELECTION: col("qty") > 1']);
  });

  test("a scan with no files to skip keeps its filter", () => {
    const written = bind(`${START}A.filter(pl.lit(1) > 2)`, FILES).value;
    const held = { ...written.inputs[0], operation: { ...written.inputs[0].operation, paths: [] } };
    expect(optimize({ ...written, inputs: [held] }, { evaluate: evaluateValues }).operation.predicate.value).toBe(
      false,
    );
  });

  test("a shared input is cached with the columns that any reader needs", () => {
    const plan = optimized(
      `${START}t = A.sort("id")\nt.select("qty").join(t.select(n="price").head(1), how="cross")`,
      FILES,
    );
    const dot = toDot([plan]);
    expect(dot.match(/CACHE/g)).toHaveLength(1);
    expect(dot).toContain("π 3/4;");
  });

  test("a shared scan is cached only when it is small and its readers want the same rows", () => {
    const caches = (code, files) => toDot([optimized(START + code, files)]).includes("CACHE");
    const totals = 'A.join(A.group_by("sku").len(), on="sku")';
    expect(caches(totals, FILES)).toBe(true);
    expect(caches(totals, { ...FILES, "a1.csv": { ...sales, bytes: 1e9 } })).toBe(false);
    expect(caches('pl.concat([A, A.filter(c("qty") > 1)])', FILES)).toBe(false);
  });

  test("a query that doubles itself forty times stays small, with or without the cache", () => {
    const code = `t = A\n${'t = pl.concat([t, t]).filter(c("qty") > 0)\n'.repeat(40)}t.head(1)`;
    expect(explain(code).length).toBeLessThan(500);
    expect(explain(code, { disabled: new Set(["cache"]) }).length).toBeLessThan(500);
  });
});

describe("labels", () => {
  test("DOT has show_graph's words", () => {
    const plan = bind(
      `${START}A.filter(c("qty") > 1).group_by("sku").agg(pl.len(), t=(c("qty") * c("price")).sum())`,
      FILES,
    ).value;
    expect(toDot([plan]).split("\n")).toEqual([
      "digraph polars_query {",
      '  rankdir="BT"',
      '  node [fontname="Monospace", shape="box"]',
      "  p2 -> p1",
      "  p3 -> p2",
      String.raw`  p3[label="${SCAN}\nπ */4;"]`,
      String.raw`  p2[label="FILTER BY col(\"qty\") > 1"]`,
      String.raw`  p1[label="AGG [len(), (col(\"qty\") * col(\"price\")).sum().alias(\"t\")]\nBY\n[col(\"sku\")]"]`,
      "}",
    ]);
  });

  test("per-file plans go under one sink", () => {
    const plans = bind('pl.collect_all([pl.scan_csv(f) for f in glob.glob("a*.csv")])', FILES).files.map(
      ({ outcome }) => outcome.value,
    );
    expect(toDot(plans).match(/-> p1$/gm)).toHaveLength(3);
    expect(toDot(plans)).toContain('p1[label="SINK MULTIPLE"]');
    expect(toExplainText(plans)).toMatch(/^SINK_MULTIPLE\n {2}PLAN 0:\n {4}Csv SCAN \[a1.csv\]/);
  });

  test("Graphviz draws awkward names as they are", async () => {
    const name = JSON.stringify('a"]; x -> y \\N &amp; <b>\\');
    const plan = bind(`pl.LazyFrame({${name}: [1], "two\\nlines\\0": [2]}).unique()`).value;
    const drawn = (await instance()).render(toDot([plan]), { format: "svg" });
    // With no fonts to measure, this Graphviz guesses the widths of letters, and says so.
    const complaints = drawn.errors.filter(({ message }) => !message.includes("Falling back"));
    expect([drawn.status, complaints]).toEqual(["success", []]);
    expect(drawn.output.match(/class="node"/g)).toHaveLength(2);
    expect(drawn.output).toContain(String.raw`a&quot;]; x &#45;&gt; y \N &amp;amp; &lt;b&gt;\, two`);
  });

  test.each([
    ['A.filter((c("a") > 1) & (c("k") == "x"))', 'FILTER BY (col("a") > 1) & (col("k") == "x")'],
    ['A.with_columns(t=c("a") * c("b"))', 'WITH COLUMNS [(col("a") * col("b")).alias("t")]'],
    [
      'A.with_columns(c("a").is_in([1, 2]), c("b").round(2))',
      'WITH COLUMNS [col("a").is_in([[1, 2]]), col("b").round(decimals=2)]',
    ],
    ['A.join(S, on="k", how="left")', 'JOIN LEFT\nleft: [col("k")];\nright: [col("k")]'],
    ["A.tail(5)", "SLICE offset: -5; len: 5"],
    ['A.select("a", "b")', "π 2/4"],
  ])("%s", (code, label) => {
    const { nodes, output } = parse(START + code);
    expect(stepLabel(nodes.find(({ id }) => id === output).step, { inputWidth: 4, outputWidth: 2 })).toBe(label);
  });
});
