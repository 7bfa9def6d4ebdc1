import type { NamedExpr, OperationOf } from "../../../plan/plan";
import { type Item, kept, where } from "../block";
import { literal } from "../dialect";
import { writeExpr, writeSortKeys } from "../expressions";
import { lenientCast } from "../functions/casts";
import { columnsOf, derive, type Draft, fileKey, type Relation, scopeOf, type StepContext } from "../relation";
import type { Scope } from "../scope";
import { ascending, cases, indent, op, orderBy, type OrderKey, over, reversed, type Sql } from "../syntax";

// The steps that order, choose or reshape the rows of one input.

/** Spark's LIMIT and OFFSET have 32 bits between them. */
const LARGEST_LIMIT = 2 ** 31 - 1;

function valuesTable(rows: Sql[][], columns: Sql[]): string {
  const lines = rows.map((row) => `(${row.join(", ")})`).join(",\n");
  return `(VALUES\n${indent(lines)}\n) AS _values(${columns.join(", ")})`;
}

export function writeTable({ columns }: OperationOf<"table">, { plan, names, isOrdered }: StepContext): Draft {
  const length = columns.at(0)?.length ?? 0;
  const position = names.helper("row");
  const rows = Array.from({ length: Math.max(length, 1) }, (_, row) => [
    ...plan.schema.map(({ type }, index) => literal(columns[index][row] ?? null, type, names.dialect)),
    String(row),
  ]);
  const all = [...plan.schema.map(({ name }) => names.column(name)), position];
  const text = `SELECT *\nFROM ${valuesTable(rows, all)}${length === 0 ? "\nWHERE FALSE" : ""}`;
  return { text, columns: all, order: isOrdered ? [ascending(position)] : [], files: null };
}

export function writeFilter({ predicate }: OperationOf<"filter">, input: Relation, context: StepContext): Draft {
  const scope = scopeOf(input, context.names);
  const condition = scope.block.windowless(writeExpr(predicate, scope));
  return derive(input, scope, context, columnsOf(input.schema, context.names), where(condition));
}

/** Gives the plan's columns: those of `exprs` anew, and the rest as they are. */
export function writeColumns(exprs: NamedExpr[], input: Relation, context: StepContext): Draft {
  const { names, plan } = context;
  const scope = scopeOf(input, names);
  const written = new Map(exprs.map(({ name, expr }) => [name, writeExpr(expr, scope)]));
  const items = plan.schema.map(({ name }): Item => [names.column(name), written.get(name) ?? names.column(name)]);
  return derive(input, scope, context, items);
}

/** The clauses that keep some of the rows in `order`. An empty order is that in which the engine reads them. */
export function keepRange(order: OrderKey[], offset: number, length: number | null, scope: Scope): string[] {
  if (offset < 0) {
    const skipped = Math.max(0, -offset - (length ?? Infinity));
    return keepRange(reversed(order), skipped, -offset - skipped, scope);
  }
  const fitsLimit = scope.dialect.target === "duckdb" || (length !== null && offset + length <= LARGEST_LIMIT);
  if (scope.partition.length === 0 && fitsLimit)
    return [orderBy(order), length === null ? "" : `LIMIT ${length}`, offset === 0 ? "" : `OFFSET ${offset}`];
  const number = scope.block.hoist(over("row_number()", scope.partition, order));
  return [where(op("AND", `${number} > ${offset}`, ...(length === null ? [] : [`${number} <= ${offset + length}`])))];
}

export function writeSlice(offset: number, length: number | null, input: Relation, context: StepContext): Draft {
  const scope = scopeOf(input, context.names);
  const clauses = keepRange(input.order, offset, length, scope);
  return derive(input, scope, context, columnsOf(input.schema, context.names), ...clauses);
}

/** The rows are not moved: their keys become the order that later steps and the result go by. */
export function writeSort({ keys, limit }: OperationOf<"sort">, input: Relation, context: StepContext): Draft {
  const { names, isOrdered } = context;
  const scope = scopeOf(input, names);
  const items = columnsOf(input.schema, names);
  if (!isOrdered && limit === null) return derive(input, scope, context, items);
  const values = writeSortKeys(keys, scope).map((key) =>
    limit === null ? key : { ...key, sql: scope.block.hoist(key.sql) },
  );
  const clauses = limit === null ? [] : keepRange([...values, ...input.order], 0, limit, scope);
  if (!isOrdered) return derive(input, scope, context, items, ...clauses);
  const first = values.map((key) => ({ ...key, sql: names.helper("sort") }));
  const added = first.map(({ sql }, index): Item => [sql, values[index].sql]);
  return { ...derive(input, scope, context, [...items, ...added], ...clauses), order: [...first, ...input.order] };
}

export function writeReverse(input: Relation, context: StepContext): Draft {
  const turned = { ...input, order: reversed(input.order) };
  return derive(turned, scopeOf(input, context.names), context, columnsOf(input.schema, context.names));
}

export function writeUnique({ subset, keep }: OperationOf<"unique">, input: Relation, context: StepContext): Draft {
  const { names } = context;
  const scope = scopeOf(input, names);
  const items = columnsOf(input.schema, names);
  const keys = [...fileKey(input), ...subset.map((name) => names.column(name))];
  if (keep !== "none" && input.order.length === 0) {
    const { text, columns } = scope.block.spelledOut([...items, ...fileKey(input).map(kept)]);
    return { text: text.replace("SELECT", "SELECT DISTINCT"), columns, order: [], files: input.files };
  }
  const order = keep === "last" ? reversed(input.order) : input.order;
  const count = keep === "none" ? over("count(*)", keys) : over("row_number()", keys, order);
  return derive(input, scope, context, items, where(`${scope.block.hoist(count)} = 1`));
}

export function writeRowIndex({ name, offset }: OperationOf<"rowIndex">, input: Relation, context: StepContext): Draft {
  const { names } = context;
  const scope = scopeOf(input, names);
  const number = names.dialect.widen(over("row_number()", scope.partition, input.order));
  const index = offset === 0 ? op("-", number, 1) : op("+", number, offset - 1);
  return derive(input, scope, context, [[names.column(name), index], ...columnsOf(input.schema, names)]);
}

/** Joins each row with a list of the columns, so that the input is read once. */
export function writeUnpivot({ on, index }: OperationOf<"unpivot">, input: Relation, context: StepContext): Draft {
  const { names, plan, isOrdered } = context;
  const [variable, value] = plan.schema.slice(-2);
  const [place, title] = [names.helper("place"), names.helper("title")];
  const titles = (on.length > 0 ? on : [""]).map((name, at) => [String(at), names.dialect.text(name)]);
  const from = `${input.from} CROSS JOIN ${valuesTable(titles, [place, title])}`;
  const scope = scopeOf({ ...input, from, columns: [] }, names);
  const types = new Map(input.schema.map(({ name, type }) => [name, type]));
  const branches = on.map((name, at): [Sql, Sql] => [
    `${place} = ${at}`,
    lenientCast(names.column(name), types.get(name) ?? value.type, value.type, scope),
  ]);
  const items: Item[] = [
    ...index.map((name) => kept(names.column(name))),
    [names.column(variable.name), title],
    [names.column(value.name), on.length > 0 ? cases(branches) : literal(null, value.type, names.dialect)],
  ];
  const order = isOrdered ? [ascending(place), ...input.order] : [];
  return derive({ ...input, order }, scope, context, items, on.length > 0 ? "" : "WHERE FALSE");
}
