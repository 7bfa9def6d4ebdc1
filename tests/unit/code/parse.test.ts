import { describe, expect, test } from "vitest";
import { parseExpression, parseProgram } from "../../../src/code/parse";
import { printExpression } from "../../../src/code/print";
import { parsed, shapeOf } from "./support";

const SCAN = 'pl.scan_csv("a.csv")';
const PER_FILE = 'pl.collect_all([pl.scan_csv(f).head(2) for f in glob.glob("*.csv")])';

function formula(text: string): string {
  const result = parseExpression(text);
  return result.ok ? printExpression(result.expr) : result.error.message;
}

/** The message, and the code that it underlines. */
function refusal(code: string): [string, string] {
  const result = parseProgram(code);
  if (result.ok) throw new Error(`Not refused: ${code.slice(0, 200)}`);
  return [result.error.message, code.slice(result.error.from, result.error.to)];
}

describe("other ways to write the same query", () => {
  test.each([
    ['.filter(a=1, b="x")', '.filter((pl.col("a") == 1) & (pl.col("b") == "x"))'],
    ['.filter(pl.col.a > 1, "ok")', '.filter((pl.col("a") > 1) & pl.col("ok"))'],
    ['.select(["a", "b"])', '.select(pl.col("a"), pl.col("b"))'],
    ['.select(*["a", "b"], **{"c d": "a"})', '.select("a", "b", pl.col("a").alias("c d"))'],
    ['.select(pl.col(c).sum() for c in ("a", "b", "c") if c != "b")', '.select(pl.sum("a"), pl.sum("c"))'],
    ['.select([pl.mean(c).alias(f"{c}_mean") for c in ["a"]])', '.select(a_mean=pl.col("a").mean())'],
    ['.select(pl.col("*").exclude(["a"]))', '.select(pl.exclude("a"))'],
    ['.select(pl.quantile("a", 0.5, "linear"))', '.select(pl.col("a").quantile(0.5, interpolation="linear"))'],
    ['.sort(by=["a", "b"], descending=[True, True], maintain_order=True)', '.sort("a", "b", descending=True)'],
    [".limit()", ".head(5)"],
    ['.filter(pl.col.a.mul(2).gt(1).and_(pl.col.b.ne("x")))', '.filter((pl.col.a * 2 > 1) & (pl.col.b != "x"))'],
    [".select(pl.col.a.forward_fill(2))", '.select(pl.col.a.fill_null(strategy="forward", limit=2))'],
    [".select(pl.col.a.log10(), pl.count())", ".select(pl.col.a.log(10), count=pl.len())"],
    [
      '.select(pl.col.a.str.strptime(pl.Date, "%d/%m/%Y", strict=False).dt.to_string("%Y"))',
      '.select(pl.col.a.str.to_date("%d/%m/%Y", strict=False).dt.strftime("%Y"))',
    ],
    [".select(pl.col.a.rolling_sum(3, min_periods=1))", ".select(pl.col.a.rolling_sum(3, min_samples=1))"],
    [`.join(${SCAN}, "k", "outer", join_nulls=True)`, `.join(${SCAN}, "k", "full", nulls_equal=True)`],
    ['.group_by(["k"], maintain_order=True).len("n")', '.group_by("k").agg(n=pl.len())'],
    ['.group_by(k="a").sum()', '.group_by(pl.col("a").alias("k")).agg(pl.all().sum())'],
    [`.join(${SCAN}, "k", "left")`, `.join(other=${SCAN}, left_on=["k"], right_on="k", how="left")`],
    [
      '.cast({"a": pl.UInt32, "b": str, "c": pl.Datetime("us")})',
      '.cast({"a": pl.Int64, "b": pl.Utf8, "c": pl.Datetime})',
    ],
    ['.collect(engine="streaming").lazy().show_graph(optimized=False)', ""],
  ])("%s", (written, plain) => {
    expect(shapeOf(parsed(SCAN + written))).toEqual(shapeOf(parsed(SCAN + plain)));
  });

  test.each([
    'import polars as p\nfrom glob import glob as g\nn = 1 + 1\np.collect_all([p.read_csv(x).head(n) for x in sorted(g("*.csv"))])',
    'qs = []\nfor f in glob.glob("*.csv"):\n    q = pl.scan_csv(f)  # one\n\n    qs.append(q.head(2))\nprint(pl.collect_all(qs))\nprint("done")',
    'if __name__ == "__main__":\r\n\tfiles: list = glob.glob("*.csv"); a = [pl.scan_csv(f) for f in files]\r\n\tpl.collect_all([q \\\r\n.head(2) for q in a])\r\n',
    '\ufeff"""Notes."""\nfs = glob.glob("*.csv")\nfor f, t in zip(fs, pl.collect_all(pl.scan_csv(f).head(2) for f in fs)):\n    print(f"{f}:", t)',
  ])("per file: %j", (code) => {
    expect(shapeOf(parsed(code))).toEqual(shapeOf(parsed(PER_FILE)));
  });
});

test("a scan's options are kept, and those left out stay out", () => {
  const [{ step }] = parsed(
    'pl.read_csv(["a.csv", "b*.csv"], separator=";", quote_char=None, null_values={"n": "-"}, encoding="latin_1", infer_schema_length=0, n_rows=None, low_memory=True)',
  ).nodes;
  const options = {
    separator: ";",
    quote: null,
    encoding: "latin1",
    inferTypes: false,
    columns: [{ name: "n", nullValues: ["-"] }],
  };
  expect(step).toEqual({ kind: "scan", sources: ["a.csv", "b*.csv"], mode: "oneTable", options });
});

test("a concat of a per-file list takes the file's name as a column", () => {
  const { nodes } = parsed(
    'pl.concat([pl.scan_csv(f).head(1).with_columns(pl.lit(f).alias("from")) for f in ["b.csv", "a.csv"]])',
  );
  expect(nodes.map(({ step }) => step)).toEqual([
    { kind: "scan", sources: ["b.csv", "a.csv"], mode: "perFile", options: {} },
    { kind: "limit", count: 1 },
    { kind: "concat", how: "vertical", fileColumn: "from" },
  ]);
});

test("a frame in a variable is one node, and each node knows where it was written", () => {
  const code = `a = ${SCAN}\nb = a.group_by("k").len()\na.join(b, on="k")`;
  const result = parseProgram(code);
  if (!result.ok) throw new Error(result.error.message);
  expect([...result.spans.values()].map(({ from, to }) => code.slice(from, to))).toEqual([
    SCAN,
    'group_by("k").len()',
    'join(b, on="k")',
  ]);
  expect(result.query.nodes.map(({ inputs }) => inputs)).toEqual([[], ["n1"], ["n1", "n2"]]);
});

test.each([
  ['col("a") * 2', 'pl.col("a") * 2'],
  [
    'when(col.a > 1)\n  .then("b")  # a column\n  .otherwise(lit("b"))',
    'pl.when(pl.col("a") > 1).then(pl.col("b")).otherwise(pl.lit("b"))',
  ],
  ['1 < col("a")', 'pl.col("a") > 1'],
  ['-col("a") ** 2 + -2 ** 2', '-pl.col("a") ** 2 + -4'],
  ['col("a") - (col("b") - 1) * 2', 'pl.col("a") - (pl.col("b") - 1) * 2'],
  ['sum("a").cast(Float64)', 'pl.col("a").sum().cast(pl.Float64)'],
  [
    'col("a").is_in([0x1F, 0o7, 0b11, 1_000, 1., .5, 1.e3, 1E-2, -7 // 2, -7 % 2, 2**62, float("-inf")])',
    'pl.col("a").is_in([31, 7, 3, 1000, 1.0, 0.5, 1000.0, 0.01, -4, 1, 4611686018427387904, float("-inf")])',
  ],
  [String.raw`lit('\x41\101\u00e9\U0001F600\q' R"\n" """a"b""" u'\'')`, String.raw`pl.lit("AAé😀\\q\\na\"b'")`],
  ['col("d") >= date(2024, 3, 1) - timedelta(days=1)', 'pl.col("d") >= date(2024, 2, 29)'],
  [
    'col("t") < datetime.datetime(2024, 1, 1, 9) + timedelta(minutes=1.5)',
    'pl.col("t") < datetime(2024, 1, 1, 9, 1, 30)',
  ],
  ['col("a").replace({"x": "y"})', 'pl.col("a").replace({"x": "y"})'],
  ['"text"', 'pl.lit("text")'],
  ["price * 2", 'price is not a function. For a column, write col("price"); for text, put it in quotes.'],
])("the formula %j", (text, expected) => {
  expect(formula(text)).toBe(expected);
});

describe("what Floe cannot honour is refused in place", () => {
  test.each([
    ['.select(pl.col("a").summ())', "Did you mean sum?", "summ"],
    ['.select(pl.col("a").to_uppercase())', "Did you mean str.to_uppercase?", "to_uppercase"],
    ['.groupby("a")', "Use group_by", "groupby"],
    [".select(pl.col.a.dt.total_hours())", "Use dt.total_seconds() / 3600", "total_hours"],
    ['.group_by("a").head(1)', 'rank("ordinal")', "head"],
    ['.sort("a", reverse=True)', "descending", "reverse"],
    ['.sort("a", "b", descending=[True])', "2 in all", "[True]"],
    ['.unique("a", "first")', "keep=", '"first"'],
    ['.join(pl.scan_csv("b"), on="k", how="sideways")', '"full"', '"sideways"'],
    ['.join(pl.scan_csv("b"), on="k", maintain_order="right")', "only", '"right"'],
    ['.join(pl.scan_csv("b"))', "needs keys", 'join(pl.scan_csv("b"))'],
    [".select()", "at least one column", "select()"],
    [".head(-1)", "0 or more", "-1"],
    [".filter(pl.col.a > 1 & pl.col.b < 2)", "Put each comparison in brackets", "pl.col.a > 1 & pl.col.b < 2"],
    [".filter(pl.col.a > 1 & pl.col.ok)", "Put each comparison in brackets", "pl.col.a > 1 & pl.col.ok"],
    [".filter(1 < pl.col.a < 2)", "is_between", "1 < pl.col.a < 2"],
    [".filter(pl.col.a and pl.col.b)", "Use &", "and"],
    [".filter(pl.col.a is None)", "is_null", "is"],
    ['.filter("a" > 1)', 'pl.col("name")', ">"],
    ['.select(pl.col("a").cast(pl.Int8, strict=False))', "one integer type", "pl.Int8"],
    ['.select(pl.col("a").cast(pl.Float32))', "Use pl.Float64", "pl.Float32"],
    ['.select(pl.col("a").diff(1, "drop"))', 'null_behavior="ignore"', '"drop"'],
    ['.select(pl.col("^a.*$"))', "pattern", '"^a.*$"'],
    [".select(pl.when(pl.col.a))", ".then", "pl.when(pl.col.a)"],
    [".select(pl.col.a + 9223372036854775808)", "Int64", "9223372036854775808"],
    [".select(date(2023, 2, 29))", "no such date", "date(2023, 2, 29)"],
    ['.group_by("a")', ".agg", 'group_by("a")'],
    [".collect", "collect()", "collect"],
    ['\n.select("a")', "needs ( before it", "."],
    ['.select("a"', "never closed", "("],
    ['.select("a)', "never ends", '"'],
    [".select(“a”)", "straight quotes", "“a”"],
    ['.select("a" pl.len())', "comma", "pl"],
  ])("%j", (tail, words, underlined) => {
    expect(refusal(SCAN + tail)).toEqual([expect.stringContaining(words), underlined]);
  });

  test.each([
    ['__import__("os").getcwd()', "__import__"],
    ['import os\nos.system("x")', "cannot use os"],
    ["def f():\n    pass", "cannot run def"],
    ["x = 1", "gives no table"],
    ['pl.scan_csv("a", skip_rows_after_header=1)', "slice"],
    ['pl.scan_csv("a", off=True)', "no argument off"],
    ['pl.DataFrame({"a": [1, "x"]})', "one type"],
    ['for f in glob.glob("*"):\n    q = pl.scan_csv(f)\nq.head()', "only the last file's"],
    [`q = ${SCAN}\nfor f in glob.glob("*"):\n    q = q.join(pl.scan_csv(f), on="k")`, "carry over"],
    [`${PER_FILE}[0]`, "one file"],
    [`pl.collect_all([${SCAN}, ${SCAN}])`, "one result"],
  ])("%j", (code, words) => {
    expect(refusal(code)[0]).toContain(words);
  });

  test("with a line and a column", () => {
    expect(parseProgram(`q = ${SCAN}\r\n\r\nq.hed()`)).toMatchObject({ error: { line: 3, column: 3 } });
  });
});

describe("limits", () => {
  const repeated = (start: string, line: string, count: number) =>
    `x = ${start}\n${`${line}\n`.repeat(count)}${SCAN}.select(x)`;

  test.each([
    ["a doubling expression", repeated("pl.col.a", "x = x + x", 60), "too large"],
    ["a doubling text", repeated('"a"', "x = x + x", 60), "too large"],
    ["a doubling f-string", repeated('"a"', 'x = f"{x}{x}"', 60), "too large"],
    ["a doubling list", repeated('["a"]', "x = [*x, *x]", 60), "too large"],
    ["a squaring number", repeated("9", "x = x * x", 60), "too large"],
    ["a vast range", "[1 for i in range(10**12)]", "too large"],
    ["loops within loops", "r = range(999)\n[[[1 for a in r] for b in r] for c in r]", "too large"],
    ["a deep expression", repeated("pl.col.a", "x = x + 1", 200), "200 deep"],
    ["deep brackets", `${"(".repeat(50_000)}1${")".repeat(50_000)}`, "200 deep"],
    ["a long sum", `${SCAN}.select(pl.col.a${" + 1".repeat(20_000)})`, "200 deep"],
    ["many signs", `${"-".repeat(20_000)}1`, /deep|Unexpected/],
    ["a long chain", SCAN + ".head()".repeat(1000), "1,000 steps"],
    ["a longer chain", SCAN + ".head()".repeat(20_000), "1,000 steps"],
  ])("%s is refused", (_, code, words) => {
    expect(refusal(code)[0]).toMatch(words);
  });

  test("what is just within them is read", () => {
    expect(parsed(SCAN + ".head()".repeat(999)).nodes).toHaveLength(1000);
    const nested = `${'pl.coalesce("a", '.repeat(199)}"b"${")".repeat(199)}`;
    expect(formula(nested)).toBe(nested);
    const bracketed = `${"1 - (".repeat(198)}1 - pl.col("a")${")".repeat(198)}`;
    expect(formula(bracketed)).toBe(bracketed);
  });
});
