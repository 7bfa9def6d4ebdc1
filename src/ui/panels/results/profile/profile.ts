import { freshIds, upstreamOf } from "../../../../document/graph";
import { alias, call, col, type Expr, lit } from "../../../../plan/expr";
import type { NodeId, Query } from "../../../../plan/query";
import type { Step } from "../../../../plan/step";
import type { Answer } from "../../../../runtime/protocol";
import { type Field, isTemporal, type Value } from "../../../../table/types";
import { lookOf } from "../../../controls/type-looks";

/** What a whole column holds, nulls apart. */
export type Profile =
  /** Bin `i` starts at `min + i * binWidth`. NaN and infinities are in no bin. */
  | { kind: "histogram"; min: Value; max: Value; binWidth: number; bins: number[] }
  | { kind: "values"; distinct: number; top: { value: Value; count: number }[] }
  | { kind: "unavailable"; reason: string };

/** Runs steps on the profiled rows, and gives the first `maxRows` of the outcome. */
export type AskSteps = (steps: Step[], maxRows: number) => Promise<Answer>;

const MOST_BINS = 24;
const MOST_TOP_VALUES = 5;
const VALUE = col("value");
const COUNT = alias(call("pl.len", []), "count");
const float = (value: number | "inf"): Expr => lit({ type: "Float64", value });

async function topValues(source: Step[], ask: AskSteps): Promise<Profile> {
  const byCount: Step = { kind: "sort", keys: [{ expr: col("count"), descending: true, nullsLast: false }] };
  const counts: Step = { kind: "groupBy", keys: [VALUE], aggregates: [COUNT] };
  const { rows, rowCount } = await ask([...source, counts, byCount], MOST_TOP_VALUES);
  return { kind: "values", distinct: rowCount, top: rows.map(([value, count]) => ({ value, count: Number(count) })) };
}

async function histogram(source: Step[], { type }: Field, ask: AskSteps): Promise<Profile> {
  const ends = [alias(call("min", [VALUE]), "min"), alias(call("max", [VALUE]), "max")];
  const [[min, max]] = (await ask([...source, { kind: "select", exprs: ends }], 1)).rows;
  if (min === null) return { kind: "values", distinct: 0, top: [] };

  const [low, high] = [Number(min), Number(max)];
  // Integer bins all span the same number of integers, or a uniform distribution would look like a comb.
  const isWhole = type.kind !== "Float64";
  const binWidth = isWhole ? Math.ceil((high - low + 1) / MOST_BINS) : high / MOST_BINS - low / MOST_BINS || 1;
  const binCount = isWhole ? Math.floor((high - low) / binWidth) + 1 : high === low ? 1 : MOST_BINS;
  // A Time would be cast to nanoseconds, where its values here are microseconds.
  const micros = type.kind === "Time" ? call("cast", [VALUE], { dtype: "Duration" }) : VALUE;
  const number = isTemporal(type) ? call("cast", [micros], { dtype: "Int64" }) : VALUE;
  const bin = call("floor", [call("divide", [call("subtract", [number, float(low)]), float(binWidth)])]);
  const { rows } = await ask([...source, { kind: "groupBy", keys: [bin], aggregates: [COUNT] }], 2 * MOST_BINS);

  const bins = Array.from({ length: binCount }, () => 0);
  for (const [index, count] of rows) bins[Math.max(0, Math.min(Number(index), binCount - 1))] += Number(count);
  return { kind: "histogram", min, max, binWidth, bins };
}

export function profileOf(field: Field, ask: AskSteps): Promise<Profile> {
  const predicate =
    field.type.kind === "Float64" ? call("less", [call("abs", [VALUE]), float("inf")]) : call("is_not_null", [VALUE]);
  const source: Step[] = [
    { kind: "select", exprs: [alias(col(field.name), "value")] },
    { kind: "filter", predicate },
  ];
  return lookOf(field.type).range ? histogram(source, field, ask) : topValues(source, ask);
}

/** The query with `steps` on top of its output. */
export function withSteps(query: Query, steps: Step[]): Query {
  const nextId = freshIds(query);
  return steps.reduce((grown: Query, step) => {
    const id = nextId();
    return { nodes: [...grown.nodes, { id, step, inputs: [grown.output] }], output: id };
  }, query);
}

/** A query for the rows of `target`, which the engine still holds. Per-file scans leave out `otherFiles`. */
export function rowsQuery(query: Query, target: NodeId, otherFiles: string[]): Query {
  const needed = upstreamOf(query, target);
  const nodes = query.nodes.filter(({ id }) => needed.has(id));
  // A scan that is stacked on the way up needs all of its files.
  if (otherFiles.length === 0 || nodes.some(({ step }) => step.kind === "concat")) return { nodes, output: target };
  const narrowed = nodes.map((node) => {
    if (node.step.kind !== "scan" || node.step.mode !== "perFile") return node;
    const excluded = [...(node.step.options.excluded ?? []), ...otherFiles];
    return { ...node, step: { ...node.step, options: { ...node.step.options, excluded } } };
  });
  return { nodes: narrowed, output: target };
}
