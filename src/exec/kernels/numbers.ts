import { numberColumn } from "../../table/column";
import { FLOAT64 } from "../../table/types";
import { choose } from "./choose";
import { strictlyLess } from "./compare";
import {
  floatsOf,
  type Kernel,
  type KernelMaker,
  mapColumn,
  mapIntegers,
  mapNumbers,
  maskOf,
  numberType,
  trueBits,
  validityOf,
} from "./kernel";

function mapFloats(change: (value: number) => number): Kernel {
  return ([input]) => mapColumn(input, FLOAT64, change);
}

function signed(name: string, change: (value: number) => number, exact: (whole: bigint) => bigint): KernelMaker {
  return ({ type }) => {
    if (type.kind === "Float64") return mapFloats(change);
    return ([input], length) =>
      input.layout === "wide"
        ? mapIntegers([input], length, type, name, exact)
        : mapColumn(input, numberType(type), (value) => change(value) + 0);
  };
}

export const negate = signed(
  "-",
  (value) => -value,
  (whole) => -whole,
);
export const abs = signed("abs", Math.abs, (whole) => (whole < 0n ? -whole : whole));

/** Whole numbers are round already. */
export function rounding(change: (value: number) => number): KernelMaker {
  return ({ type }) => (type.kind === "Float64" ? mapFloats(change) : ([input]) => input);
}

function halfToEven(value: number): number {
  const up = Math.round(value);
  return up - value === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

function halfAwayFromZero(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

export const round: KernelMaker = (call) => {
  const { mode, decimals } = call.options;
  const toInteger = mode === "half_to_even" ? halfToEven : halfAwayFromZero;
  const scale = Number(`1e${Number(decimals)}`);
  return rounding((value) => {
    const rounded = toInteger(value * scale) / scale;
    return Number.isFinite(rounded) ? rounded : value;
  })(call);
};

export const sqrt: KernelMaker = () => mapFloats(Math.sqrt);
export const exp: KernelMaker = () => mapFloats(Math.exp);

export const log: KernelMaker = () => (args, length) => {
  const [values, bases] = [floatsOf(args[0]), mapNumbers(floatsOf(args[1]), Math.log)];
  const [valueMask, baseMask] = args.map(maskOf);
  const out = new Float64Array(length);
  for (let i = 0; i < length; i++) out[i] = Math.log(values[i & valueMask]) / bases[i & baseMask];
  return numberColumn(FLOAT64, out, validityOf(args, length));
};

export const clip: KernelMaker =
  () =>
  ([input, lower, upper], length) => {
    const capped = choose(trueBits(strictlyLess([upper, input], length), length), upper, input, length);
    return choose(trueBits(strictlyLess([input, lower], length), length), lower, capped, length);
  };
