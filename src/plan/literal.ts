import { daysFromCivil, isRealDate, joinDatetime, MICROS_PER_SECOND } from "../table/calendar";
import { formatDate, formatDatetime, formatTime, formatValue } from "../table/format";
import {
  type DataType,
  integerOf,
  integerValue,
  isInt64,
  itemsOf,
  listOf,
  MAX_TYPE_DEPTH,
  NULL,
  sameType,
  typeDepth,
  typeNamed,
  type Value,
} from "../table/types";
import type { Literal, OptionValue } from "./expr";

const ISO = /^([+-]?\d{4,6})-(\d\d?)-(\d\d?)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?Z?)?$/;

/** An ISO date, with or without a time, as its day and the microseconds into it. */
export function parseIso(text: string): { days: number; time: number } | undefined {
  const match = ISO.exec(text);
  if (match === null) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  if (!isRealDate(year, month, day) || Math.abs(year) > 262_142 || hour > 23 || minute > 59 || second > 59)
    return undefined;
  const fraction = Number((match[7] ?? "").padEnd(6, "0").slice(0, 6));
  return {
    days: daysFromCivil(year, month, day),
    time: ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND + fraction,
  };
}

/** An ISO time of day, as microseconds since midnight. */
export function parseIsoTime(text: string): number | undefined {
  return parseIso(`1970-01-01T${text}`)?.time;
}

export function parseInt64(text: string): number | bigint | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  const whole = BigInt(text);
  return isInt64(whole) ? integerValue(whole) : undefined;
}

/** The type that holds both, if they differ only where one is Null, as the types of `[]` and `[1]` do. */
export function mergeTypes(a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "Null" || b.kind === "Null") return a.kind === "Null" ? b : a;
  if (a.kind !== "List" || b.kind !== "List") return sameType(a, b) ? a : undefined;
  const inner = mergeTypes(a.inner, b.inner);
  return inner && listOf(inner);
}

/** Undefined if they mix types. */
export function typeOfLiterals(literals: Literal[]): DataType | undefined {
  return literals.reduce<DataType | undefined>((common, literal) => {
    const type = literalType(literal);
    return common && type && mergeTypes(common, type);
  }, NULL);
}

/** Undefined for a list that mixes types, or is nested too deeply. */
export function literalType(literal: Literal): DataType | undefined {
  if (literal.type !== "List") return typeNamed(literal.type);
  const inner = typeOfLiterals(literal.items);
  return inner && typeDepth(inner) < MAX_TYPE_DEPTH ? listOf(inner) : undefined;
}

/** Undefined when the literal's text is not a value of its type. */
export function literalValue(literal: Literal): Value | undefined {
  switch (literal.type) {
    case "Null":
      return null;
    case "Boolean":
    case "String":
      return literal.value;
    case "Float64":
      return literal.value === "inf" ? Infinity : literal.value === "-inf" ? -Infinity : Number(literal.value);
    case "Int64":
    case "Duration":
      return parseInt64(literal.value);
    case "Date": {
      const parts = parseIso(literal.value);
      return parts?.time === 0 ? parts.days : undefined;
    }
    case "Datetime": {
      const parts = parseIso(literal.value);
      return parts && joinDatetime(parts.days, parts.time);
    }
    case "Time":
      return parseIsoTime(literal.value);
    case "List": {
      const items = literal.items.map(literalValue);
      return items.every((item) => item !== undefined) ? items : undefined;
    }
  }
}

/** The values of an option that is a list of literals. */
export function listOption(list: OptionValue): Value[] {
  return Array.isArray(list) ? list.map((item) => literalValue(item) ?? null) : [];
}

export function toLiteral(value: Value, type: DataType): Literal {
  if (value === null || type.kind === "Null") return { type: "Null" };
  switch (type.kind) {
    case "Boolean":
      return { type: type.kind, value: value === true };
    case "Float64": {
      const number = Number(value);
      return {
        type: type.kind,
        value: Number.isFinite(number) ? number : number > 0 ? "inf" : number < 0 ? "-inf" : "NaN",
      };
    }
    case "Date":
      return { type: type.kind, value: formatDate(Number(value)) };
    case "Datetime":
      return { type: type.kind, value: formatDatetime(integerOf(value)) };
    case "Time":
      return { type: type.kind, value: formatTime(Number(value)) };
    case "Int64":
    case "String":
    case "Duration":
      return { type: type.kind, value: String(value) };
    case "List":
      return { type: type.kind, items: itemsOf(value).map((item) => toLiteral(item, type.inner)) };
  }
}

/** A value as a cast to String spells it. Polars gives a Datetime six decimals, and a Time none. */
export function castText(value: Value, type: DataType): string {
  const text = formatValue(value, type);
  if (type.kind === "Time") return text.slice(0, "00:00:00".length);
  return type.kind === "Datetime" && value !== null && !text.includes(".") ? `${text}.000000` : text;
}
