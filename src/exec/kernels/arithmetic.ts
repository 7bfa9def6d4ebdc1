import { isConstant, isScalar } from "../../plan/bound";
import type { BoundCall } from "../../plan/plan";
import { HEAP, type Allocator } from "../../table/allocator";
import { joinDatetime, MICROS_PER_DAY } from "../../table/calendar";
import { type Column, numberColumn } from "../../table/column";
import { DATE, DATETIME, DURATION, FLOAT64, INT64, type TypeOf } from "../../table/types";
import {
  areSafe,
  floatsOf,
  integersFrom,
  type Kernel,
  type KernelMaker,
  mapColumn,
  mapIntegers,
  mapNumbers,
  maskOf,
  nullUnless,
  numberType,
  validityOf,
  ValueError,
} from "./kernel";
import { concatText } from "./text";

// Each operator has a loop of its own, so that none of them calls a function for each row.
type Loop = (out: Float64Array, a: Float64Array, aMask: number, b: Float64Array, bMask: number) => void;

const addLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & aMask] + b[i & bMask];
};
const subtractLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & aMask] - b[i & bMask];
};
const multiplyLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & aMask] * b[i & bMask];
};
const divideLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & aMask] / b[i & bMask];
};
// Adding 0 turns -0, which no whole number is, into 0.
const integerMultiplyLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i & aMask] * b[i & bMask] + 0;
};
const integerDivideLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) out[i] = b[i & bMask] === 0 ? 0 : Math.floor(a[i & aMask] / b[i & bMask]) + 0;
};
const integerModuloLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) {
    const divisor = b[i & bMask];
    const rest = divisor === 0 ? 0 : a[i & aMask] % divisor;
    out[i] = rest * divisor < 0 ? rest + divisor : rest + 0;
  }
};
const powerLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) {
    const base = a[i & aMask];
    const exponent = b[i & bMask];
    // JavaScript gives NaN for these, and IEEE 754 gives 1.
    out[i] = base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
  }
};
const integerPowerLoop: Loop = (out, a, aMask, b, bMask) => {
  for (let i = 0; i < out.length; i++) {
    let exponent = b[i & bMask];
    // An exponent out of range is left to the exact path.
    let result = exponent >= 0 && exponent < 64 ? 1 : Infinity;
    for (exponent = result === 1 ? exponent : 0; exponent > 0; exponent--) result *= a[i & aMask];
    out[i] = result + 0;
  }
};

function run(loop: Loop, [a, b]: Column[], length: number, allocator: Allocator = HEAP): Float64Array {
  const out = allocator.floats(length);
  loop(out, floatsOf(a), maskOf(a), floatsOf(b), maskOf(b));
  return out;
}

function floatKernel(loop: Loop): Kernel {
  return (args, length, allocator) =>
    numberColumn(FLOAT64, run(loop, args, length, allocator), validityOf(args, length));
}

function integerKernel(
  call: BoundCall,
  symbol: string,
  loop: Loop,
  exact: (a: bigint, b: bigint) => bigint | null,
): Kernel {
  const type = numberType(call.type);
  return (args, length) => {
    const values = args.every((arg) => arg.layout === "number") ? run(loop, args, length) : null;
    if (values !== null && areSafe(values)) return numberColumn(type, values, validityOf(args, length));
    return mapIntegers(args, length, type, symbol, exact);
  };
}

function nullWhereZero(kernel: Kernel): Kernel {
  return (args, length) => {
    const result = kernel(args, length);
    const divisors = floatsOf(args[1]);
    if (!divisors.includes(0)) return result;
    const mask = maskOf(args[1]);
    return nullUnless(result, (row) => divisors[row & mask] !== 0);
  };
}

export function floorQuotientOf(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

export function daysToMicros(column: Column, type: TypeOf<"Datetime" | "Duration">): Column {
  const values = mapNumbers(floatsOf(column), (days) => days * MICROS_PER_DAY);
  if (areSafe(values)) return numberColumn(type, values, column.validity);
  return mapIntegers([column], column.length, type, "microseconds", (days) => BigInt(joinDatetime(Number(days), 0)));
}

export function microsToDays(column: Column): Column {
  if (column.layout === "wide") {
    return mapIntegers([column], column.length, DATE, "days", (micros) =>
      floorQuotientOf(micros, BigInt(MICROS_PER_DAY)),
    );
  }
  return mapColumn(column, DATE, (micros) => Math.floor(micros / MICROS_PER_DAY));
}

/** Sums with a Date are worked in microseconds. */
function additive(symbol: string, loop: Loop, exact: (a: bigint, b: bigint) => bigint): KernelMaker {
  return (call) => {
    if (call.type.kind === "Float64") return floatKernel(loop);
    const kernel = integerKernel(call.type.kind === "Date" ? { ...call, type: DATETIME } : call, symbol, loop, exact);
    return (args, length) => {
      const inMicros = args.map((arg) => (arg.type.kind === "Date" ? daysToMicros(arg, DATETIME) : arg));
      const result = kernel(inMicros, length);
      return call.type.kind === "Date" ? microsToDays(result) : result;
    };
  };
}

const addNumbers = additive("+", addLoop, (a, b) => a + b);
export const add: KernelMaker = (call) => (call.type.kind === "String" ? concatText("", false) : addNumbers(call));
export const subtract = additive("-", subtractLoop, (a, b) => a - b);

function scaledDuration(loop: Loop): Kernel {
  return (args, length) => integersFrom(DURATION, run(loop, args, length), validityOf(args, length));
}

export const multiply: KernelMaker = (call) => {
  if (call.type.kind === "Float64") return floatKernel(multiplyLoop);
  if (call.args.some(({ type }) => type.kind === "Float64")) return scaledDuration(multiplyLoop);
  return integerKernel(call, "*", integerMultiplyLoop, (a, b) => a * b);
};

/** Polars divides a column by a constant by multiplying with its inverse, which can change the last digit. */
function quotients({ args: [dividend, divisor] }: BoundCall): (args: Column[], length: number) => Float64Array {
  if (isConstant(dividend) || !isConstant(divisor)) return (args, length) => run(divideLoop, args, length);
  const isSummary = isScalar(dividend);
  return ([a, b], length) => {
    if (isSummary && length === 1) return run(divideLoop, [a, b], length);
    const inverse = mapColumn(b, FLOAT64, (value) => 1 / value);
    return run(multiplyLoop, [a, inverse], length);
  };
}

function integerDivide(call: BoundCall): Kernel {
  return nullWhereZero(
    integerKernel(call, "//", integerDivideLoop, (a, b) => (b === 0n ? null : floorQuotientOf(a, b))),
  );
}

export const divide: KernelMaker = (call) => {
  if (call.type.kind === "Duration")
    return call.args[1].type.kind === "Int64" ? integerDivide(call) : scaledDuration(divideLoop);
  const quotient = quotients(call);
  return (args, length) => numberColumn(FLOAT64, quotient(args, length), validityOf(args, length));
};

export const floorDivide: KernelMaker = (call) => {
  if (call.type.kind !== "Float64") return integerDivide(call);
  const quotient = quotients(call);
  return (args, length) => {
    const values = quotient(args, length);
    for (let i = 0; i < length; i++) values[i] = Math.floor(values[i]);
    return numberColumn(FLOAT64, values, validityOf(args, length));
  };
};

export const modulo: KernelMaker = (call) => {
  if (call.type.kind !== "Float64") {
    return nullWhereZero(
      integerKernel(call, "%", integerModuloLoop, (a, b) => (b === 0n ? null : a - b * floorQuotientOf(a, b))),
    );
  }
  const [floored, times, minus] = [floorDivide(call), floatKernel(multiplyLoop), floatKernel(subtractLoop)];
  return ([a, b], length) => minus([a, times([b, floored([a, b], length)], length)], length);
};

function integerPower(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n)
    throw new ValueError(`cannot raise a whole number to the power ${exponent}`, "cast to Float64 first");
  // Past 64 only 0, 1 and -1 fit, and for those only the exponent's parity counts.
  return base ** (exponent > 64n ? 64n + (exponent & 1n) : exponent);
}

export const power: KernelMaker = (call) => {
  if (call.type.kind !== "Float64") return integerKernel(call, "**", integerPowerLoop, integerPower);
  const exponent = call.args[1];
  const general = floatKernel(powerLoop);
  if (!isConstant(exponent)) return general;
  return (args, length) =>
    floatsOf(args[1])[0] === 0.5
      ? numberColumn(FLOAT64, mapNumbers(floatsOf(args[0]), Math.sqrt), validityOf(args, length))
      : general(args, length);
};

export function bitwise(change: (a: bigint, b: bigint) => bigint): Kernel {
  return (args, length) => mapIntegers(args, length, INT64, "", change);
}
