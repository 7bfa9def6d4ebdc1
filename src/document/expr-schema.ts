import * as v from "valibot";
import type { Call, Expr, Literal } from "../plan/expr";
import { arityOf, fitsParameter, FUNCTION_NAMES, optionParameters, withDefaults } from "../plan/functions";
import { isInt64, isTypeName, type TypeKind, type TypeName } from "../table/types";

// Objects are strict throughout: a setting that was dropped unread could change the answer.

export const dataType = v.custom<TypeName>(isTypeName, ({ received }) => `There is no type ${received}`);
export const names = v.array(v.string());

const digits = v.pipe(
  v.string(),
  v.check((text) => /^-?\d{1,19}$/.test(text) && isInt64(BigInt(text)), "Expected the digits of a 64-bit whole number"),
);
const isoText = v.pipe(v.string(), v.regex(/^[+-]?\d{4,6}-\d\d-\d\d([T ][\d:.]+)?$/, "Expected an ISO date"));

const isoTime = v.pipe(v.string(), v.regex(/^\d\d:\d\d(:[\d.]+)?$/, "Expected an ISO time"));

const LITERAL_SCHEMAS = {
  Null: v.strictObject({ type: v.literal("Null") }),
  Boolean: v.strictObject({ type: v.literal("Boolean"), value: v.boolean() }),
  Int64: v.strictObject({ type: v.literal("Int64"), value: digits }),
  Float64: v.strictObject({
    type: v.literal("Float64"),
    value: v.union([v.number(), v.picklist(["NaN", "inf", "-inf"])]),
  }),
  String: v.strictObject({ type: v.literal("String"), value: v.string() }),
  Date: v.strictObject({ type: v.literal("Date"), value: isoText }),
  Datetime: v.strictObject({ type: v.literal("Datetime"), value: isoText }),
  Duration: v.strictObject({ type: v.literal("Duration"), value: digits }),
  Time: v.strictObject({ type: v.literal("Time"), value: isoTime }),
  List: v.strictObject({ type: v.literal("List"), items: v.array(v.lazy((): v.GenericSchema<Literal> => literal)) }),
} satisfies Record<TypeKind, unknown>;

export const literal: v.GenericSchema<Literal> = v.variant("type", Object.values(LITERAL_SCHEMAS));

function fitsDefinition({ fn, args, options }: Call): boolean {
  const { least, isVariadic } = arityOf(fn);
  const known = optionParameters(fn);
  const filled = withDefaults(fn, options);
  return (
    (isVariadic ? args.length >= least : args.length === least) &&
    Object.keys(options).every((name) => known.some((parameter) => parameter.name === name)) &&
    known.every((parameter) => parameter.name in filled && fitsParameter(filled[parameter.name], parameter))
  );
}

export const functionName = v.picklist(FUNCTION_NAMES, ({ received }) => `There is no function ${received}`);
export const callOptions = v.record(
  v.string(),
  v.union([v.null(), v.boolean(), v.number(), v.string(), v.array(literal)]),
);

export const expr: v.GenericSchema<Expr> = v.lazy(() => anyExpr);
export const exprs = v.array(expr);

const anyExpr: v.GenericSchema<Expr> = v.pipe(
  v.variant("kind", [
    v.strictObject({ kind: v.literal("column"), name: v.string() }),
    v.strictObject({ kind: v.literal("columns"), names }),
    v.strictObject({
      kind: v.literal("all"),
      exclude: names,
      types: v.optional(v.array(v.union([dataType, v.literal("List")]))),
    }),
    v.strictObject({ kind: v.literal("literal"), literal }),
    v.strictObject({ kind: v.literal("alias"), input: expr, name: v.string() }),
    v.strictObject({ kind: v.literal("affix"), input: expr, side: v.picklist(["prefix", "suffix"]), text: v.string() }),
    v.strictObject({
      kind: v.literal("when"),
      branches: v.pipe(v.array(v.strictObject({ condition: expr, value: expr })), v.minLength(1)),
      otherwise: v.nullable(expr),
    }),
    v.strictObject({
      kind: v.literal("over"),
      input: expr,
      keys: exprs,
      orderBy: v.optional(exprs),
      descending: v.optional(v.boolean()),
      nullsLast: v.optional(v.boolean()),
    }),
    v.strictObject({
      kind: v.literal("call"),
      fn: functionName,
      args: exprs,
      options: callOptions,
    }),
  ]),
  v.check((found) => found.kind !== "call" || fitsDefinition(found), "The arguments do not fit the function"),
);
