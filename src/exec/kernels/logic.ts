import { TYPE_RULES } from "../../plan/functions/type-rules";
import { listOption } from "../../plan/literal";
import { emptyBitmap, fullBitmap } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import { booleanColumn, type Column, isValid } from "../../table/column";
import { take } from "../../table/take";
import { Grouper } from "../keys/grouper";
import { add, bitwise } from "./arithmetic";
import { choose, chooseWhere, fillGaps } from "./choose";
import { beats, less, lessEqual, opposite } from "./compare";
import {
  bitsOf,
  bitsWhere,
  booleansWhere,
  broadcast,
  floatsOf,
  invert,
  type Kernel,
  type KernelMaker,
  mapIntegers,
  maskOf,
  spreadValidity,
  trueBits,
} from "./kernel";

/** In three-valued logic one `decisive` side settles the answer, even against null. */
function junction(decisive: boolean): Kernel {
  const flip = decisive ? 0 : 0xff;
  return ([a, b], length) => {
    const [x, y] = [bitsOf(a, length), bitsOf(b, length)];
    const bits = emptyBitmap(length);
    for (let i = 0; i < bits.length; i++) bits[i] = decisive ? x[i] | y[i] : x[i] & y[i];
    if (a.validity === null && b.validity === null) return booleanColumn(length, bits, null);
    const [p, q] = [a, b].map((side) => spreadValidity(side, length) ?? fullBitmap(length));
    const validity = emptyBitmap(length);
    for (let i = 0; i < bits.length; i++) validity[i] = (p[i] & q[i]) | (p[i] & (x[i] ^ flip)) | (q[i] & (y[i] ^ flip));
    return booleanColumn(length, bits, validity);
  };
}

const both = junction(false);

export const and: KernelMaker = ({ type }) => (type.kind === "Boolean" ? both : bitwise((a, b) => a & b));
export const or: KernelMaker = ({ type }) => (type.kind === "Boolean" ? junction(true) : bitwise((a, b) => a | b));
export const not: KernelMaker =
  ({ type }) =>
  (args, length) =>
    type.kind === "Boolean" ? opposite(args[0]) : mapIntegers(args, length, type, "~", (whole) => ~whole);

export const isNull: Kernel = ([{ validity }], length) =>
  booleanColumn(length, validity === null ? emptyBitmap(length) : invert(validity), null);

export const isNotNull: Kernel = ([{ validity }], length) =>
  booleanColumn(length, validity ?? fullBitmap(length), null);

export const isNan: Kernel = ([input], length) => {
  const values = input.type.kind === "Float64" ? floatsOf(input) : null;
  const bits = values === null ? emptyBitmap(length) : bitsWhere(length, (row) => Number.isNaN(values[row]));
  return booleanColumn(length, bits, input.validity);
};

export const fillNan: Kernel = ([input, filler], length) =>
  choose(trueBits(isNan([input], input.length), length), filler, input, length);

export const coalesce: Kernel = (args, length) => {
  const filled = args.reduce((input, filler) => fillGaps(input, filler, length));
  return broadcast(filled, length);
};

export const isBetween: KernelMaker = ({ options: { closed } }) => {
  const ordered = (a: Column, b: Column, orEqual: boolean, rows: number): Column => {
    const length = a.length === 1 && b.length === 1 ? 1 : rows;
    return (orEqual ? lessEqual : less)([a, b], length);
  };
  return ([input, lower, upper], length) => {
    const above = ordered(lower, input, closed === "both" || closed === "left", length);
    return both([above, ordered(input, upper, closed === "both" || closed === "right", length)], length);
  };
};

/** Gives each row's place among the different values of a list, or -1. */
function finder(list: Column): (input: Column) => Int32Array {
  const grouper = new Grouper();
  grouper.assign([list], list.length);
  grouper.freeze();
  return (input) => grouper.assign([input], input.length);
}

export const isIn: KernelMaker = ({ args, options }) => {
  const find = finder(columnFromValues(args[0].type, listOption(options.other)));
  return ([input], length) => {
    const places = find(input);
    return booleansWhere(length, options.nulls_equal ? null : input.validity, (row) => places[row] >= 0);
  };
};

export const replace: KernelMaker = ({ type, options }) => {
  const find = finder(columnFromValues(type, listOption(options.old)));
  const fresh = columnFromValues(type, listOption(options.new));
  return ([input], length) => {
    if (fresh.length === 0) return input;
    const places = find(input);
    const rows = places.map((place) => Math.max(place, 0));
    return chooseWhere(take(fresh, rows), input, length, (row) => places[row] >= 0);
  };
};

export const sumHorizontal: KernelMaker = (call) => {
  const plus = add(call);
  const zero = columnFromValues(call.type, [TYPE_RULES[call.type.kind].fillers.zero ?? null]);
  return (args, length) => {
    const terms = call.options.ignore_nulls ? args.map((arg) => fillGaps(arg, zero, arg.length)) : args;
    return terms.slice(1).reduce((sum, term) => plus([sum, term], length), broadcast(terms[0], length));
  };
};

export function extremeHorizontal(sign: number): Kernel {
  return ([first, ...rivals], length) => {
    const better = (best: Column, rival: Column): Column => {
      const wins = beats(rival, best, sign);
      const mask = maskOf(rival);
      const isBetter = (row: number): boolean =>
        isValid(rival, row & mask) && (!isValid(best, row) || wins(row & mask, row));
      return chooseWhere(rival, best, length, isBetter);
    };
    return rivals.reduce(better, broadcast(first, length));
  };
}
