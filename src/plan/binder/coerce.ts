import { joinDatetime } from "../../table/calendar";
import {
  type DataType,
  DATE,
  DATETIME,
  INT64_MAX,
  integerValue,
  itemsOf,
  MAX_TYPE_DEPTH,
  sameType,
  typeName,
  type Value,
} from "../../table/types";
import { boundCall, constant } from "../bound";
import type { Literal } from "../expr";
import { describeType, isDateLike } from "../functions/signatures";
import { exprLabel } from "../labels";
import { castText, literalType, literalValue, parseIso, parseInt64, toLiteral } from "../literal";
import type { BoundExpr } from "../plan";
import { queryError, typeError } from "./errors";

/** What to say of a literal whose text is no value of its type. The other kinds of literal cannot be misspelled. */
function adviceOn({ type }: Literal): string {
  if (type === "List") return `its items must be valid, of one type, and nested at most ${MAX_TYPE_DEPTH} deep`;
  if (type === "Int64" || type === "Duration") return "it must fit in 64 bits";
  return `write it as in ${type === "Time" ? "09:30:00" : "2024-01-31"}`;
}

export function bindLiteral(literal: Literal): Extract<BoundExpr, { kind: "literal" }> {
  const [type, value] = [literalType(literal), literalValue(literal)];
  if (type !== undefined && value !== undefined) return { kind: "literal", type, value };
  const label = exprLabel({ kind: "literal", literal });
  throw queryError(`${label} is not a valid ${literal.type}; ${adviceOn(literal)}`);
}

function convertText(text: string, to: DataType): Value | undefined {
  if (to.kind === "Int64") return parseInt64(text);
  if (to.kind === "Float64") return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
  return to.kind === "Date" || to.kind === "Datetime" ? literalValue({ type: to.kind, value: text }) : undefined;
}

function convertNumber(value: Value, from: DataType, to: DataType): Value | undefined {
  if (to.kind === "String") return castText(value, from);
  const number = Number(value);
  if (to.kind === "Float64") return number;
  const fits = to.kind === "Int64" && Number.isInteger(number) && Math.abs(number) < INT64_MAX;
  return fits ? integerValue(BigInt(number)) : undefined;
}

/** The same value in another type, or undefined where something would be lost. */
function convert(value: Value, from: DataType, to: DataType): Value | undefined {
  if (value === null || sameType(from, to)) return value;
  switch (from.kind) {
    case "String":
      return convertText(String(value), to);
    case "Int64":
    case "Float64":
    case "Boolean":
      return convertNumber(value, from, to);
    case "Date":
      return to.kind === "Datetime" ? joinDatetime(Number(value), 0) : undefined;
    case "List": {
      if (to.kind !== "List") return undefined;
      const items = itemsOf(value).map((item) => convert(item, from.inner, to.inner));
      return items.every((item) => item !== undefined) ? items : undefined;
    }
    case "Datetime":
    case "Duration":
    case "Time":
    case "Null":
      return undefined;
  }
}

/** Casts that the user did not write are marked `implicit`, and labels leave them out. */
export function coerce(expr: BoundExpr, type: DataType): BoundExpr {
  if (sameType(expr.type, type)) return expr;
  if (expr.kind === "literal") {
    const value = convert(expr.value, expr.type, type);
    if (value !== undefined) return constant(type, value);
    if (typeof expr.value === "string" && isDateLike(type)) throw notADate(expr.value);
  }
  return boundCall("cast", type, [expr], { dtype: typeName(type), implicit: true });
}

function notADate(text: string): Error {
  return typeError(`${JSON.stringify(text)} is not a date; write it as in 2024-01-31 or 2024-01-31 09:30:00`);
}

export function valueAs(literal: Literal, type: DataType): Value {
  const given = bindLiteral(literal);
  const value = convert(given.value, given.type, type);
  if (value !== undefined) return value;
  if (literal.type === "String" && isDateLike(type)) throw notADate(literal.value);
  const label = exprLabel({ kind: "literal", literal });
  throw typeError(`${label} does not fit a column of ${describeType(type)}; change the value, or the column's type`);
}

export function literalsAs(literals: Literal[], type: DataType): Literal[] {
  return literals.map((literal) => toLiteral(valueAs(literal, type), type));
}

/** When compared with a date, an ISO text literal is read as the date or datetime that it spells. */
export function readDates(args: BoundExpr[]): BoundExpr[] {
  if (!args.some(({ type }) => isDateLike(type))) return args;
  return args.map((arg) => {
    if (arg.kind !== "literal" || typeof arg.value !== "string") return arg;
    return coerce(arg, parseIso(arg.value)?.time === 0 ? DATE : DATETIME);
  });
}
