import { formatParts } from "../../table/strptime";
import { BOOLEAN, type DataType, DATE, DATETIME, INT64, listOf, NULL, STRING, TIME } from "../../table/types";
import {
  choice,
  definer,
  expression,
  expressions,
  FAILS_BY_ARGUMENT,
  FAILS_IF_STRICT,
  fixed,
  flag,
  FULL_WIDTH,
  keyword,
  type MayFail,
  NARROW,
  NEVER_FAILS,
  NONE,
  option,
} from "./define";
import { canBeText, castingTo, mismatch, overloaded, type Resolve, uniform } from "./signatures";

const define = definer("text", "row");

/** The characters that make a pattern more than plain text. */
export const SPECIAL = /[\\^$.|?*+()[\]{}]/;
/** Polars takes a pattern with no punctuation as plain text, and then its replacement too. */
export const PUNCTUATION = /[!-/:-@[-`{-~]/;

function onText(output: DataType, ...rest: DataType[]): Resolve {
  return overloaded(castingTo(STRING, [STRING, NULL], output), ...rest);
}

function asText(types: DataType[]): ReturnType<Resolve> {
  const other = types.find((type) => !canBeText(type));
  return other ? mismatch("join", [other, STRING]) : uniform(types, STRING);
}

function timeFormatError(format: string): string | null {
  const codes = formatParts(format).flatMap((part) => (part.kind === "field" ? [part.code] : []));
  const has = (pattern: RegExp): boolean => codes.some((code) => pattern.test(code));
  if (has(/z$|^s$/)) return "a time of day has no zone; read it with str.to_datetime, then take dt.time";
  const hasHour = has(/^[Hk]$/) || (has(/^[Il]$/) && has(/^[pP]$/));
  return hasHour && has(/^M$/) ? null : "needs a format with the hour and the minute, such as %H:%M or %I:%M %p";
}

const splitMayFail: MayFail = (call) => call.options.literal === false && FAILS_BY_ARGUMENT(call);

const PARSING = [flag("strict", true), flag("exact", true), flag("cache", true)];
const REPLACING = [expression("pattern", "literal"), expression("value", "literal"), flag("literal", false)];

export const TEXT = {
  "str.contains": define("str.contains", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "contains",
    help: "Whether the text matches a regular expression, or holds plain text with literal=True.",
    example: 'pl.col("note").str.contains("gift", literal=True)',
    parameters: [expression("pattern", "literal"), flag("literal", false), flag("strict", true)],
    resolve: onText(BOOLEAN, STRING),
  }),
  "str.starts_with": define("str.starts_with", NEVER_FAILS, FULL_WIDTH, {
    title: "starts with",
    help: "Whether the text begins with some plain text.",
    example: 'pl.col("city").str.starts_with("San")',
    parameters: [expression("prefix", "literal")],
    resolve: onText(BOOLEAN, STRING),
  }),
  "str.ends_with": define("str.ends_with", NEVER_FAILS, FULL_WIDTH, {
    title: "ends with",
    help: "Whether the text finishes with some plain text.",
    example: 'pl.col("file").str.ends_with(".csv")',
    parameters: [expression("suffix", "literal")],
    resolve: onText(BOOLEAN, STRING),
  }),
  "str.to_lowercase": define("str.to_lowercase", NEVER_FAILS, FULL_WIDTH, {
    title: "Lower case",
    help: "The text in small letters.",
    example: 'pl.col("city").str.to_lowercase()',
    resolve: onText(STRING),
  }),
  "str.to_uppercase": define("str.to_uppercase", NEVER_FAILS, FULL_WIDTH, {
    title: "Upper case",
    help: "The text in capital letters.",
    example: 'pl.col("city").str.to_uppercase()',
    resolve: onText(STRING),
  }),
  "str.strip_chars": define("str.strip_chars", NEVER_FAILS, FULL_WIDTH, {
    title: "Trim",
    help: "Removes white space, or any of the given characters, from both ends.",
    example: 'pl.col("note").str.strip_chars()',
    parameters: [expression("characters", "literal", NONE)],
    resolve: onText(STRING, STRING),
  }),
  "str.len_chars": define("str.len_chars", NEVER_FAILS, NARROW, {
    title: "Length of text",
    help: "Counts characters (Unicode code points).",
    example: 'pl.col("note").str.len_chars()',
    resolve: onText(INT64),
  }),
  "str.len_bytes": define("str.len_bytes", NEVER_FAILS, NARROW, {
    title: "Size of text in bytes",
    help: "Counts the bytes of the text in UTF-8.",
    example: 'pl.col("note").str.len_bytes()',
    resolve: onText(INT64),
  }),
  "str.slice": define("str.slice", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "Part of text",
    help: "Some characters from an offset, which counts from the end when negative.",
    example: 'pl.col("sku").str.slice(0, 2)',
    parameters: [expression("offset", "column"), expression("length", "column", NONE)],
    resolve: onText(STRING, INT64),
  }),
  "str.replace": define("str.replace", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "Replace first match",
    help: "Replaces the first match of a regular expression; ${1} in the value is its first group.",
    example: 'pl.col("note").str.replace("colou?r", "hue")',
    parameters: [...REPLACING, keyword(option("n", "integer", 1))],
    resolve: onText(STRING, STRING),
  }),
  "str.replace_all": define("str.replace_all", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "Replace text",
    help: "Replaces every match of a regular expression, or of plain text with literal=True.",
    example: 'pl.col("price").str.replace_all(",", "", literal=True)',
    parameters: REPLACING,
    resolve: onText(STRING, STRING),
  }),
  "str.extract": define("str.extract", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "Extract",
    help: "A group of the first match of a regular expression, or null without one.",
    example: 'pl.col("note").str.extract(r"(\\d+)")',
    parameters: [expression("pattern", "literal"), option("group_index", "integer", 1)],
    resolve: onText(STRING, STRING),
  }),
  "str.zfill": define("str.zfill", FAILS_BY_ARGUMENT, FULL_WIDTH, {
    title: "Pad with zeros",
    help: "Puts zeros in front, after any sign, up to a length in bytes.",
    example: 'pl.col("zip").str.zfill(5)',
    parameters: [expression("length", "column")],
    resolve: onText(STRING, INT64),
  }),
  "str.split": define("str.split", splitMayFail, FULL_WIDTH, {
    title: "Split into a list",
    help: "The pieces between separators, as a list. An empty separator gives the characters, and literal=False takes a regular expression.",
    example: 'pl.col("note").str.split(",")',
    parameters: [expression("by", "literal"), flag("inclusive", false), flag("literal", true), flag("strict", true)],
    resolve: onText(listOf(STRING), STRING),
  }),
  "str.join": definer("text", "aggregate")("str.join", NEVER_FAILS, FULL_WIDTH, {
    title: "Joined text",
    help: "Joins all the values into one text.",
    example: 'pl.col("city").str.join(", ")',
    parameters: [option("delimiter", "text", ""), flag("ignore_nulls", true)],
    resolve: asText,
  }),
  "str.to_date": define("str.to_date", FAILS_IF_STRICT, FULL_WIDTH, {
    title: "Read as date",
    help: "Reads dates by a strftime format, or as ISO or day-first without one.",
    example: 'pl.col("day").str.to_date("%d/%m/%Y")',
    parameters: [option("format", "text", null), ...PARSING],
    resolve: onText(DATE),
  }),
  "str.to_datetime": define("str.to_datetime", FAILS_IF_STRICT, FULL_WIDTH, {
    title: "Read as date and time",
    help: "Reads dates with times by a strftime format, or as ISO or day-first without one. Offsets go to UTC.",
    example: 'pl.col("at").str.to_datetime("%Y-%m-%d %H:%M")',
    parameters: [
      option("format", "text", null),
      keyword(choice("time_unit", ["us"], null)),
      keyword(fixed("time_zone", "None")),
      ...PARSING,
      keyword(fixed("ambiguous", '"raise"')),
    ],
    resolve: onText(DATETIME),
  }),
  "str.to_time": define("str.to_time", FAILS_IF_STRICT, FULL_WIDTH, {
    title: "Read as time of day",
    help: "Reads times of day by a strftime format, or as in 09:30:00 without one.",
    example: 'pl.col("opens").str.to_time("%H:%M")',
    parameters: [option("format", "text", null), flag("strict", true), flag("cache", true)],
    resolve: (types, options) =>
      (typeof options.format === "string" && timeFormatError(options.format)) || onText(TIME)(types, options),
  }),
  "pl.concat_str": define("pl.concat_str", NEVER_FAILS, FULL_WIDTH, {
    title: "Join columns as text",
    help: "Joins its arguments within each row; one null makes the result null unless ignore_nulls is set.",
    example: 'pl.concat_str("city", "sku", separator="-")',
    parameters: [expressions("exprs"), keyword(option("separator", "text", "")), flag("ignore_nulls", false)],
    resolve: asText,
  }),
};
