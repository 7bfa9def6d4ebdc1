import type { FunctionName } from "../../../../plan/functions";

// Polars' parameters and their values, in a spreadsheet user's words. One that is not here shows under its own name.

/** By `function parameter`, or by the parameter alone. */
const PARAMETER_TITLES = new Map([
  ["dtype", "To"],
  ["every", "Period"],
  ["decimals", "Decimals"],
  ["mode", "Halves"],
  ["lower_bound", "At least"],
  ["upper_bound", "At most"],
  ["window_size", "Rows"],
  ["n", "Rows back"],
  ["str.replace n", "Matches"],
  ["method", "Ties get"],
  ["descending", "Largest first"],
  ["literal", "Plain text, not a pattern"],
  ["strict", "Stop at a value that does not fit"],
  ["ignore_nulls", "Skip empty values"],
  ["ddof", "Deg. of freedom"],
  ["delimiter", "Between"],
  ["str.replace pattern", "Find"],
  ["str.replace_all pattern", "Find"],
  ["value", "With"],
  ["strategy", "Or with"],
  ["offset", "Skip"],
  ["quantile", "From 0 to 1"],
  ["group_index", "Group"],
  ["str.split by", "Split at"],
]);

export const VALUE_TITLES = new Map([
  ["half_to_even", "to the even digit"],
  ["half_away_from_zero", "away from zero"],
  ["to_zero", "towards zero"],
  ["forward", "the value above"],
  ["backward", "the value below"],
  ["min", "the smallest"],
  ["max", "the largest"],
  ["mean", "the average"],
  ["average", "the average"],
  ["dense", "one rank, no gaps"],
  ["ordinal", "their row order"],
]);

export const PERIODS = new Map([
  ["1y", "year"],
  ["1q", "quarter"],
  ["1mo", "month"],
  ["1w", "week"],
  ["1d", "day"],
  ["1h", "hour"],
  ["1m", "minute"],
]);

export function parameterTitle(fn: FunctionName, name: string): string {
  const plain = name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
  return PARAMETER_TITLES.get(`${fn} ${name}`) ?? PARAMETER_TITLES.get(name) ?? plain;
}
