import { castMayFail, knownConversion } from "../../../plan/functions/type-rules";
import { MAX_DAYS, MICROS_PER_DAY, NANOS_PER_MICRO } from "../../../table/calendar";
import { type DataType, typeName } from "../../../table/types";
import { float, failOnNull, literal, sqlType } from "../dialect";
import { type RowWriter, type Scope, share } from "../scope";
import { cases, cast, fn, op, refusal, type Sql, tryCast, when } from "../syntax";
import { NAN, truncateToInteger } from "./arithmetic";
import { timeOfDay } from "./dates";
import { castPattern, readMoment } from "./parse-dates";
import { writeMoment } from "./strftime";

/** Floe writes an exponent below 1e-5 and from 1e16. DuckDB does so below 1e-4, and Spark below 1e-3 and from 1e7. */
function floatText(value: Sql, scope: Scope): Sql {
  const { dialect } = scope;
  const x = share(value, scope);
  const text = cast(x, dialect.types.String);
  const notANumber: [Sql, Sql] = [op("=", x, NAN), "'NaN'"];
  if (dialect.target === "duckdb") {
    const small = dialect.replaceAll(text, String.raw`(\d)\.?(\d*)e-05`, "0.0000", 1, 2);
    return cases([notANumber], fn("replace", small, "'e-0'", "'e-'"));
  }
  const plain = dialect.replaceAll(cast(cast(text, "DECIMAL(38, 22)"), "STRING"), String.raw`(?<=\d)0+\z`);
  const short = dialect.replaceAll(text, String.raw`(\.0)?E`, "e");
  const size = fn("abs", x);
  return cases(
    [
      [`${size} >= ${float(1e-5)} AND ${size} < ${float(1e16)}`, plain],
      [`${size} = ${float(Infinity)}`, fn("replace", text, "'Infinity'", "'inf'")],
    ],
    dialect.replaceAll(short, String.raw`e(?=\d)`, "e+"),
  );
}

/** Both engines would also take spaces, and DuckDB fractions, hexadecimal and underscores. */
export function readNumber(text: Sql, type: DataType, scope: Scope): Sql {
  const { dialect } = scope;
  const x = share(text, scope);
  const digits =
    type.kind === "Float64" ? String.raw`(?i:(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf|infinity)` : String.raw`\d+`;
  return when(dialect.matches(x, String.raw`^[+-]?${digits}\z`), tryCast(x, sqlType(type, dialect)));
}

function fromInteger(whole: Sql, to: DataType, scope: Scope): Sql {
  if (to.kind !== "Date") return to.kind === "Datetime" ? scope.dialect.fromMicros(whole) : whole;
  const days = share(whole, scope);
  return when(`${days} BETWEEN -${MAX_DAYS} AND ${MAX_DAYS}`, scope.dialect.fromDays(days));
}

/** A value as the count of its own unit. */
function countOf(value: Sql, type: DataType, { dialect }: Scope): Sql {
  return type.kind === "Date" ? dialect.toDays(value) : type.kind === "Datetime" ? dialect.toMicros(value) : value;
}

function toInteger(value: Sql, from: DataType, scope: Scope): Sql {
  if (from.kind === "Float64") return truncateToInteger(value, scope);
  return from.kind === "Boolean" ? cast(value, "BIGINT") : countOf(value, from, scope);
}

function toText(value: Sql, from: DataType, scope: Scope): Sql {
  if (from.kind === "Float64") return floatText(value, scope);
  if (from.kind === "Datetime" || from.kind === "Time")
    return writeMoment(value, from, from.kind === "Time" ? "%T" : "iso", scope);
  return cast(value, scope.dialect.types.String);
}

/** Null where a value does not fit. */
export function lenientCast(value: Sql, from: DataType, to: DataType, scope: Scope, implicit = false): Sql {
  const { dialect } = scope;
  switch (knownConversion(from, to)) {
    case "same":
      return value;
    case "allNull":
      return literal(null, to, dialect);
    case "parseNumber":
      return readNumber(value, to, scope);
    case "parseDate":
      return readMoment(value, castPattern(to, implicit), to, scope);
    case "toText":
      return toText(value, from, scope);
    case "toFloat":
      return cast(countOf(value, from, scope), "DOUBLE");
    case "toInteger":
      return fromInteger(toInteger(value, from, scope), to, scope);
    case "nonZero":
      return op("<>", value, 0);
    case "atMidnight":
    case "dateOnly":
      return cast(value, sqlType(to, dialect));
    case "timeOnly":
      return timeOfDay(value, from, scope);
    case "toNanoseconds":
      return cast(op("*", value, NANOS_PER_MICRO), sqlType(to, dialect));
    case "fromNanoseconds": {
      const nanos = share(toInteger(value, from, scope), scope);
      const fits = `${nanos} >= 0 AND ${nanos} < ${MICROS_PER_DAY * NANOS_PER_MICRO}`;
      return when(fits, dialect.quotient(nanos, String(NANOS_PER_MICRO)));
    }
    case "eachItem":
      throw refusal(`${typeName(from)} cannot be cast to ${typeName(to)}; explode the lists, and cast their items`);
  }
}

export const writeCast: RowWriter = ([value], scope, { type: to, args: [{ type: from }], options }) => {
  const convert = (input: Sql): Sql => lenientCast(input, from, to, scope, options.implicit === true);
  if (!castMayFail(from, to) || !options.strict) return convert(value);
  const x = share(value, scope);
  return failOnNull(convert(x), x, `cannot cast to ${typeName(to)}`, scope.dialect);
};
