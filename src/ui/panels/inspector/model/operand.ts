import { type Expr, lit, type Literal } from "../../../../plan/expr";
import { literalType, literalValue, parseIsoTime, parseInt64, toLiteral } from "../../../../plan/literal";
import { formatFloat, jsonValue } from "../../../../table/format";
import {
  BOOLEAN,
  type DataType,
  DATE,
  DATETIME,
  FLOAT64,
  includesType,
  INT64,
  NULL,
  type Schema,
  STRING,
} from "../../../../table/types";

/** A column or a typed value in a form. `expr` is null while the text is empty or is no value of the type wanted. */
export interface Operand {
  text: string;
  expr: Expr | null;
}

export const NO_OPERAND: Operand = { text: "", expr: null };

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function literalText(literal: Literal): string {
  if (literal.type === "Null") return "";
  if (literal.type === "List")
    return JSON.stringify(jsonValue(literalValue(literal) ?? null, literalType(literal) ?? NULL));
  if (literal.type === "Float64" && typeof literal.value === "number") return formatFloat(literal.value);
  return literal.type === "Datetime" ? literal.value.replace("T", " ") : String(literal.value);
}

function parseAs(text: string, type: DataType): Literal | null {
  const trimmed = text.trim();
  switch (type.kind) {
    case "String":
      return { type: type.kind, value: text };
    case "Int64": {
      const whole = parseInt64(trimmed);
      return whole === undefined ? null : toLiteral(whole, type);
    }
    case "Float64":
      if (trimmed === "NaN" || trimmed === "inf" || trimmed === "-inf") return { type: type.kind, value: trimmed };
      return DECIMAL.test(trimmed) && Number.isFinite(Number(trimmed))
        ? { type: type.kind, value: Number(trimmed) }
        : null;
    case "Boolean":
      return /^(true|false)$/i.test(trimmed) ? { type: type.kind, value: trimmed.toLowerCase() === "true" } : null;
    case "Date":
    case "Datetime": {
      if (type.kind === "Date" && trimmed.length !== "2024-01-31".length) return null;
      const value = literalValue({ type: type.kind, value: trimmed });
      return value === undefined ? null : toLiteral(value, type);
    }
    case "Time": {
      const time = parseIsoTime(trimmed.replace(/^\d:/, "0$&"));
      return time === undefined ? null : toLiteral(time, type);
    }
    case "List":
      try {
        return fromJson(JSON.parse(trimmed), type);
      } catch {
        return null;
      }
    case "Duration":
    case "Null":
      return null;
  }
}

/** A list is typed as its JSON text, which is also how it is copied. */
function fromJson(json: unknown, type: DataType): Literal | null {
  if (json === null) return { type: "Null" };
  if (type.kind !== "List") {
    const isPlain = typeof json === "string" || typeof json === "boolean" || typeof json === "number";
    // JSON has rounded such an integer already.
    const isRounded = type.kind === "Int64" && typeof json === "number" && !Number.isSafeInteger(json);
    return isPlain && !isRounded ? parseAs(String(json), type) : null;
  }
  const items = Array.isArray(json) ? allOf(json.map((item) => fromJson(item, type.inner))) : null;
  return items && { type: "List", items };
}

/** The text as a value of the first of these types that it fits. */
export function parseLiteral(text: string, types: DataType[]): Literal | null {
  if (text === "") return null;
  // A code such as 007 would lose its zeros as a number.
  if (includesType(types, STRING) && /^0\d/.test(text)) return { type: "String", value: text };
  return types.map((type) => parseAs(text, type)).find((literal) => literal !== null) ?? null;
}

export function typedOperand(text: string, types: DataType[]): Operand {
  const literal = parseLiteral(text, types);
  return { text, expr: literal && lit(literal) };
}

/** Null for anything but a column or a value that can be typed. */
export function readOperand(expr: Expr): Operand | null {
  if (expr.kind === "column") return { text: expr.name, expr };
  return expr.kind === "literal" && expr.literal.type !== "Duration" ? { text: literalText(expr.literal), expr } : null;
}

/** The type of a column or a literal; undefined while it is not known. */
export function typeOfOperand(expr: Expr | null, schema: Schema): DataType | undefined {
  if (expr?.kind === "literal") return literalType(expr.literal);
  return expr?.kind === "column" ? schema.find(({ name }) => name === expr.name)?.type : undefined;
}

/** For a value that may be of any type: what looks like a number is one. */
export const ANY_TYPE: DataType[] = [INT64, FLOAT64, DATE, DATETIME, BOOLEAN, STRING];

/** The types that text is read as, to be compared with a column of this type. */
export function typesLike(type: DataType | undefined): DataType[] {
  if (type === undefined || type.kind === "Null") return ANY_TYPE;
  if (type.kind === "Int64" || type.kind === "Float64") return [INT64, FLOAT64];
  return type.kind === "Date" ? [DATE, DATETIME] : [type];
}

/** What to type, for a placeholder or a complaint. */
export function describeWanted(types: DataType[]): string {
  if (includesType(types, STRING)) return "a value";
  if (includesType(types, FLOAT64)) return "a number, such as 1200.5";
  if (includesType(types, INT64)) return "a whole number";
  if (types[0].kind === "Datetime") return "a date, such as 2024-01-31 09:30";
  if (types[0].kind === "Time") return "a time, such as 09:30";
  if (types[0].kind === "List") return 'a list, such as ["a", "b"] or [1, 2]';
  if (includesType(types, DATE)) return "a date, such as 2024-01-31";
  return includesType(types, BOOLEAN) ? "true or false" : "a column";
}

/** Every item, or null if any is missing. */
export function allOf<Item>(items: (Item | null)[]): Item[] | null {
  const present = items.filter((item) => item !== null);
  return present.length === items.length ? present : null;
}
