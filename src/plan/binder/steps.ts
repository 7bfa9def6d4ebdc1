import {
  BOOLEAN,
  FLOAT64,
  INT64,
  isNested,
  isNumeric,
  itemType,
  namesOf,
  NULL,
  resolveSchema,
  sameType,
  type Schema,
  STRING,
  typeNamed,
} from "../../table/types";
import { allOf, boundCall, columnOf, constant, isScalar, keptColumn, positionOf } from "../bound";
import type { Expr } from "../expr";
import { FUNCTIONS, withDefaults } from "../functions";
import { commonType, describeType, mismatch } from "../functions/signatures";
import type { BoundSortKey, NamedExpr, Plan } from "../plan";
import type { NodeId } from "../query";
import { type SortKey, type Step, type StepOf, topKOrder } from "../step";
import { bindCall } from "./calls";
import { valueAs } from "./coerce";
import { checkCount, checkNames, fieldNamed, fieldsOf, listed, queryError, shown, typeError } from "./errors";
import { expand, outputName } from "./expand";
import { asCondition, bindExprs, bindOne } from "./expressions";
import { bindJoin } from "./join";
import { above, aggregatePlan, selectPlan, withColumnsPlan } from "./nodes";

/** The steps whose plan follows from their inputs' columns alone. */
export type PlainStep = Exclude<Step, { kind: "scan" | "concat" | "pivot" }>;

function bindTable({ columns }: StepOf<"table">, node: NodeId): Plan {
  checkNames(columns, "rename one");
  const uneven = columns.find(({ values }) => values.length !== columns[0].values.length);
  if (uneven)
    throw queryError(`columns ${listed([columns[0].name, uneven.name])} differ in length; fill the shorter with None`);
  const values = columns.map((column) => column.values.map((literal) => valueAs(literal, typeNamed(column.type))));
  const schema = resolveSchema(columns);
  return { operation: { kind: "table", columns: values }, inputs: [], schema, origins: [node] };
}

function bindSortKeys(keys: SortKey[], schema: Schema): BoundSortKey[] {
  return keys.flatMap(({ expr, descending, nullsLast }) =>
    bindExprs([expr], schema).map((key) => ({ expr: key.expr, descending, nullsLast })),
  );
}

function bindRename({ names, strict }: StepOf<"rename">, input: Plan, node: NodeId): Plan {
  if (strict) for (const { from } of names) fieldNamed(input.schema, from);
  const renames = new Map(names.map(({ from, to }) => [from, to]));
  const exprs = input.schema.map((field) => ({ name: renames.get(field.name) ?? field.name, expr: columnOf(field) }));
  return selectPlan(input, node, exprs, "choose another name");
}

function bindFillNull({ value, strategy, limit }: StepOf<"fillNull">, input: Plan, node: NodeId): Plan {
  const filler = value === null ? constant(NULL, null) : bindOne(value, input.schema);
  // A plain value fills only the columns of its own kind. Polars takes a list for an expression.
  const fields = input.schema.filter(
    ({ type }) =>
      value?.kind !== "literal" ||
      isNested(filler.type) ||
      sameType(type, filler.type) ||
      (isNumeric(type) && isNumeric(filler.type)),
  );
  const exprs = fields.map((field) => ({
    name: field.name,
    expr: bindCall("fill_null", [columnOf(field), filler], { strategy, limit }),
  }));
  return withColumnsPlan(input, node, exprs);
}

function bindAggregates(written: Expr, schema: Schema, keyNames: Set<string>): NamedExpr[] {
  const averagesAll =
    written.kind === "call" && ["mean", "median", "quantile"].includes(written.fn) && written.args[0]?.kind === "all";
  return expand(written, schema, keyNames).map((one) => {
    const name = outputName(one);
    // `group_by(k).mean()` gives null for a text column, where asking for that column by name is an error.
    if (averagesAll && fieldNamed(schema, name).type.kind === "String") return { name, expr: constant(STRING, null) };
    const expr = bindOne(one, schema);
    if (isScalar(expr)) return { name, expr };
    throw queryError(
      `${shown(name)} has many values in each group; end it with a summary, such as sum, first or str.join`,
    );
  });
}

function bindGroupBy(step: StepOf<"groupBy">, input: Plan, node: NodeId): Plan {
  const keys = bindExprs(step.keys, input.schema);
  if (keys.length === 0) throw queryError("no column fits the keys of this group; choose at least one");
  const keyNames = new Set(keys.map(({ name }) => name));
  const aggregates = step.aggregates.flatMap((expr) => bindAggregates(expr, input.schema, keyNames));
  return aggregatePlan(input, node, keys, aggregates);
}

function bindSummarize({ fn, quantile, options }: StepOf<"summarize">, input: Plan, node: NodeId): Plan {
  const rest = fn === "quantile" ? [constant(FLOAT64, quantile)] : [];
  const aggregates = input.schema.map((field) => {
    const args = [columnOf(field), ...rest];
    const types = args.map(({ type }) => type);
    const signature = FUNCTIONS[fn].resolve(types, withDefaults(fn, options));
    const fits = typeof signature !== "string" && !(fn === "quantile" && field.type.kind === "Boolean");
    return { name: field.name, expr: fits ? bindCall(fn, args, options) : constant(field.type, null) };
  });
  return aggregatePlan(input, node, [], aggregates);
}

function bindUnpivot(step: StepOf<"unpivot">, input: Plan, node: NodeId): Plan {
  const index = fieldsOf(input.schema, step.index);
  const on =
    step.on === null ? input.schema.filter(({ name }) => positionOf(index, name) < 0) : fieldsOf(input.schema, step.on);
  const types = on.map((field) => field.type);
  const type = commonType(types);
  if (type === undefined) throw typeError(`unpivot on ${listed(namesOf(on))}: ${mismatch("mix", types)}`);
  const schema: Schema = [...index, { name: step.variableName, type: STRING }, { name: step.valueName, type }];
  checkNames(schema, "choose another variable_name or value_name");
  return above(input, node, { kind: "unpivot", on: namesOf(on), index: namesOf(index) }, schema);
}

function bindExplode(step: StepOf<"explode">, input: Plan, node: NodeId): Plan {
  const fields = fieldsOf(input.schema, step.columns);
  for (const { name, type } of fields) {
    if (type.kind === "List") continue;
    const advice = type.kind === "String" ? "make lists of it first, with str.split" : "choose a column of lists";
    throw typeError(`explode on ${shown(name)}: needs lists, not ${describeType(type)}; ${advice}`);
  }
  const schema = input.schema.map((field) =>
    fields.includes(field) ? { ...field, type: itemType(field.type) } : field,
  );
  return above(input, node, { ...step, columns: namesOf(fields) }, schema);
}

export function bindStep(step: PlainStep, inputs: Plan[], node: NodeId): Plan {
  if (step.kind === "table") return bindTable(step, node);
  const [input] = inputs;
  const { schema } = input;
  switch (step.kind) {
    case "filter": {
      const conditions = bindExprs(step.predicate ? [step.predicate] : [], schema);
      const predicate = allOf(conditions.map(({ expr }) => asCondition(expr, "filter")));
      return above(input, node, { kind: "filter", predicate });
    }
    case "dropNulls": {
      const tests = fieldsOf(schema, step.subset).map((field) => boundCall("is_not_null", BOOLEAN, [columnOf(field)]));
      return above(input, node, { kind: "filter", predicate: allOf(tests) });
    }
    case "unique": {
      const subset = namesOf(fieldsOf(schema, step.subset));
      return above(input, node, { kind: "unique", subset, keep: step.keep === "any" ? "first" : step.keep });
    }
    case "sort":
      return above(input, node, { kind: "sort", keys: bindSortKeys(step.keys, schema), limit: null });
    case "topK": {
      const limit = checkCount(step.count, "the number of rows");
      return above(input, node, { kind: "sort", keys: bindSortKeys(topKOrder(step), schema), limit });
    }
    case "limit":
    case "tail": {
      const length = checkCount(step.count, "the number of rows");
      return above(input, node, { kind: "slice", offset: step.kind === "tail" ? 0 - length : 0, length });
    }
    case "slice": {
      if (!Number.isInteger(step.offset)) throw queryError(`the offset must be a whole number, not ${step.offset}`);
      const length = step.length === null ? null : checkCount(step.length, "the length");
      return above(input, node, { kind: "slice", offset: step.offset, length });
    }
    case "reverse":
      return above(input, node, { kind: "reverse" });
    case "select": {
      const exprs = bindExprs(step.exprs, schema);
      if (exprs.length === 0) return above(selectPlan(input, node, []), node, { kind: "slice", offset: 0, length: 0 });
      return exprs.every(({ expr }) => isScalar(expr))
        ? aggregatePlan(input, node, [], exprs)
        : selectPlan(input, node, exprs);
    }
    case "withColumns":
      return withColumnsPlan(input, node, bindExprs(step.exprs, schema));
    case "drop": {
      if (step.strict) fieldsOf(schema, step.columns);
      const dropped = new Set(step.columns);
      return selectPlan(input, node, schema.filter(({ name }) => !dropped.has(name)).map(keptColumn));
    }
    case "rename":
      return bindRename(step, input, node);
    case "cast": {
      const exprs = step.columns.flatMap(({ name, type }) =>
        fieldsOf(schema, name === null ? null : [name]).map((field) => ({
          name: field.name,
          expr: bindCall("cast", [columnOf(field)], { dtype: type, strict: step.strict }),
        })),
      );
      return withColumnsPlan(input, node, exprs);
    }
    case "fillNull":
      return bindFillNull(step, input, node);
    case "rowIndex": {
      const indexed: Schema = [{ name: step.name, type: INT64 }, ...schema];
      checkNames(indexed, "choose another name for the row number");
      if (step.offset >= 2 ** 32) throw queryError("the offset must be below 4294967296");
      checkCount(step.offset, "the offset");
      return above(input, node, { kind: "rowIndex", name: step.name, offset: step.offset }, indexed);
    }
    case "groupBy":
      return bindGroupBy(step, input, node);
    case "summarize":
      return bindSummarize(step, input, node);
    case "unpivot":
      return bindUnpivot(step, input, node);
    case "explode":
      return bindExplode(step, input, node);
    case "join":
      return bindJoin(step, input, inputs[1], node);
  }
}
