import { typeOfExpr } from "../../plan/bind";
import { call, col, type Expr, operandsOf } from "../../plan/expr";
import { isComparison } from "../../plan/functions";
import { isDateLike } from "../../plan/functions/signatures";
import { type Step, type StepOf, topKOrder } from "../../plan/step";
import { isNested, NULL, type Schema, typeNamed } from "../../table/types";
import { hasTrait, stepExpressions } from "../step-traits";
import type { MethodStep } from "../write/steps";
import { faithfulExprs, givesFineTimes, textToDate, toWholeMicros, withoutAliases } from "./expressions";

/** What is known round a step. A schema that is not known is empty. */
export interface Surroundings {
  inputs: Schema[];
  output: Schema;
  /** Some later step's answer depends on the width of this one's integers. */
  widen: boolean;
}

function onlyCompares(expr: Expr): boolean {
  const isLogic =
    expr.kind !== "call" ||
    isComparison(expr.fn) ||
    (["and", "or"].includes(expr.fn) && expr.args.every(({ kind }) => kind === "call"));
  return isLogic && expr.kind !== "when" && expr.kind !== "all" && operandsOf(expr).every(onlyCompares);
}

export function mindsWidth(step: Step): boolean {
  return hasTrait(step, "mixesWidths") || !stepExpressions(step).every(onlyCompares);
}

function holdsLists(expr: Expr, schema: Schema): boolean {
  // A filtered column has a type only under an aggregate.
  const fields = typeOfExpr(call("first", [expr]), schema);
  return fields.ok && fields.value.some(({ type }) => isNested(type));
}

/** Whether it takes the smallest or largest of some lists, or orders a window by them. Polars 1.44 gets these wrong. */
export function needsPolars2(step: MethodStep, { inputs: [schema], output }: Surroundings): boolean {
  const isExtreme = (name: string | null): boolean => name === "min" || name === "max";
  if (step.kind === "summarize" || step.kind === "pivot")
    return isExtreme(step.kind === "pivot" ? step.aggregate : step.fn) && output.some(({ type }) => isNested(type));
  const visit = (expr: Expr): boolean => {
    const ordered = expr.kind === "over" ? expr.orderBy : expr.kind === "call" && isExtreme(expr.fn) ? expr.args : [];
    return (ordered ?? []).some((key) => holdsLists(key, schema)) || operandsOf(expr).some(visit);
  };
  return stepExpressions(step).some(visit);
}

function widening(names: string[]): MethodStep[] {
  return names.length === 0
    ? []
    : [{ kind: "cast", columns: names.map((name) => ({ name, type: "Int64" })), strict: true }];
}

/** A pivot's counts are narrow. Its columns can differ from file to file, so they are not named where that can be helped. */
function wideningCells(
  { on, index, values, aggregate }: StepOf<"pivot">,
  { inputs: [schema], output }: Surroundings,
): MethodStep[] {
  const others = schema.filter(({ name }) => ![on, index, values].some((names) => names?.includes(name)));
  const [keys, sources] = [index, values].map((names) => names ?? others.map(({ name }) => name));
  const addsBooleans = schema.some(({ name, type }) => sources.includes(name) && type.kind === "Boolean");
  if (aggregate !== "len" && !(aggregate === "sum" && addsBooleans)) return [];
  const cells = output.filter(({ name }) => !keys.includes(name));
  const integers = cells.filter(({ type }) => type.kind === "Int64");
  if (integers.length < cells.length) return widening(integers.map(({ name }) => name));
  return [{ kind: "withColumns", exprs: [call("cast", [{ kind: "all", exclude: keys }], { dtype: "Int64" })] }];
}

function faithfulCast(step: StepOf<"cast">, schema: Schema): MethodStep {
  const casts = step.columns.flatMap(({ name, type }) => {
    const fields = name === null ? schema : [schema.find((field) => field.name === name) ?? { name, type: NULL }];
    return fields.map((field) => ({
      name: field.name,
      type,
      parses: field.type.kind === "String" && isDateLike(typeNamed(type)),
    }));
  });
  if (!casts.some(({ parses }) => parses)) return step;
  const exprs = casts.map(({ name, type, parses }) =>
    parses
      ? textToDate(col(name), typeNamed(type), step.strict)
      : call("cast", [col(name)], { dtype: type, ...(!step.strict && { strict: false }) }),
  );
  return { kind: "withColumns", exprs };
}

/** The steps that make Polars give the rows that Floe gives for this one, in the same order. */
export function faithfulSteps(step: MethodStep, around: Surroundings): MethodStep[] {
  const [schema, rightSchema] = around.inputs;
  const used = (expr: Expr): Expr[] => faithfulExprs(expr, schema, false);
  const kept = (expr: Expr): Expr[] => faithfulExprs(expr, schema, around.widen);
  const integers = (): string[] => around.output.filter(({ type }) => type.kind === "Int64").map(({ name }) => name);
  const inMicros = (how: string | null): MethodStep[] => {
    const times = givesFineTimes(how) ? around.output.filter(({ type }) => type.kind === "Time") : [];
    return times.length === 0
      ? []
      : [{ kind: "withColumns", exprs: times.map(({ name }) => toWholeMicros(col(name))) }];
  };
  switch (step.kind) {
    case "filter":
      return [{ ...step, predicate: step.predicate && used(step.predicate).reduce((a, b) => call("and", [a, b])) }];
    case "unique":
      return [{ ...step, keep: step.keep === "any" ? "first" : step.keep }];
    case "sort":
      return [{ ...step, keys: step.keys.flatMap((key) => used(key.expr).map((expr) => ({ ...key, expr }))) }];
    case "topK":
      // Polars' top_k breaks ties at random and returns its rows in no set order.
      return [...faithfulSteps({ kind: "sort", keys: topKOrder(step) }, around), { kind: "limit", count: step.count }];
    case "select":
    case "withColumns":
      return [{ ...step, exprs: step.exprs.flatMap(kept) }];
    case "cast":
      return [faithfulCast(step, schema)];
    case "fillNull":
      return [{ ...step, value: step.value && used(step.value)[0] }, ...inMicros(step.strategy)];
    case "rowIndex":
      return [step, ...widening(around.widen ? [step.name] : [])];
    case "groupBy": {
      const fields = step.keys.map((key) => typeOfExpr(key, schema));
      const hidden = new Set(fields.flatMap((found) => (found.ok ? found.value.map(({ name }) => name) : [])));
      const aggregates = step.aggregates.flatMap((expr) => faithfulExprs(expr, schema, around.widen, hidden));
      return [{ ...step, keys: step.keys.flatMap(kept), aggregates }];
    }
    case "summarize": {
      const counts =
        step.fn.endsWith("count") || (step.fn === "sum" && schema.some(({ type }) => type.kind === "Boolean"));
      return [step, ...widening(around.widen && counts ? integers() : []), ...inMicros(step.fn)];
    }
    case "pivot":
      return [step, ...(around.widen ? wideningCells(step, around) : []), ...inMicros(step.aggregate)];
    case "join": {
      const keys = step.keys.flatMap(({ left, right }) => {
        const lefts = faithfulExprs(withoutAliases(left), schema, true);
        const rights = faithfulExprs(withoutAliases(right), rightSchema, true);
        return lefts.length === rights.length
          ? lefts.map((key, index) => ({ left: key, right: rights[index] }))
          : [{ left, right }];
      });
      return [{ ...step, keys }];
    }
    case "dropNulls":
    case "limit":
    case "tail":
    case "slice":
    case "reverse":
    case "drop":
    case "rename":
    case "unpivot":
    case "explode":
      return [step];
  }
}
