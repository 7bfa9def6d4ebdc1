import { isConstant, isScalar } from "../../../plan/bound";
import type { BoundCall } from "../../../plan/plan";
import { MICROS_PER_DAY } from "../../../table/calendar";
import type { DataType } from "../../../table/types";
import { float } from "../dialect";
import { knownNumber, type RowWriter, type Scope, share } from "../scope";
import { cases, cast, fn, isPresent, op, type Sql, when } from "../syntax";

/** From here on every float is whole. */
const ALL_WHOLE = float(2 ** 52);
export const NAN = float(NaN);

function isPositive(divisor: Sql): boolean {
  return /^[1-9]\d{0,17}$/.test(divisor);
}

export function floorModulo(a: Sql, divisor: Sql | number, scope: Scope): Sql {
  if (isPositive(String(divisor))) return op("%", op("+", op("%", a, divisor), divisor), divisor);
  const b = share(String(divisor), scope);
  const rest = share(op("%", a, fn("nullif", b, 0)), scope);
  return when(`${fn("sign", rest)} * ${fn("sign", b)} < 0`, op("+", rest, b), rest);
}

export function floorQuotient(dividend: Sql, divisor: Sql | number, scope: Scope): Sql {
  const [a, given] = [share(dividend, scope), share(String(divisor), scope)];
  const b = isPositive(given) ? given : fn("nullif", given, 0);
  const isBelow = isPositive(given) ? `${a} % ${b} < 0` : `sign(${a} % ${b}) * ${fn("sign", given)} < 0`;
  return op("-", scope.dialect.quotient(a, b), when(isBelow, "1", "0"));
}

export function floorFloat(value: Sql, scope: Scope): Sql {
  if (scope.dialect.target === "duckdb") return fn("floor", value);
  // Spark's gives a whole number, and so has no NaN, infinity or negative zero.
  const x = share(value, scope);
  return when(`${x} <> 0 AND ${fn("abs", x)} < ${ALL_WHOLE}`, cast(fn("floor", x), "DOUBLE"), x);
}

export function divideFloats(dividend: Sql, divisor: Sql, scope: Scope): Sql {
  if (scope.dialect.target === "duckdb" || /^(?!0e)\d[\d.]*e[+-]?\d+$/.test(divisor)) return op("/", dividend, divisor);
  // Spark has no division by zero.
  const [a, b] = [share(dividend, scope), share(divisor, scope)];
  return when(`${b} = 0`, op("*", a, fn("pow", b, -1)), op("/", a, b));
}

/** Towards zero; null where it does not fit. */
export function truncateToInteger(value: Sql, scope: Scope): Sql {
  const x = share(value, scope);
  const whole = cast(scope.dialect.target === "duckdb" ? fn("trunc", x) : x, "BIGINT");
  return when(`${x} >= ${float(-(2 ** 63))} AND ${x} < ${float(2 ** 63)}`, whole);
}

/** Times and dates as microseconds; anything else as it is. */
export function toNumber(value: Sql, type: DataType, { dialect }: Scope): Sql {
  if (type.kind === "Date") return op("*", dialect.toDays(value), MICROS_PER_DAY);
  return type.kind === "Datetime" ? dialect.toMicros(value) : value;
}

function fromNumber(value: Sql, type: DataType, scope: Scope): Sql {
  if (type.kind === "Date") return scope.dialect.fromDays(floorQuotient(value, MICROS_PER_DAY, scope));
  return type.kind === "Datetime" ? scope.dialect.fromMicros(value) : value;
}

/** Statistics of times and durations are worked out in floats, and then cut to the microsecond. */
export function toFloat(value: Sql, type: DataType, scope: Scope): Sql {
  return type.kind === "Float64" ? value : cast(toNumber(value, type, scope), "DOUBLE");
}

export function fromFloat(value: Sql, type: DataType, scope: Scope): Sql {
  return type.kind === "Float64" ? value : fromNumber(truncateToInteger(value, scope), type, scope);
}

export function additive(symbol: "+" | "-"): RowWriter {
  return (args, scope, call) => {
    if (call.type.kind === "String") return op("||", ...args);
    const numbers = args.map((arg, index) => toNumber(arg, call.args[index].type, scope));
    return fromNumber(op(symbol, ...numbers), call.type, scope);
  };
}

export const multiply: RowWriter = (args, scope, call) => {
  const isScaled = call.type.kind === "Duration" && call.args.some(({ type }) => type.kind === "Float64");
  return isScaled ? truncateToInteger(op("*", ...args), scope) : op("*", ...args);
};

/** Floe, as Polars, divides a column by a constant by multiplying with its inverse, which can change the last digit. */
function ratio([a, b]: Sql[], scope: Scope, call: BoundCall): Sql {
  const [dividend, divisor] = call.args;
  const known = knownNumber(call, 1);
  const isExact =
    known !== undefined && (known === 0 || 2 ** Math.round(Math.log2(Math.abs(known))) === Math.abs(known));
  const inverts = isConstant(divisor) && !isConstant(dividend) && (scope.isGrouped || !isScalar(dividend));
  return inverts && !isExact ? op("*", a, divideFloats("1", b, scope)) : divideFloats(a, b, scope);
}

export const divide: RowWriter = (args, scope, call) => {
  if (call.type.kind !== "Duration") return ratio(args, scope, call);
  const [a, b] = args;
  if (call.args[1].type.kind === "Int64") return floorQuotient(a, b, scope);
  return truncateToInteger(divideFloats(cast(a, "DOUBLE"), b, scope), scope);
};

export const floorDivide: RowWriter = (args, scope, call) =>
  call.type.kind === "Float64" ? floorFloat(ratio(args, scope, call), scope) : floorQuotient(args[0], args[1], scope);

export const modulo: RowWriter = (args, scope, call) => {
  if (call.type.kind !== "Float64") return floorModulo(args[0], args[1], scope);
  const [a, b] = args.map((arg) => share(arg, scope));
  return op("-", a, op("*", b, floorDivide([a, b], scope, call)));
};

const MOST_FACTORS_WRITTEN = 4;

/** By multiplying, since `pow` works in floats and loses digits. */
function integerPower([a, b]: Sql[], { dialect }: Scope, known: number | undefined): Sql {
  if (known !== undefined && known > 0 && known <= MOST_FACTORS_WRITTEN)
    return op("*", ...Array.from({ length: known }, () => a));
  const negative = dialect.fail(dialect.text("cannot raise a whole number to a negative power"));
  // Past 64 only 0, 1 and -1 fit, and for those only the exponent's parity counts.
  const count = cases(
    [
      [`${b} < 0`, negative],
      [`${b} > 64`, `64 + ${b} % 2`],
    ],
    b,
  );
  const [times, one] = [dialect.lambda(["_a", "_b"], "_a * _b"), dialect.integer("1")];
  const product =
    dialect.target === "duckdb"
      ? fn("list_reduce", fn("repeat", `[${a}]`, count), times, one)
      : fn("aggregate", fn("array_repeat", a, cast(count, "INT")), one, times);
  return when(op("AND", isPresent(a), isPresent(b)), product);
}

export const power: RowWriter = (args, scope, call) => {
  const known = knownNumber(call, 1);
  const shared = (): Sql[] => args.map((arg) => share(arg, scope));
  if (call.type.kind !== "Float64") return integerPower(shared(), scope, known);
  if (known === 0.5) return fn("sqrt", args[0]);
  if (scope.dialect.target === "duckdb" || Number.isFinite(known)) return fn("pow", ...args);
  // Java gives NaN for these, and IEEE 754 gives 1.
  const [a, b] = shared();
  const isOne = `${a} = 1 AND ${isPresent(b)} OR ${a} = -1 AND ${fn("abs", b)} = ${float(Infinity)}`;
  return when(isOne, float(1), fn("pow", a, b));
};

export const negate: RowWriter = ([value]) => `(- ${value})`;

export const ceil: RowWriter = (args, scope, call) => {
  if (call.type.kind !== "Float64") return args[0];
  if (scope.dialect.target === "duckdb") return fn("ceil", args[0]);
  return negate([floorFloat(negate(args, scope, call), scope)], scope, call);
};

/** Spark's `rint` takes a half to the even neighbour, and DuckDB's `round` away from zero. */
function roundToInteger(value: Sql, toEven: boolean, scope: Scope): Sql {
  const isSpark = scope.dialect.target === "spark";
  if (isSpark === toEven) return fn(isSpark ? "rint" : "round", value);
  const x = share(value, scope);
  if (isSpark) return when(`abs(${x} % 1) = ${float(0.5)}`, `${x} + ${fn("sign", x)} / 2`, fn("rint", x));
  return when(`abs(${x} - ${fn("trunc", x)}) = ${float(0.5)}`, `2 * round(${x} / 2)`, fn("round", x));
}

export const round: RowWriter = ([value], scope, { type, options }) => {
  if (type.kind !== "Float64") return value;
  const toEven = options.mode === "half_to_even";
  if (options.decimals === 0) return roundToInteger(value, toEven, scope);
  const [x, scale] = [share(value, scope), float(Number(`1e${Number(options.decimals)}`))];
  const scaled = op("*", x, scale);
  return when(`${fn("abs", scaled)} < ${float(Infinity)}`, op("/", roundToInteger(scaled, toEven, scope), scale), x);
};

function naturalLog(value: Sql, scope: Scope): Sql {
  if (scope.dialect.target === "duckdb") return fn("ln", value);
  const x = share(value, scope);
  return cases(
    [
      [`${x} = 0`, float(-Infinity)],
      [`${x} < 0`, NAN],
    ],
    fn("ln", x),
  );
}

export const log: RowWriter = ([value, base], scope, call) => {
  const known = knownNumber(call, 1);
  if (known === Math.E) return naturalLog(value, scope);
  if (known !== undefined && known > 1) return op("/", naturalLog(value, scope), fn("ln", base));
  return divideFloats(naturalLog(value, scope), naturalLog(base, scope), scope);
};
