import fc from "fast-check";
import { file } from "./support";

// Random files and chains of steps. The steps keep the columns k, s, i, f and b, so that most chains bind.

const orNull = (arbitrary) => fc.option(arbitrary, { freq: 5 });
const CELLS = [
  orNull(fc.constantFrom("a", "b", "", "é", "a text of many bytes", "a text of many more")),
  orNull(fc.constantFrom("1", "22", "-3", "x")),
  orNull(
    fc.oneof(
      { weight: 12, arbitrary: fc.integer({ min: -3, max: 5 }) },
      { weight: 1, arbitrary: fc.constantFrom(2n ** 53n + 1n, 2 ** 53 - 1, -(2n ** 60n)) },
    ),
  ),
  orNull(fc.constantFrom(0, -0, 0.5, -1.25, 3, 7.75, NaN, Infinity)),
  orNull(fc.boolean()),
];
const TITLES = ["k:String", "s:String", "i:Int64", "f:Float64", "b:Boolean"];

const oneFile = fc
  .array(fc.tuple(...CELLS), { maxLength: 12, size: "max" })
  .map((rows) => file(Object.fromEntries(TITLES.map((title, at) => [title, rows.map((row) => row[at])]))));

export const files = fc.record({ "x1.csv": oneFile, "x2.csv": oneFile, "y.csv": oneFile });

const CONDITIONS = [
  'c("i") > 0',
  'c("k") != "a"',
  'c("k").is_null() | c("b")',
  '1 / c("f") > 0',
  'c("i") > pl.lit(1) + 1',
  'c("f") >= c("f").min()',
  'c("i").cum_sum() > 2',
  '(c("s") != "x") & (c("s").cast(pl.Int64) > 0)',
  'c("s") != "x"',
  'c("i") * 1000 > 5',
  "pl.lit(1) < 2",
  "pl.lit(1) > 2",
];
const JOINS = ["inner", "left", "right", "full", "semi", "anti"].flatMap((how) => [
  `t.join(Y.select("k", j="i"), on="k", how="${how}", coalesce=True).drop("j", strict=False)`,
  `t.drop("f").join(Y.select("i", "f"), on="i", how="${how.replace(/semi|anti/, "left")}", nulls_equal=True, coalesce=True)`,
]);
const STEPS = [
  ...JOINS,
  't.with_columns(c("i") + 1, z=c("f") * 2)',
  't.with_columns(i=c("i").shift().over("k"))',
  't.with_columns(f=c("f").max(), k=pl.lit("a"))',
  't.with_columns(i=pl.when(c("s") != "x").then(c("s").cast(pl.Int64)))',
  't.rename({"k": "s", "s": "k"}).rename({"k": "s", "s": "k"})',
  't.select("b", "f", "i", "s", k="s")',
  't.sort("f", "k", descending=[True, False])',
  't.sort("k", nulls_last=True)',
  't.sort(c("i").rank())',
  't.top_k(3, by="i")',
  't.bottom_k(1, by=["f", "b"])',
  "t.head(7)",
  "t.head(0)",
  "t.slice(2, 9)",
  "t.slice(3)",
  "t.tail(8)",
  "t.reverse()",
  't.drop("i").with_row_index("i", 2)',
  't.unique(["k", "f"], keep="first")',
  't.unique("k", keep="last")',
  't.unique(["s", "i"], keep="none")',
  't.group_by("k", "s").agg(c("i").sum(), c("f").mean(), c("b").any())',
  't.group_by("f").agg(c("k").max(), c("s").first(), c("b").last(ignore_nulls=True), i=c("i").filter("b").min() + pl.len())',
  't.group_by("i", "b").agg(c("k").last(), c("s").min(), c("f").var())',
  't.group_by("s").agg(c("k").str.join(), c("i").n_unique(), c("f").median(), c("b").all(ignore_nulls=False))',
  't.select(c("k", "s").first(), c("i").count(), c("f").sum(), c("b").max())',
  't.unpivot(["i", "f"], index=["k", "s", "b"], value_name="f").with_columns(i=c("variable").str.len_chars()).drop("variable")',
  't.with_columns(c("k").str.split(" ")).explode("k")',
  't.with_columns(c("s").str.split(""), l=c("k").str.split("e")).explode("s", keep_nulls=False).sort("l").drop("l")',
  't.with_columns(c("k").str.split("", inclusive=True), z=c("k").str.split("")).explode("k", "z", empty_as_null=True).drop("z")',
  't.group_by(c("k").str.split("a"), "s").agg(c("i").max(), c("f").min(), c("b").first()).explode("k")',
  't.group_by("s", "i", "f", "b").agg(c("k").str.split(" ").max()).unique("k", keep="first").explode("k")',
  't.with_columns(c("k").str.split("t")).join(Y.select(c("k").str.split("t")), on="k").explode("k").head(20)',
  't.with_columns(i=(c("i") % 24 * 3600000000000).cast(pl.Time).dt.hour())',
  'pl.concat([t, Y], how="diagonal")',
  'pl.concat([t.filter(c("b")), t.head(2)])',
  't.join(t.group_by("k").agg(n=pl.len()), on="k").filter(c("n") > 1).drop("n")',
  't.join(Y.head(2).select(j="i"), how="cross").filter(c("j") < 3).drop("j")',
];
const ENDINGS = ["t", 't.select("k")', "t.select(pl.len())", 't.select(x=c("i") * 1.0).head(3)', 't.select("b", "s")'];
const STARTS = [
  'pl.scan_csv("x*.csv")',
  'pl.scan_csv("x*.csv", include_file_paths="p").filter(c("p") != "x1.csv")',
  'pl.concat([pl.scan_csv(f).with_columns(p=pl.lit(f)) for f in sorted(glob.glob("x*.csv"))]).filter(c("p") == "x1.csv")',
];

const step = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom(...STEPS) },
  { weight: 1, arbitrary: fc.constantFrom(...CONDITIONS).map((condition) => `t.filter(${condition})`) },
);

export const programs = fc
  .tuple(
    fc.constantFrom(...STARTS),
    fc.array(step, { minLength: 1, maxLength: 6, size: "max" }),
    fc.constantFrom(...ENDINGS),
  )
  .map(([start, steps, ending]) =>
    ["c = pl.col", 'Y = pl.scan_csv("y.csv")', ...[start, ...steps].map((one) => `t = ${one}`), ending].join("\n"),
  );
