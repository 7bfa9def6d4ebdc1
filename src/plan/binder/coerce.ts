import { joinDatetime } from "../../table/calendar";
import { formatFloat } from "../../table/format";
import {
  type DataType,
  DATE,
  DATETIME,
  INT64_MAX,
  sameType,
  typeName,
  typeNamed,
  type Value,
  wholeValue,
} from "../../table/types";
import { boundCall, constant } from "../bound";
import type { Literal } from "../expr";
import { describeType, isDateLike } from "../functions/signatures";
import { exprLabel } from "../labels";
import { literalValue, parseIso, parseWhole, toLiteral } from "../literal";
import type { BoundExpr } from "../plan";
import { queryFault, typeFault } from "./faults";

export function bindLiteral(literal: Literal): BoundExpr {
  return constant(typeNamed(literal.type), checkedValue(literal));
}

function checkedValue(literal: Literal): Value {
  const value = literalValue(literal);
  if (value !== undefined) return value;
  const advice = isDateLike(typeNamed(literal.type)) ? "write it as in 2024-01-31" : "it must fit in 64 bits";
  throw queryFault(`${exprLabel({ kind: "literal", literal })} is not a valid ${literal.type}; ${advice}`);
}

/** The same value in another type, or undefined where something would be lost. */
function convert(value: Value, from: DataType, to: DataType): Value | undefined {
  if (value === null || sameType(from, to)) return value;
  if (typeof value === "string") {
    if (to.kind === "Int64") return parseWhole(value);
    if (to.kind === "Float64") return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value) ? Number(value) : undefined;
    return isDateLike(to) ? literalValue({ type: to.kind === "Date" ? "Date" : "Datetime", value }) : undefined;
  }
  if (from.kind === "Date") return to.kind === "Datetime" ? joinDatetime(Number(value), 0) : undefined;
  if (from.kind === "Datetime" || from.kind === "Duration") return undefined;
  if (to.kind === "Float64") return Number(value);
  if (to.kind === "String") return from.kind === "Float64" ? formatFloat(Number(value)) : String(value);
  const number = Number(value);
  return to.kind === "Int64" && Number.isInteger(number) && Math.abs(number) < INT64_MAX
    ? wholeValue(BigInt(number))
    : undefined;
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
  return typeFault(`${JSON.stringify(text)} is not a date; write it as in 2024-01-31 or 2024-01-31 09:30:00`);
}

export function valueAs(literal: Literal, type: DataType): Value {
  const value = convert(checkedValue(literal), typeNamed(literal.type), type);
  if (value !== undefined) return value;
  if (literal.type === "String" && isDateLike(type)) throw notADate(literal.value);
  const label = exprLabel({ kind: "literal", literal });
  throw typeFault(`${label} does not fit a column of ${describeType(type)}; change the value, or the column's type`);
}

export function literalsAs(literals: Literal[], type: DataType): Literal[] {
  return literals.map((literal) => toLiteral(valueAs(literal, type), type));
}

/** Beside a date, ISO text stands for the date or time that it spells. */
export function readDates(args: BoundExpr[]): BoundExpr[] {
  if (!args.some(({ type }) => isDateLike(type))) return args;
  return args.map((arg) => {
    if (arg.kind !== "literal" || typeof arg.value !== "string") return arg;
    return coerce(arg, parseIso(arg.value)?.time === 0 ? DATE : DATETIME);
  });
}
