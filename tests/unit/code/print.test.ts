import { expect, test } from "vitest";
import { printProgram } from "../../../src/code/print";
import { reconcile } from "../../../src/code/reconcile";
import type { Query } from "../../../src/plan/query";
import type { ScanStep } from "../../../src/plan/step";
import { parsed, shapeOf } from "./support";

function scanOnly(step: Omit<ScanStep, "kind">): Query {
  return { nodes: [{ id: "s", step: { kind: "scan", ...step }, inputs: [] }], output: "s" };
}

test("branches and shared inputs get names, and long chains break before each dot", () => {
  const code = `from datetime import date

import polars as pl

orders = pl.scan_csv("data/orders_*.csv", try_parse_dates=True)

orders_by_city = orders.group_by("city").agg(total=pl.col("qty").sum())

query = (
    orders.join(orders_by_city, on="city")
    .filter((pl.col("day") >= date(2024, 1, 1)) & ~pl.col("paid"))
    # floe: off .head(3)
    # floe: unfinished .sort()
    .select("id", share=pl.col("qty") / pl.col("total"))
)

print(query.collect())
`;
  expect(printProgram(parsed(code))).toBe(code);
});

test("reading choices show as the Polars calls that have their effect", () => {
  const query = scanOnly({
    sources: ["*.csv"],
    mode: "oneTable",
    options: {
      merges: [{ from: "Day", into: "day" }],
      columns: [{ name: "day", type: "Date", dateFormat: "%d/%m/%Y" }],
      files: [{ path: "b.csv", choices: { separator: ";" } }],
      excluded: ["old.csv"],
      escape: "backslash",
    },
  });
  expect(printProgram(query)).toContain(`query = pl.concat(
    [
        pl.scan_csv(
            path,
            # floe: escape="backslash",
            schema_overrides={"day": pl.String, "Day": pl.String},
            **{"b.csv": {"separator": ";"}}.get(path, {}),
        )
        .rename({"Day": "day"}, strict=False)
        .with_columns(pl.col("day").str.to_date("%d/%m/%Y"))
        for path in sorted(glob.glob("*.csv"))
        if path not in ["old.csv"]
    ],
    how="diagonal_relaxed",
)`);
  expect(shapeOf(parsed(printProgram(query)))).toEqual(shapeOf(query));
});

test("a step of the user's that looks like a reading choice stays a step", () => {
  const query = parsed(
    'a = pl.scan_csv("a.csv", schema_overrides={"d": str})\na.with_columns(pl.col("d").str.to_date("%F"))',
  );
  expect(parsed(printProgram(query)).nodes).toHaveLength(2);
});

test("the longest query prints and reads back", () => {
  const steps = Array.from({ length: 999 }, (_, index) => `q = q.group_by("k${index}").len()`);
  const query = parsed(['q = pl.scan_csv("a.csv")', ...steps].join("\n"));
  expect(parsed(printProgram(query))).toEqual(query);
  expect(reconcile(query, query).query).toEqual(query);
});

function idsAfterEdit(before: string, after: string): string[] {
  const { nodes, output } = parsed(before);
  const named = (id: string | null) => id && `old ${id}`;
  const previous = {
    nodes: nodes.map((node) => ({ ...node, id: `old ${node.id}`, inputs: node.inputs.map(named) })),
    output: named(output),
  };
  const { query, renamed } = reconcile(previous, parsed(after));
  expect([...renamed.values()].sort()).toEqual(query.nodes.map(({ id }) => id).sort());
  return query.nodes.map(({ id }) => (id.startsWith("old") ? id.slice(5) : "new"));
}

test.each([
  ["an edit", ".head(1).tail(2)", ".head(9).tail(2)", ["1", "2", "3"]],
  ["an insertion of the same kind", ".head(1).tail(2)", ".head(5).head(1).tail(2)", ["1", "new", "2", "3"]],
  ["a removal", ".head(1).head(2).tail(2)", ".head(2).tail(2)", ["1", "3", "4"]],
  ["a swap", ".head(1).tail(2)", ".tail(2).head(1)", ["1", "3", "2"]],
  ["another kind", ".head(1).tail(2)", ".reverse().tail(2)", ["1", "new", "3"]],
])("nodes keep their ids through %s", (_, before, after, ids) => {
  expect(idsAfterEdit(`pl.scan_csv("a")${before}`, `pl.scan_csv("a")${after}`)).toEqual(ids);
});
