import { textOption } from "../../plan/bound";
import type { RowFunctionName } from "../../plan/functions";
import { civilFromDays, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../table/calendar";
import { add, divide, floorDivide, modulo, multiply, power, subtract } from "./arithmetic";
import { cast } from "./cast";
import { equal, greater, greaterEqual, less, lessEqual, notEqual } from "./compare";
import * as dates from "./dates";
import type { KernelMaker } from "./kernel";
import * as logic from "./logic";
import { abs, clip, exp, log, negate, round, rounding, sqrt } from "./numbers";
import { toDate } from "./parse-dates";
import { contains, extract, replaceText } from "./patterns";
import { split } from "./split";
import { strftime } from "./strftime";
import { changeCase, concatText, findText, lenBytes, lenChars, slice, stripChars, zfill } from "./text";

export const ROW_KERNELS: Record<RowFunctionName, KernelMaker> = {
  add,
  subtract,
  multiply,
  divide,
  floorDivide,
  modulo,
  power,
  equal: () => equal,
  notEqual: () => notEqual,
  less: () => less,
  lessEqual: () => lessEqual,
  greater: () => greater,
  greaterEqual: () => greaterEqual,
  and: logic.and,
  or: logic.or,
  not: logic.not,
  negate,

  cast,
  is_null: () => logic.isNull,
  is_not_null: () => logic.isNotNull,
  is_nan: () => logic.isNan,
  fill_null: () => logic.coalesce,
  fill_nan: () => logic.fillNan,
  is_in: logic.isIn,
  is_between: logic.isBetween,
  not_: logic.not,
  replace: logic.replace,
  "pl.coalesce": () => logic.coalesce,
  "pl.sum_horizontal": logic.sumHorizontal,
  "pl.min_horizontal": () => logic.extremeHorizontal(-1),
  "pl.max_horizontal": () => logic.extremeHorizontal(1),

  abs,
  round,
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  sqrt,
  log,
  exp,
  pow: power,
  clip,

  "str.contains": contains,
  "str.starts_with": () => findText("start"),
  "str.ends_with": () => findText("end"),
  "str.to_lowercase": () => changeCase(false),
  "str.to_uppercase": () => changeCase(true),
  "str.strip_chars": () => stripChars,
  "str.len_chars": () => lenChars,
  "str.len_bytes": () => lenBytes,
  "str.slice": () => slice,
  "str.replace": replaceText,
  "str.replace_all": replaceText,
  "str.extract": extract,
  "str.zfill": () => zfill,
  "str.split": split,
  "str.to_date": toDate,
  "str.to_time": toDate,
  "str.to_datetime": toDate,
  "pl.concat_str": (call) => concatText(textOption(call, "separator"), call.options.ignore_nulls === true),

  "pl.date": dates.makeDate,
  "pl.time": dates.makeTime,
  "dt.year": dates.datePart((days) => civilFromDays(days).year),
  "dt.quarter": dates.datePart((days) => Math.ceil(civilFromDays(days).month / 3)),
  "dt.month": dates.datePart((days) => civilFromDays(days).month),
  "dt.week": dates.datePart((days) => dates.isoWeek(days).week),
  "dt.day": dates.datePart((days) => civilFromDays(days).day),
  "dt.weekday": dates.datePart(dates.weekdayOf),
  "dt.hour": dates.timePart((time) => Math.floor(time / (3600 * MICROS_PER_SECOND))),
  "dt.minute": dates.timePart((time) => Math.floor(time / (60 * MICROS_PER_SECOND)) % 60),
  "dt.second": dates.second,
  "dt.date": () => dates.dateOnly,
  "dt.time": () => dates.timeOfDay,
  "dt.truncate": dates.truncate,
  "dt.strftime": strftime,
  "dt.total_days": dates.totalOf(MICROS_PER_DAY),
  "dt.total_seconds": dates.totalOf(MICROS_PER_SECOND),
};
