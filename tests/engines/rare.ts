import type { Case } from "./cases";

// Faults and differences in Polars that an export must get round, and that random queries reach only now and then.

const files = { "a.csv": "k,x,s\n3,1.0,say\n1,,é\n2,2.0,-é\n2,,\n5,,+\n4,4.0,a\n6,8.0,東京\n" };

const QUERIES = {
  "a slice of groups, then a sum": 'rows.group_by("k").agg(pl.sum("x")).slice(3).select(pl.sum("x"))',
  "a slice of unique rows, then groups": 'rows.unique("k").head(3).group_by("s").len().sort("s")',
  "a full join after a summary": 'rows.min().join(rows, on="k", how="full")',
  "the variance of sorted groups of nulls":
    'rows.sort("k").group_by("k").agg(pl.col("x").var(0), sd=pl.col("x").std(0))',
  "dollars after a plain pattern":
    'rows.select(pl.col("s").str.replace("a", "[$0]"), all=pl.col("s").str.replace_all("a", "$$"))',
  "zeros before text that is not ASCII": 'rows.select(pl.col("s").str.zfill(4))',
  "a filter on an empty list": 'rows.filter(pl.col("x").is_in([]).fill_null(True))',
  "times that Polars holds more finely":
    'rows.select(t=pl.time("k", 0, 0, "k"), u=(pl.col("k") * 1001).cast(pl.Time)).mean().cast(pl.Int64)',
  "a made time as a join key": 'rows.join(rows, left_on=pl.time("k", 30), right_on=pl.time("k", 30, 0))',
  "an overflow in a sum that nothing uses":
    'rows.group_by("k").agg(total=(pl.col("k") * 0 + 9223372036854775807).sum()).select("k")',
  "the largest list": 'rows.group_by("k").agg(pl.col("s").str.split("").max())',
  "offsets in every spelling":
    'pl.LazyFrame({"s": ["Z", "+02", "−02:00", "-0530", ""]}).select(s="2024-01-05T23:30:00" + pl.col("s")).select(pl.col("s").str.to_datetime("%FT%T%z", strict=False), d=pl.col("s").str.to_date("%+", strict=False))',
  "a made date as a join key":
    'rows.join(rows, left_on=pl.date(2024, "k", 1), right_on=pl.date(2024, "k", 1).alias("d"))',
};

export function rareCases(): Case[] {
  return Object.entries(QUERIES).map(([name, query]) => ({
    name,
    code: `rows = pl.scan_csv("a.csv")\n${query}`,
    files,
  }));
}
