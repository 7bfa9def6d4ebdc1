import { addNode, connect } from "../../../../document/edits";
import { upstreamOf } from "../../../../document/graph";
import { alias, call, col, type Expr, lit } from "../../../../plan/expr";
import type { NodeId, Query } from "../../../../plan/query";
import type { JoinStep, Step } from "../../../../plan/step";
import { STEPS } from "../../../../plan/steps";

// Small ordinary queries that tell a form about its input.

/** Only the nodes that `ids` depend on, so that edits to later steps do not rerun the side query. */
function below(query: Query, ids: NodeId[]): Query {
  const needed = new Set(ids.flatMap((id) => [...upstreamOf(query, id)]));
  return { nodes: query.nodes.filter(({ id }) => needed.has(id)), output: null };
}

function extend(query: Query, from: NodeId | null, steps: Step[]): Query {
  return steps.reduce((grown, step) => addNode(grown, step, grown.output).query, { ...query, output: from });
}

/** Makes one table of a per-file input, and leaves any other as it is. */
const STACK: Step = STEPS.concat.create();
const ROWS = call("pl.len", []);

/** Rows of a value and its count, the commonest first; with `containing`, only text that holds it in any case. */
export function valueCounts(query: Query, input: NodeId, expr: Expr, containing = ""): Query {
  const lowered = call("str.to_lowercase", [col("value")]);
  const holds = call("str.contains", [lowered, lit({ type: "String", value: containing.toLowerCase() })], {
    literal: true,
  });
  return extend(below(query, [input]), input, [
    STACK,
    { kind: "groupBy", keys: [alias(expr, "value")], aggregates: [ROWS] },
    { kind: "filter", predicate: containing === "" ? call("is_not_null", [col("value")]) : holds },
    { kind: "sort", keys: [{ expr: col("len"), descending: true, nullsLast: false }] },
  ]);
}

export function firstRows(query: Query, input: NodeId, count: number): Query {
  return extend(below(query, [input]), input, [STACK, { kind: "limit", count }]);
}

/** One row: left rows with and without a match, right rows with and without, and the pairs that match. */
export function matchCounts(query: Query, [left, right]: NodeId[], { keys, nullsEqual }: JoinStep): Query {
  const names = keys.map((_, index) => `key_${index}`);
  const counted = (side: "left" | "right"): Step[] => [
    STACK,
    {
      kind: "groupBy",
      keys: keys.map((key, index) => alias(key[side], names[index])),
      aggregates: [alias(ROWS, side)],
    },
  ];
  const withRight = extend(below(query, [left, right]), right, counted("right"));
  const pairs = names.map((name) => ({ left: col(name), right: col(name) }));
  const joined = extend(withRight, left, [
    ...counted("left"),
    { ...STEPS.join.create(), how: "full", keys: pairs, nullsEqual },
  ]);
  const total = (side: string, other: string, test: "is_null" | "is_not_null"): Expr =>
    call("sum", [call("filter", [col(side), call(test, [col(other)])])]);
  const totals = [
    total("left", "right", "is_not_null"),
    total("left", "right", "is_null"),
    total("right", "left", "is_not_null"),
    total("right", "left", "is_null"),
    call("sum", [call("multiply", [col("left"), col("right")])]),
  ];
  return extend(connect(joined, withRight.output, { node: joined.output ?? "", index: 1 }), joined.output, [
    { kind: "select", exprs: totals.map((expr, index) => alias(expr, `total_${index}`)) },
  ]);
}
