import { CalendarRange, CloudRain, Columns3, Gauge, Layers, type LucideIcon, Merge } from "lucide-react";
import type { DataSet } from "./data-sets";

export interface Example {
  /** Part of the example's address, so it must never change. */
  name: string;
  title: string;
  summary: string;
  icon: LucideIcon;
  data: DataSet;
  code: string;
  tab?: string;
  results?: "chart";
  /** Shown wherever its data is read. */
  credit?: string;
}

// The files sit in a folder of their own, so that they never replace a user's files of the same name.
export const EXAMPLES: Example[] = [
  {
    name: "five",
    title: "Five files, one table",
    summary: "Stack small files, total by group",
    icon: Layers,
    data: "five",
    code: `
pl.scan_csv("demo/part_*.csv").group_by("bar").agg(pl.len(), pl.col("foo").sum())`,
  },
  {
    name: "per-file",
    title: "One result per file",
    summary: "The same steps, on each file alone",
    icon: Columns3,
    data: "five",
    code: `
pl.collect_all([
    pl.scan_csv(file).group_by("bar").agg(pl.len(), pl.col("foo").sum())
    for file in sorted(glob.glob("demo/part_*.csv"))
])`,
  },
  {
    name: "join",
    title: "Revenue by category",
    summary: "A join, with its filter pushed down",
    icon: Merge,
    data: "shop",
    tab: "plan",
    code: `
(pl.scan_csv("demo/orders_*.csv", try_parse_dates=True)
    .join(pl.scan_csv("demo/products.csv"), on="sku", how="left")
    .filter(pl.col("status") == "paid")
    .group_by("category")
    .agg((pl.col("qty") * pl.col("price")).sum().alias("revenue"))
    .sort("revenue", descending=True))`,
  },
  {
    name: "drift",
    title: "Drifting exports",
    summary: "Monthly files that change layout",
    icon: CalendarRange,
    data: "drifting",
    code: `
(pl.scan_csv("demo/export_*.csv", try_parse_dates=True)
    .group_by(pl.col("date").dt.truncate("1mo").alias("month"))
    .agg(pl.len().alias("invoices"), pl.col("amount").sum().round(2)))`,
  },
  {
    name: "millions",
    title: "Three million rows",
    summary: "Made here, read on every core",
    icon: Gauge,
    data: "trips",
    code: `
(pl.scan_csv("demo/trips_*.csv")
    .filter(pl.col("minutes") >= 5)
    .group_by("city")
    .agg(pl.len().alias("trips"), pl.col("km").mean().round(2))
    .sort("trips", descending=True))`,
  },
  {
    name: "weather",
    title: "Rain in Seattle",
    summary: "Real daily weather, from NOAA",
    icon: CloudRain,
    data: "weather",
    results: "chart",
    credit: "Data: NOAA National Climatic Data Center (public domain), via vega-datasets.",
    code: `
(pl.scan_csv("demo/seattle-weather.csv", try_parse_dates=True)
    .group_by(pl.col("date").dt.truncate("1mo").alias("month"))
    .agg(pl.col("precipitation").sum().round(1).alias("rain_mm"))
    .sort("month"))`,
  },
];

export function findExample(name: string | undefined): Example | undefined {
  return EXAMPLES.find((example) => example.name === name);
}
