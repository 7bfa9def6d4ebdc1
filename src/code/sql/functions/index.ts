import { textOption } from "../../../plan/bound";
import type { RowFunctionName } from "../../../plan/functions";
import { MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../table/calendar";
import { type RowWriter } from "../scope";
import { cast, fn, isNull, isPresent, op } from "../syntax";
import * as arithmetic from "./arithmetic";
import { writeCast } from "./casts";
import { makeDate, makeTime, part, second, timeOfDay, totalOf, truncate, weekday } from "./dates";
import * as general from "./general";
import { firstOf, toMoment } from "./parse-dates";
import { contains, extract, replaceText } from "./patterns";
import { writeMoment } from "./strftime";
import { concatText, hasAffix, lowerCase, slice, split, stripChars, upperCase, zfill } from "./text";

function operator(symbol: string): RowWriter {
  return (args) => op(symbol, ...args);
}

function plain(name: string): RowWriter {
  return (args) => fn(name, ...args);
}

export const ROW_WRITERS: Record<RowFunctionName, RowWriter> = {
  add: arithmetic.additive("+"),
  subtract: arithmetic.additive("-"),
  multiply: arithmetic.multiply,
  divide: arithmetic.divide,
  floorDivide: arithmetic.floorDivide,
  modulo: arithmetic.modulo,
  power: arithmetic.power,
  equal: operator("="),
  notEqual: operator("<>"),
  less: operator("<"),
  lessEqual: operator("<="),
  greater: operator(">"),
  greaterEqual: operator(">="),
  and: (args, _, { type }) => op(type.kind === "Boolean" ? "AND" : "&", ...args),
  or: (args, _, { type }) => op(type.kind === "Boolean" ? "OR" : "|", ...args),
  not: general.opposite,
  negate: arithmetic.negate,

  cast: writeCast,
  is_null: ([value]) => isNull(value),
  is_not_null: ([value]) => isPresent(value),
  is_nan: general.isNan,
  fill_null: firstOf,
  fill_nan: general.fillNan,
  is_in: general.isIn,
  is_between: general.isBetween,
  not_: general.opposite,
  replace: general.replace,
  "pl.coalesce": firstOf,
  "pl.sum_horizontal": general.sumHorizontal,
  "pl.min_horizontal": general.minHorizontal,
  "pl.max_horizontal": general.maxHorizontal,

  abs: plain("abs"),
  round: arithmetic.round,
  floor: ([value], scope, { type }) => (type.kind === "Float64" ? arithmetic.floorFloat(value, scope) : value),
  ceil: arithmetic.ceil,
  sqrt: plain("sqrt"),
  log: arithmetic.log,
  exp: plain("exp"),
  pow: arithmetic.power,
  clip: general.clip,

  "str.contains": contains,
  "str.starts_with": hasAffix("start"),
  "str.ends_with": hasAffix("end"),
  "str.to_lowercase": lowerCase,
  "str.to_uppercase": upperCase,
  "str.strip_chars": stripChars,
  "str.len_chars": ([text], { dialect }) => dialect.widen(fn("length", text)),
  "str.len_bytes": ([text], { dialect }) => dialect.byteLength(text),
  "str.slice": slice,
  "str.replace": replaceText,
  "str.replace_all": replaceText,
  "str.extract": extract,
  "str.zfill": zfill,
  "str.split": split,
  "str.to_date": toMoment,
  "str.to_time": toMoment,
  "str.to_datetime": toMoment,
  "pl.concat_str": concatText,

  "pl.date": makeDate,
  "pl.time": makeTime,
  "dt.year": part("year"),
  "dt.quarter": part("quarter"),
  "dt.month": part("month"),
  "dt.week": part("weekofyear"),
  "dt.day": part("day"),
  "dt.weekday": ([value], scope) => weekday(value, scope),
  "dt.hour": part("hour"),
  "dt.minute": part("minute"),
  "dt.second": second,
  "dt.date": ([value]) => cast(value, "DATE"),
  "dt.time": ([value], scope, { args }) => timeOfDay(value, args[0].type, scope),
  "dt.truncate": truncate,
  "dt.strftime": ([value], scope, call) => writeMoment(value, call.args[0].type, textOption(call, "format"), scope),
  "dt.total_days": totalOf(MICROS_PER_DAY),
  "dt.total_seconds": totalOf(MICROS_PER_SECOND),
};
