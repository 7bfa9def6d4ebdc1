import { type DataType, DATE, DATETIME, DURATION, FLOAT64, includesType, INT64, STRING } from "../../table/types";
import { definer, expression, flag, option } from "./define";
import type { FunctionDefinition } from "./definition";
import { parseInterval } from "./interval";
import { giving, isCountable, keeping, mismatch, overloaded, type Resolve, uniform } from "./signatures";

const define = definer("date", "row");
const DATES: DataType[] = [DATE, DATETIME];

function part(name: string, title: string, help: string, types = DATES): FunctionDefinition {
  const example = `pl.col("${includesType(types, DATE) ? "day" : "at"}").dt.${name}()`;
  return define(`dt.${name}`, { title, help, example, resolve: overloaded(giving(INT64, types)) });
}

function wholeOrFractional(type: DataType): Resolve {
  return (types, options) => overloaded(giving(options.fractional ? FLOAT64 : INT64, [type]))(types, options);
}

export const DATE_FUNCTIONS = {
  "pl.date": define("pl.date", {
    title: "Make a date",
    help: "The date with this year, month and day.",
    example: "pl.date(2024, 1, 31)",
    parameters: [expression("year", "column"), expression("month", "column"), expression("day", "column")],
    resolve: (types) => (types.every(isCountable) ? uniform(types, INT64, DATE) : mismatch("make a date of", types)),
  }),
  "dt.year": part("year", "Year", "The calendar year."),
  "dt.quarter": part("quarter", "Quarter", "The quarter of the year, 1 to 4."),
  "dt.month": part("month", "Month", "The month, 1 to 12."),
  "dt.week": part("week", "Week", "The ISO week, 1 to 53."),
  "dt.day": part("day", "Day of the month", "The day of the month, from 1."),
  "dt.weekday": part("weekday", "Day of the week", "The day of the week, from 1 for Monday to 7 for Sunday."),
  "dt.hour": part("hour", "Hour", "The hour, 0 to 23.", [DATETIME]),
  "dt.minute": part("minute", "Minute", "The minute, 0 to 59.", [DATETIME]),
  "dt.second": define("dt.second", {
    title: "Second",
    help: "The second, 0 to 59.",
    example: 'pl.col("at").dt.second()',
    parameters: [flag("fractional", false)],
    resolve: wholeOrFractional(DATETIME),
  }),
  "dt.date": define("dt.date", {
    title: "Date only",
    help: "The date without its time.",
    example: 'pl.col("at").dt.date()',
    resolve: overloaded(giving(DATE, DATES)),
  }),
  "dt.truncate": define("dt.truncate", {
    title: "Start of period",
    help: "The start of the period that holds the value, such as 15m, 6h, 1d, 1w, 1mo, 1q or 1y.",
    example: 'pl.col("day").dt.truncate("1mo")',
    parameters: [option("every", "text")],
    resolve: (types, options) => {
      const interval = typeof options.every === "string" ? parseInterval(options.every) : null;
      return typeof interval === "string" ? interval : overloaded(keeping(...DATES))(types, options);
    },
  }),
  "dt.strftime": define("dt.strftime", {
    title: "Format as text",
    help: "Writes the value by a strftime format.",
    example: 'pl.col("day").dt.strftime("%d %b %Y")',
    parameters: [option("format", "text")],
    resolve: overloaded(giving(STRING, DATES)),
  }),
  "dt.total_days": define("dt.total_days", {
    title: "In days",
    help: "The whole days in a duration.",
    example: '(pl.col("end") - pl.col("start")).dt.total_days()',
    parameters: [flag("fractional", false)],
    resolve: wholeOrFractional(DURATION),
  }),
  "dt.total_seconds": define("dt.total_seconds", {
    title: "In seconds",
    help: "The whole seconds in a duration.",
    example: '(pl.col("end") - pl.col("start")).dt.total_seconds()',
    parameters: [flag("fractional", false)],
    resolve: wholeOrFractional(DURATION),
  }),
};
