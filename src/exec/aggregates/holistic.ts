import type { BoundCall } from "../../plan/plan";
import { fullBitmap, clearBit } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { type Column, isValid, numberColumn, textColumn, valueAt } from "../../table/column";
import { gather, takeOrNull } from "../../table/take";
import { INT64 } from "../../table/types";
import { describeValue, floatsOf, numberType, textOf, ValueError } from "../kernels/kernel";
import { extendLast } from "../kernels/text";
import { firstRows, groupRows, groupSizes, type Groups, membersOf } from "../keys/groups";
import { statistic } from "./sums";

// Aggregates that need all of a group's values at once.

export type Holistic = (values: Column, groups: Groups) => Column;

function quantileOf(sorted: Float64Array, share: number, interpolation: unknown): number {
  const place = (sorted.length - 1) * share;
  const [lower, upper] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  switch (interpolation) {
    case "nearest":
      return sorted[Math.round(place)];
    case "lower":
      return lower;
    case "higher":
      return upper;
    case "equiprobable":
      return sorted[Math.max(0, Math.ceil(sorted.length * share) - 1)];
    case "midpoint":
      return lower === upper ? lower : (lower + upper) / 2;
    default:
      return lower === upper ? lower : lower + (upper - lower) * (place - Math.floor(place));
  }
}

export function quantile({ type, args, options }: BoundCall): Holistic {
  const share = args.at(1);
  return (column, groups) => {
    const values = floatsOf(column);
    const { rows, starts } = membersOf(groups);
    const scratch = new Float64Array(rows.length);
    const results = new Float64Array(groups.count);
    const sizes = new Int32Array(groups.count);
    for (let group = 0; group < groups.count; group++) {
      let size = 0;
      for (let i = starts[group]; i < starts[group + 1]; i++)
        if (isValid(column, rows[i])) scratch[size++] = values[rows[i]];
      sizes[group] = size;
      if (size === 0) continue;
      const sorted = scratch.subarray(0, size).sort();
      results[group] = quantileOf(sorted, share?.kind === "literal" ? Number(share.value) : 0.5, options.interpolation);
    }
    return statistic(numberType(type), results, (group) => sizes[group] > 0);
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
