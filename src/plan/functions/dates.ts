import { type DataType, DATE, DATETIME, DURATION, FLOAT64, includesType, INT64, STRING, TIME } from "../../table/types";
import { definer, expression, flag, FULL_WIDTH, MAY_FAIL, NARROW, NEVER_FAILS, NONE, option } from "./define";
import type { FunctionDefinition } from "./definition";
import { parseInterval } from "./interval";
import { giving, isCountable, keeping, mismatch, overloaded, type Resolve, uniform } from "./signatures";

const define = definer("date", "row");
const DATES: DataType[] = [DATE, DATETIME];
const CLOCKS: DataType[] = [DATETIME, TIME];

function part(name: string, title: string, help: string, types = DATES): FunctionDefinition {
  const example = `pl.col("${includesType(types, DATE) ? "day" : "at"}").dt.${name}()`;
  return define(`dt.${name}`, NEVER_FAILS, NARROW, { title, help, example, resolve: overloaded(giving(INT64, types)) });
}

function integerOrFractional(accepted: DataType[]): Resolve {
  return (types, options) => overloaded(giving(options.fractional ? FLOAT64 : INT64, accepted))(types, options);
}

export const DATE_FUNCTIONS = {
  "pl.date": define("pl.date", MAY_FAIL, FULL_WIDTH, {
    title: "Make a date",
    help: "The date with this year, month and day.",
    example: "pl.date(2024, 1, 31)",
    parameters: [expression("year", "column"), expression("month", "column"), expression("day", "column")],
    resolve: (types) => (types.every(isCountable) ? uniform(types, INT64, DATE) : mismatch("make a date of", types)),
  }),
  "pl.time": define("pl.time", MAY_FAIL, FULL_WIDTH, {
    title: "Make a time of day",
    help: "The time of day with these parts; one that is left out is 0.",
    example: "pl.time(9, 30)",
    parameters: ["hour", "minute", "second", "microsecond"].map((name) => expression(name, "column", NONE)),
    resolve: (types) => (types.every(isCountable) ? uniform(types, INT64, TIME) : mismatch("make a time of", types)),
  }),
  "dt.year": part("year", "Year", "The calendar year."),
  "dt.quarter": part("quarter", "Quarter", "The quarter of the year, 1 to 4."),
  "dt.month": part("month", "Month", "The month, 1 to 12."),
  "dt.week": part("week", "Week", "The ISO week, 1 to 53."),
  "dt.day": part("day", "Day of the month", "The day of the month, from 1."),
  "dt.weekday": part("weekday", "Day of the week", "The day of the week, from 1 for Monday to 7 for Sunday."),
  "dt.hour": part("hour", "Hour", "The hour, 0 to 23.", CLOCKS),
  "dt.minute": part("minute", "Minute", "The minute, 0 to 59.", CLOCKS),
  "dt.second": define("dt.second", NEVER_FAILS, NARROW, {
    title: "Second",
    help: "The second, 0 to 59.",
    example: 'pl.col("at").dt.second()',
    parameters: [flag("fractional", false)],
    resolve: integerOrFractional(CLOCKS),
  }),
  "dt.date": define("dt.date", NEVER_FAILS, FULL_WIDTH, {
    title: "Date only",
    help: "The date without its time.",
    example: 'pl.col("at").dt.date()',
    resolve: overloaded(giving(DATE, DATES)),
  }),
  "dt.time": define("dt.time", NEVER_FAILS, FULL_WIDTH, {
    title: "Time of day",
    help: "The time without its date.",
    example: 'pl.col("at").dt.time()',
    resolve: overloaded(giving(TIME, CLOCKS)),
  }),
  "dt.truncate": define("dt.truncate", NEVER_FAILS, FULL_WIDTH, {
    title: "Start of period",
    help: "The start of the period that holds the value, such as 15m, 6h, 1d, 1w, 1mo, 1q or 1y.",
    example: 'pl.col("day").dt.truncate("1mo")',
    parameters: [option("every", "text")],
    resolve: (types, options) => {
      const interval = typeof options.every === "string" ? parseInterval(options.every) : null;
      return typeof interval === "string" ? interval : overloaded(keeping(DATES))(types, options);
    },
  }),
  "dt.strftime": define("dt.strftime", NEVER_FAILS, FULL_WIDTH, {
    title: "Format as text",
    help: "Writes the value by a strftime format.",
    example: 'pl.col("day").dt.strftime("%d %b %Y")',
    parameters: [option("format", "text")],
    resolve: overloaded(giving(STRING, [...DATES, TIME])),
  }),
  "dt.total_days": define("dt.total_days", NEVER_FAILS, FULL_WIDTH, {
    title: "In days",
    help: "The whole days in a duration.",
    example: '(pl.col("end") - pl.col("start")).dt.total_days()',
    parameters: [flag("fractional", false)],
    resolve: integerOrFractional([DURATION]),
  }),
  "dt.total_seconds": define("dt.total_seconds", NEVER_FAILS, FULL_WIDTH, {
    title: "In seconds",
    help: "The whole seconds in a duration.",
    example: '(pl.col("end") - pl.col("start")).dt.total_seconds()',
    parameters: [flag("fractional", false)],
    resolve: integerOrFractional([DURATION]),
  }),
};
