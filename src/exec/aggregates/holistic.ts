import type { BoundCall } from "../../plan/plan";
import { type Bitmap, clearBit, fullBitmap, validityBits } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { type Column, isValid, numberColumn, textColumn, valueAt } from "../../table/column";
import { gather, takeOrNull } from "../../table/take";
import { INT64 } from "../../table/types";
import { describeValue, floatsOf, numberType, textOf, ValueError } from "../kernels/kernel";
import { extendLast } from "../kernels/text";
import { firstRows, groupRows, groupSizes, type Groups, membersOf, startsOf } from "../keys/groups";
import { select } from "../sort/select";
import { statistic } from "./sums";

// Aggregates that need all of a group's values at once.

export type Holistic = (values: Column, groups: Groups) => Column;

/** `at` gives the value at a place among the `size` sorted ones, and is asked for places in rising order. */
function quantileOf(at: (place: number) => number, size: number, share: number, interpolation: unknown): number {
  const place = (size - 1) * share;
  if (interpolation === "nearest") return at(Math.round(place));
  if (interpolation === "equiprobable") return at(Math.max(0, Math.ceil(size * share) - 1));
  const lower = at(Math.floor(place));
  const upper = interpolation === "lower" || Number.isInteger(place) ? lower : at(Math.ceil(place));
  switch (interpolation) {
    case "higher":
      return upper;
    case "midpoint":
      return lower === upper ? lower : (lower + upper) / 2;
    default:
      return lower === upper ? lower : lower + (upper - lower) * (place - Math.floor(place));
  }
}

/** Puts each group's numbers together from `ends[group]` on, which it advances. NaNs are only counted. */
function dealValues(
  values: Float64Array,
  validity: Bitmap,
  ids: Int32Array,
  dealt: Float64Array,
  ends: Int32Array,
  nans: Int32Array,
): void {
  for (let row = 0; row < ids.length; row++) {
    if (((validity[row >> 3] >> (row & 7)) & 1) === 0) continue;
    const value = values[row];
    if (value === value) dealt[ends[ids[row]]++] = value;
    else nans[ids[row]]++;
  }
}

export function quantile({ type, args, options }: BoundCall): Holistic {
  const given = args.at(1);
  const share = given?.kind === "literal" ? Number(given.value) : 0.5;
  return (column, groups) => {
    const { ids, count } = groups;
    const starts = startsOf(groups);
    const [dealt, ends, nans] = [new Float64Array(ids.length), starts.slice(0, count), new Int32Array(count)];
    dealValues(floatsOf(column), validityBits(column.validity, ids.length), ids, dealt, ends, nans);
    const sizeOf = (group: number): number => ends[group] - starts[group] + nans[group];
    const results = new Float64Array(count);
    let [group, unsettled] = [0, 0];
    const at = (place: number): number => {
      const [from, index] = [unsettled, starts[group] + place];
      unsettled = index + 1;
      return index < ends[group] ? select(dealt, from, ends[group], index) : NaN;
    };
    for (; group < count; group++) {
      unsettled = starts[group];
      if (sizeOf(group) > 0) results[group] = quantileOf(at, sizeOf(group), share, options.interpolation);
    }
    return statistic(numberType(type), results, (index) => sizeOf(index) > 0);
  };
}

export function idColumn(ids: Int32Array): Column {
  return numberColumn(INT64, new Float64Array(ids), null);
}

export const countUnique: Holistic = (column, { ids, count }) => {
  const pairs = groupRows(count === 1 ? [column] : [idColumn(ids), column], ids.length);
  return idColumn(groupSizes({ ids: gather(ids, firstRows(pairs)), count }));
};

export function joinText({ options: { delimiter, ignore_nulls: ignoreNulls } }: BoundCall): Holistic {
  const between = new TextEncoder().encode(typeof delimiter === "string" ? delimiter : "");
  return (column, groups) => {
    const { codes, strings } = textOf(column);
    const { rows, starts } = membersOf(groups);
    const builder = new StringsBuilder(groups.count);
    const validity = fullBitmap(groups.count);
    for (let group = 0; group < groups.count; group++) {
      builder.pushBytes(between, 0, 0);
      for (let i = starts[group], joined = 0; i < starts[group + 1]; i++) {
        if (!isValid(column, rows[i])) {
          if (!ignoreNulls) clearBit(validity, group);
          continue;
        }
        const entry = codes === null ? rows[i] : codes[rows[i]];
        if (joined++ > 0) extendLast(builder, between, 0, between.length);
        extendLast(builder, strings.bytes, strings.offsets[entry], strings.offsets[entry + 1]);
      }
    }
    return textColumn(builder.finish(), null, validity);
  };
}

/** A pivot's cell when it has no aggregate. */
export const onlyValue: Holistic = (column, { ids, count }) => {
  const chosen = new Int32Array(count).fill(-1);
  for (let row = 0; row < ids.length; row++) {
    if (chosen[ids[row]] >= 0) {
      const both = [chosen[ids[row]], row].map((at) => describeValue(valueAt(column, at), column.type)).join(" and ");
      throw new ValueError(
        `one cell of the pivot has two values, ${both},`,
        "choose an aggregate_function, such as sum or first",
      );
    }
    chosen[ids[row]] = row;
  }
  return takeOrNull(column, chosen);
};
