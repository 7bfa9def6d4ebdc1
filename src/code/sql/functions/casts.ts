import { MAX_DAYS } from "../../../table/calendar";
import { type DataType, sameType, typeName } from "../../../table/types";
import { float, insist, literal, sqlType } from "../dialect";
import { type RowWriter, type Scope, share } from "../scope";
import { cases, cast, fn, op, type Sql, tryCast, when } from "../syntax";
import { NAN, wholeOf } from "./arithmetic";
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

function fromWhole(whole: Sql, to: DataType, scope: Scope): Sql {
  if (to.kind !== "Date") return to.kind === "Datetime" ? scope.dialect.fromMicros(whole) : whole;
  const days = share(whole, scope);
  return when(`${days} BETWEEN -${MAX_DAYS} AND ${MAX_DAYS}`, scope.dialect.fromDays(days));
}

/** Null where a value does not fit. */
export function lenientCast(value: Sql, from: DataType, to: DataType, scope: Scope, implicit = false): Sql {
  const { dialect } = scope;
  if (sameType(from, to)) return value;
  if (from.kind === "Null") return literal(null, to, dialect);
  if (from.kind === "String") {
    const isMoment = to.kind === "Date" || to.kind === "Datetime";
    return isMoment ? readMoment(value, castPattern(to, implicit), to, scope) : readNumber(value, to, scope);
  }
  if (to.kind === "String" && from.kind === "Float64") return floatText(value, scope);
  if (to.kind === "String" && from.kind === "Datetime") return writeMoment(value, from, "iso", scope);
  if (
    to.kind === "String" ||
    (from.kind === "Date" && to.kind === "Datetime") ||
    (from.kind === "Datetime" && to.kind === "Date")
  )
    return cast(value, sqlType(to, dialect));
  if (to.kind === "Boolean") return op("<>", value, 0);
  const number =
    from.kind === "Date" ? dialect.toDays(value) : from.kind === "Datetime" ? dialect.toMicros(value) : value;
  if (to.kind === "Float64") return cast(number, "DOUBLE");
  if (from.kind === "Float64") return fromWhole(wholeOf(number, scope), to, scope);
  return fromWhole(from.kind === "Boolean" ? cast(number, "BIGINT") : number, to, scope);
}

export const writeCast: RowWriter = ([value], scope, { type: to, args: [{ type: from }], options }) => {
  const canFail =
    !sameType(from, to) &&
    (from.kind === "String" ||
      (from.kind === "Float64" && to.kind !== "String" && to.kind !== "Boolean") ||
      (from.kind === "Int64" && to.kind === "Date"));
  if (!canFail || !options.strict) return lenientCast(value, from, to, scope, options.implicit === true);
  const x = share(value, scope);
  return insist(
    lenientCast(x, from, to, scope, options.implicit === true),
    x,
    `cannot cast to ${typeName(to)}`,
    scope.dialect,
  );
};
