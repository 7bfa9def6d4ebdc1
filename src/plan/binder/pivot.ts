import { formatValue } from "../../table/format";
import { BOOLEAN, isNested, type Schema, type Value } from "../../table/types";
import type { Sources } from "../binding";
import { allOf, boundCall, columnOf, constant, keptColumn } from "../bound";
import { fingerprint } from "../fingerprint";
import { castText } from "../literal";
import type { BoundExpr, NamedExpr, Plan } from "../plan";
import { QueryError } from "../problem";
import type { NodeId } from "../query";
import type { PivotStep } from "../step";
import { bindCall } from "./calls";
import { valueAs } from "./coerce";
import { fieldsOf, listed, MAX_COLUMNS, queryError, shown, typeError } from "./errors";
import { above, aggregatePlan, selectPlan } from "./nodes";

export interface ValuesRequest {
  key: string;
  plan: Plan;
}

/**
 * Asks for the distinct values of the `on` columns, up to one more than the limit so that an excess can be reported.
 */
function valuesRequest(input: Plan, on: Schema, sorted: boolean, node: NodeId): ValuesRequest {
  const subset = on.map(({ name }) => name);
  let plan = above(selectPlan(input, node, on.map(keptColumn)), node, { kind: "unique", subset, keep: "first" });
  plan = above(plan, node, { kind: "slice", offset: 0, length: MAX_COLUMNS + 1 });
  const keys = on.map((field) => ({ expr: columnOf(field), descending: false, nullsLast: false }));
  if (sorted) plan = above(plan, node, { kind: "sort", keys, limit: null });
  return { key: fingerprint(plan), plan };
}

function columnTitles(rows: Value[][], on: Schema): string[] {
  if (on.length === 1) return rows.map(([value]) => castText(value, on[0].type));
  const part = (value: Value, index: number): string => {
    const text = formatValue(value, on[index].type);
    if (on[index].type.kind === "Time") return text.replace(/(?<=\.\d{3})000$/, "");
    return typeof value === "string" ? `"${text}"` : text;
  };
  // Polars calls any combination with a null "null", and fails when there are two.
  const hasOneGap = rows.filter((row) => row.includes(null)).length === 1;
  return rows.map((row) => (hasOneGap && row.includes(null) ? "null" : `{${row.map(part).join(",")}}`));
}

function matches(row: Value[], keys: BoundExpr[]): BoundExpr {
  return allOf(
    keys.map((key, index) =>
      row[index] === null
        ? boundCall("is_null", BOOLEAN, [key])
        : boundCall("equal", BOOLEAN, [key, constant(key.type, row[index])]),
    ),
  );
}

/** A pivot is two aggregates: the first works out each cell, and the second lays the cells of an index in one row. */
export function bindPivot(step: PivotStep, input: Plan, node: NodeId, sources: Sources): Plan | ValuesRequest {
  const taken = new Set([...step.on, ...(step.index ?? []), ...(step.values ?? [])]);
  const others = input.schema.filter(({ name }) => !taken.has(name));
  const on = fieldsOf(input.schema, step.on);
  const nested = on.find(({ type }) => isNested(type));
  if (nested)
    throw typeError(`a pivot cannot name its columns after the lists in ${shown(nested.name)}; explode it first`);
  const index = step.index === null ? others : fieldsOf(input.schema, step.index);
  const values = step.values === null ? others : fieldsOf(input.schema, step.values);
  if (values.length === 0) throw queryError("no column is left for the pivot's values; choose one");

  const keys = [...index, ...on.filter((field) => !index.includes(field))].map(keptColumn);
  const names = new Set(keys.map(({ name }) => name));
  const cells = values.map((field): NamedExpr => {
    let name = field.name;
    while (names.has(name)) name += "_cell";
    names.add(name);
    const single = boundCall("first", field.type, [columnOf(field)], { single: true });
    return { name, expr: step.aggregate === null ? single : bindCall(step.aggregate, [columnOf(field)]) };
  });

  let rows: Value[][];
  if (step.onColumns === null) {
    const request = valuesRequest(input, on, step.sortColumns, node);
    const known = sources.values(request.key);
    if (known === undefined) return request;
    if (!known.ok) throw new QueryError(known.problem);
    rows = known.value;
  } else {
    if (on.length > 1) throw queryError("on_columns needs a pivot on a single column");
    rows = step.onColumns.map((literal) => [valueAs(literal, on[0].type)]);
  }
  if (rows.length * values.length > MAX_COLUMNS) {
    throw queryError(
      `a pivot on ${listed(step.on)} would pass ${MAX_COLUMNS} columns; filter first, or choose a column with fewer values`,
    );
  }

  const titles = columnTitles(rows, on);
  const conditions = rows.map((row) => matches(row, on.map(columnOf)));
  const gather = step.aggregate === "sum" || step.aggregate === "len" ? "sum" : "first";
  const columns = cells.flatMap(({ name, expr: { type } }, at) =>
    conditions.map((condition, row) => ({
      name: values.length > 1 ? values[at].name + step.separator + titles[row] : titles[row],
      expr: boundCall(gather, type, [boundCall("filter", type, [columnOf({ name, type }), condition])]),
    })),
  );
  const cellPlan = aggregatePlan(input, node, keys, cells);
  const advice = "rename the index column, or replace that value first";
  return aggregatePlan(cellPlan, node, index.map(keptColumn), columns, advice);
}
