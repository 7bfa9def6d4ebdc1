import type { Case } from "./cases";
import type { ErrorKind } from "./error-kinds";

// Queries that must fail everywhere, and for the same reason. Random queries are made to give rows, and seldom fail.

const files = { "a.csv": "k,n,x,s\na,1,0.5,7\na,-2,NaN,x y\nb,31,2.0,2024-02-30\n" };

const QUERIES: [ErrorKind, string][] = [
  ["conversion", 'select(pl.col("s").cast(pl.Int64))'],
  ["conversion", 'select(pl.col("x").cast(pl.Int64))'],
  ["conversion", 'select(pl.col("s").str.to_date("%Y-%m-%d"))'],
  ["no such date", 'select(pl.date(2024, 2, pl.col("n").abs()))'],
  ["negative power", 'select(pl.col("n") ** pl.col("n"))'],
  ["repeated key", 'join(rows, on="k", validate="m:1")'],
  ["two values in a cell", 'with_columns(g=0).collect().pivot("k", on_columns=["a"], index="g", values="n")'],
  ["unequal lists", 'select(a=pl.col("s").str.split(" "), b=pl.col("s").str.split("-")).explode("a", "b")'],
  ["faulty pattern", 'filter(pl.col("s").str.contains("(?<=x)y"))'],
  ["faulty pattern", 'filter(pl.col("s").str.contains("x{,2}"))'],
  ["faulty format", 'select(pl.col("s").str.to_datetime("%F %H:%M %p", strict=False))'],
  ["faulty format", 'select(pl.col("s").str.to_datetime("%F %I:%M", strict=False))'],
  ["missing column", 'select("absent")'],
  ["repeated column", 'select("n", pl.col("x").alias("n"))'],
  ["wrong type", 'filter(pl.col("s") > 1)'],
  ["wrong type", 'select(pl.col("n").str.len_chars())'],
];

export function failingCases(): Case[] {
  return QUERIES.map(([failsWith, steps], index) => ({
    name: `failing ${index}`,
    code: `rows = pl.scan_csv("a.csv")\nrows.${steps}`,
    files,
    failsWith,
  }));
}
