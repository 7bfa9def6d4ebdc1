import { knownConversion } from "../../plan/functions/type-rules";
import { castText, parseInt64 } from "../../plan/literal";
import { emptyBitmap, intersectValidity, setBit } from "../../table/bitmap";
import { columnFromValues } from "../../table/build";
import { MAX_DAYS, MICROS_PER_DAY, NANOS_PER_MICRO } from "../../table/calendar";
import { type Column, entryAt, isValid, listColumn, numberColumn, textColumn, valueAt } from "../../table/column";
import { constantColumn } from "../../table/constant";
import { packLists } from "../../table/take";
import { type DataType, DATETIME, FLOAT64, itemType, STRING, TIME, typeName } from "../../table/types";
import { daysToMicros, microsToDays } from "./arithmetic";
import { timeOfDay } from "./dates";
import { perEntry, perValue } from "./entries";
import {
  bitsWhere,
  booleansWhere,
  describeValue,
  firstLost,
  floatsOf,
  integersFrom,
  isSet,
  type Kernel,
  type KernelMaker,
  listsOf,
  mapColumn,
  mapNumbers,
  nullUnless,
  numberType,
  textOf,
  ValueError,
} from "./kernel";
import { parsersFor, readDates } from "./parse-dates";
import { buildText } from "./text";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SPECIAL_FLOAT = /^([+-]?)(?:(nan)|inf|infinity)$/i;
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [MINUS, DOT, ZERO] = new TextEncoder().encode("-.0");

function parseFloatText(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const special = SPECIAL_FLOAT.exec(text);
  return special === null ? undefined : special[2] ? NaN : special[1] === "-" ? -Infinity : Infinity;
}

/** A short plain number straight from its bytes, or NaN. */
function quickNumber(bytes: Uint8Array, start: number, end: number, whole: boolean): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS) return NaN;
  let digits = 0;
  let dot = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === DOT && !whole && dot < 0 && at > first) dot = at;
    else return NaN;
  }
  const size = dot < 0 ? digits : digits / POWERS_OF_TEN[end - dot - 1];
  return first === start ? size : whole ? 0 - size : -size;
}

function parseNumbers(type: DataType): Kernel {
  const whole = type.kind !== "Float64";
  return perEntry(([input], length) => {
    const { strings } = textOf(input);
    const [values, validity] = [new Float64Array(length), emptyBitmap(length)];
    const wide = new Map<number, bigint>();
    for (let row = 0; row < length; row++) {
      if (!isValid(input, row)) continue;
      const quick = quickNumber(strings.bytes, strings.offsets[row], strings.offsets[row + 1], whole);
      const value = Number.isNaN(quick) ? (whole ? parseInt64 : parseFloatText)(entryAt(strings, row)) : quick;
      if (value === undefined) continue;
      if (typeof value === "bigint") wide.set(row, value);
      else values[row] = value;
      setBit(validity, row);
    }
    if (wide.size === 0) return numberColumn(numberType(type), values, validity);
    const exact = Array.from(values, (value, row) => wide.get(row) ?? value);
    return { ...columnFromValues(type, exact), validity };
  });
}

const formatValues: Kernel = ([input], length) =>
  buildText(length, (row) => (isValid(input, row) ? castText(valueAt(input, row), input.type) : null));

const TRUTHS = textOf(columnFromValues(STRING, ["false", "true"])).strings;

function toText(input: Column): Column {
  // The strings are copied, as a result's buffers may be handed to another worker.
  if (input.layout === "boolean")
    return textColumn(structuredClone(TRUTHS), Int32Array.from(floatsOf(input)), input.validity);
  return (input.type.kind === "Date" ? perValue(formatValues) : formatValues)([input], input.length);
}

function toInteger(input: Column, to: DataType): Column {
  const type = numberType(to);
  const integers = input.layout === "wide" ? { ...input, type } : integersFrom(type, floatsOf(input), input.validity);
  if (to.kind !== "Date") return integers;
  const days = floatsOf(integers);
  return nullUnless(numberColumn(to, days, integers.validity), (row) => Math.abs(days[row]) <= MAX_DAYS);
}

function parseDates(to: DataType, implicit: boolean): Kernel {
  if (to.kind === "Date") return readDates(parsersFor(["%Y-%m-%d"]), to);
  const times = ["%H:%M:%S%.f", "%H:%M"].flatMap((time) => (implicit ? [`T${time}`, ` ${time}`] : [`T${time}`]));
  const read = readDates(parsersFor([...times, ...(implicit ? [""] : [])].map((time) => `%Y-%m-%d${time}`)), to);
  // A cast keeps the clock time and drops the offset.
  return perEntry(([input], length) => {
    const { strings } = textOf(input);
    const bare = (row: number): string => entryAt(strings, row).replace(/(?<=:\d\d(\.\d+)?)(Z|[+-]\d\d:?\d\d)$/, "");
    return read([buildText(length, (row) => (isValid(input, row) ? bare(row) : null))], length);
  });
}

const nonZero: Kernel = ([input], length) => {
  const values = floatsOf(input);
  return booleansWhere(length, input.validity, (row) => values[row] !== 0);
};

const fromNanoseconds: Kernel = ([input], length) => {
  const nanos = mapNumbers(floatsOf(input), Math.trunc);
  const fits = bitsWhere(length, (row) => nanos[row] >= 0 && nanos[row] < MICROS_PER_DAY * NANOS_PER_MICRO);
  const micros = mapNumbers(nanos, (value, row) => (isSet(fits, row) ? Math.floor(value / NANOS_PER_MICRO) + 0 : 0));
  return numberColumn(TIME, micros, intersectValidity(input.validity, fits));
};

/** Applies a kernel to the items of each list. Items under a null are dropped first, so that they cannot fail. */
function eachItem(kernel: Kernel): Kernel {
  return ([input]) => {
    const { offsets, items, validity } = packLists(listsOf(input));
    return listColumn(offsets, kernel([items], items.length), validity);
  };
}

/** Null where a value does not fit. */
export function lenientCast(from: DataType, to: DataType, implicit = false): Kernel {
  switch (knownConversion(from, to)) {
    case "same":
      return ([input]) => input;
    case "allNull":
      return (_, length) => constantColumn(to, null, length);
    case "parseNumber":
      return parseNumbers(to);
    case "parseDate":
      return parseDates(to, implicit);
    case "toText":
      return ([input]) => toText(input);
    case "toFloat":
      return ([input]) => numberColumn(FLOAT64, floatsOf(input), input.validity);
    case "toInteger":
      return ([input]) => toInteger(input, to);
    case "nonZero":
      return nonZero;
    case "atMidnight":
      return ([input]) => daysToMicros(input, DATETIME);
    case "dateOnly":
      return ([input]) => microsToDays(input);
    case "timeOnly":
      return timeOfDay;
    case "toNanoseconds":
      return ([input]) => mapColumn(input, numberType(to), (micros) => micros * NANOS_PER_MICRO);
    case "fromNanoseconds":
      return fromNanoseconds;
    case "eachItem":
      return eachItem(lenientCast(itemType(from), itemType(to), implicit));
  }
}

function strictCast(from: DataType, to: DataType, implicit: boolean): Kernel {
  const conversion = knownConversion(from, to);
  if (conversion === "eachItem") return eachItem(strictCast(itemType(from), itemType(to), implicit));
  const kernel = lenientCast(from, to, implicit);
  const other = conversion === "parseDate" ? `read it with str.to_${to.kind.toLowerCase()}` : "filter it out";
  return ([input], length) => {
    const result = kernel([input], length);
    const lost = firstLost(input.validity, result);
    if (lost < 0) return result;
    const what = `cannot cast ${describeValue(valueAt(input, lost), from)} to ${typeName(to)}`;
    throw new ValueError(what, `${other}, or cast with strict=False to make it null`);
  };
}

export const cast: KernelMaker = ({ type, args, options: { strict, implicit } }) =>
  (strict ? strictCast : lenientCast)(args[0].type, type, implicit === true);
