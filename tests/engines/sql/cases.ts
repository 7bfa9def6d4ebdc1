import { readdirSync, readFileSync } from "node:fs";
import type { Case } from "../cases";

// Written queries that the SQL exports are run on, beside the random ones.

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

const ORDERS = Object.fromEntries(
  readdirSync(new URL("../../fixtures/orders/", import.meta.url)).map((name) => [
    name,
    read(`../../fixtures/orders/${name}`),
  ]),
);

const QUERIES: Record<string, Record<string, string>> = JSON.parse(read("../../fixtures/order-queries.json"));

function orderCases(kind: string): Case[] {
  return Object.entries(QUERIES[kind]).map(([name, code]) => ({ name: `${kind}: ${name}`, code, files: ORDERS }));
}

/** The queries on edge values whose answers were recorded from Polars. */
function edgeCases(): Case[] {
  const [frames, files] = [read("../../unit/exec/edges/frames.py"), {}];
  const queries = ["", "-polars-2"].flatMap((suffix) =>
    read(`../../unit/exec/edges/queries${suffix}.txt`).trim().split("\n"),
  );
  return queries.map((query, index) => ({ name: `edge ${index + 1}`, code: frames + query, files }));
}

const SHOPS = {
  "a.csv": 'k,n,s\r\nx,1,"two\r\nlines"\r\ny,2,"one\nfeed"\r\nx,3,\r\n',
  "b.csv": "n,k\n4.5,y\n6,z\n",
  "c.csv": "k,n,s\n",
  "d [1] 100%.csv": 'k,n,s\nx,7,""\nw,8,"c:\\"\n',
  "more/kinds.csv": "k,kind\nx,tool\nq,toy\n",
};

const ODD = {
  "o'dd.csv": 'a,A,_row1,_file,"q""`\'",${x},l,"two\nlines",select\n1,2,3,4,5,6,7,8,9\n0,9,8,7,6,5,4,3,2\n',
};

const EACH = (steps: string) => `[pl.scan_csv(f)${steps} for f in glob.glob("*.csv")]`;
const KINDS = 'kinds = pl.scan_csv("more/kinds.csv")\n';
const TEXT = String.raw`"'; DROP TABLE t; -- \\' \"\"\" ${"${spark.app.name}"} {x} \n\0\u202e%s"`;

/** What only SQL makes hard. */
const OWN: [name: string, code: string, files: Case["files"]][] = [
  ["files that differ", 'pl.scan_csv("*.csv", include_file_paths="file")', SHOPS],
  [
    "a file with no rows gives its one",
    `pl.collect_all(${EACH('.filter(pl.col("k") == "x").select(pl.len(), pl.col("k").n_unique(), last=pl.col("k").last())')})`,
    SHOPS,
  ],
  [
    "each file keeps its types",
    `pl.collect_all(${EACH('.select("k", half=pl.col("n").cast(pl.String)).tail(2)')})`,
    SHOPS,
  ],
  [
    "an ordinary side for each file",
    `${KINDS}pl.collect_all(${EACH('.select("k").join(kinds, on="k", how="full")')})`,
    SHOPS,
  ],
  [
    "a file's rows on the right",
    `${KINDS}pl.collect_all([kinds.join(pl.scan_csv(f), on="k", how="anti") for f in glob.glob("*.csv")])`,
    SHOPS,
  ],
  [
    "names",
    'pl.scan_csv("o\'dd.csv").with_columns(pl.col("A").cum_sum().alias("_sort1")).rename({"${x}": "x"}).sort("a")',
    ODD,
  ],
  ["values", `pl.scan_csv("o'dd.csv").select("a", pl.lit(${TEXT}).alias(${TEXT.replace(/\\0|\$/g, "")}))`, ODD],
  [
    "a guarded cast",
    'pl.LazyFrame({"s": ["1", "x"]}).select(pl.when(pl.col("s") != "x").then(pl.col("s").cast(pl.Int64) // pl.col("s").cast(pl.Int64) % 3))',
    ODD,
  ],
  [
    "dates in numbers",
    'pl.scan_csv("a.csv", try_parse_dates=True)',
    { "a.csv": "a,b,c\n25/1/2024,1.2.1500 9:05,12/31/1999 23:59:59\n03/04/2024,31.12.2024 00:00,\n" },
  ],
  [
    "files that differ only in unused columns",
    `pl.concat(${EACH('.select("k", "n").with_columns(file=pl.lit(f))')}, how="vertical_relaxed").sort("k").select("file")`,
    SHOPS,
  ],
  ["counting rows of empty files", `pl.collect_all(${EACH(".select(pl.len())")})`, { ...SHOPS, "e.csv": "" }],
  ["a strict cast", 'pl.LazyFrame({"s": ["1", " 2"]}).select(pl.col("s").cast(pl.Int64))', ODD],
  ["an overflow", 'pl.LazyFrame({"n": [9223372036854775807, 1]}).select(pl.sum("n"))', ODD],
  ["a join that is not 1:1", 'pl.LazyFrame({"k": [1, 1]}).join(pl.LazyFrame({"k": [1]}), on="k", validate="1:1")', ODD],
];

export interface SqlCase extends Case {
  /** The files that the export sees, if they are fewer than it is run on. */
  exportedWith?: Case["files"];
  /** The export must stop at a value of the files that it did not see. */
  meetsMisfit?: boolean;
  /** For Spark: locations within the case's folder, and the arguments after the output. */
  inputs?: string[];
  flags?: string[];
}

const PER_FILE_SUMS = 'pl.collect_all([pl.scan_csv(f).select(pl.sum("qty")) for f in glob.glob("orders_*.csv")])';
const JOINED = 'pl.scan_csv("skus.csv").join(pl.scan_csv("orders_*.csv"), on="sku").select("kind", "id")';
const FEW = { "orders_1.csv": ORDERS["orders_1.csv"], "skus.csv": ORDERS["skus.csv"] };

const CALLS: Omit<SqlCase, "files">[] = [
  { name: "new files, one by one", code: PER_FILE_SUMS, exportedWith: FEW, inputs: ["orders_?.csv"] },
  { name: "a location for each input", code: JOINED, inputs: ["orders_?.csv", "skus.csv"] },
  { name: "written as CSV", code: 'pl.scan_csv("orders_*.csv", try_parse_dates=True)', flags: ["--format", "csv"] },
  { name: "in any order", code: 'pl.scan_csv("orders_0.csv").filter(pl.col("qty") > 0)', flags: ["--any-order"] },
];

const WHOLE = { "a.csv": "k,n\nx,1\n" };

/** Values that an engine could take for whole numbers when they come to a column of those. */
const MISFITS: SqlCase[] = ["2.5", "1e-3", "0x10", "-"].map((value) => ({
  name: `sql: ${value} in a later file`,
  code: 'pl.scan_csv("*.csv").filter(pl.col("n") > 99)',
  files: { ...WHOLE, "b.csv": `k,n\ny,${value}\n` },
  exportedWith: WHOLE,
  meetsMisfit: true,
}));

/** Cases whose names start with `everyday` or `sql` must export to both targets, and are all run on both. */
export function writtenCases(): SqlCase[] {
  const own = OWN.map(([name, code, files]) => ({ name: `sql: ${name}`, code, files }));
  const calls = CALLS.map((call) => ({ ...call, name: `sql: ${call.name}`, files: ORDERS }));
  return [...orderCases("everyday"), ...own, ...calls, ...MISFITS, ...orderCases("language"), ...edgeCases()];
}
