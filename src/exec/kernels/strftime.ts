import { type CivilDate, civilFromDays, daysFromCivil, MONTH_NAMES, splitDatetime } from "../../table/calendar";
import { valueAt } from "../../table/column";
import { formatPartsFor, hasField, WEEKDAY_NAMES } from "../../table/strptime";
import type { DataType } from "../../table/types";
import { isoWeek, weekdayOf } from "./dates";
import { perValue } from "./entries";
import { type KernelMaker, ValueError } from "./kernel";
import { buildText } from "./text";

interface Moment extends CivilDate {
  days: number;
  seconds: number;
  micros: number;
}

type Writer = (moment: Moment) => string;
type NumberField = [read: (moment: Moment) => number, width: number, filler?: string];

const dayOfYear = ({ days, year }: Moment): number => days - daysFromCivil(year, 1, 1);
const hourOf = ({ seconds }: Moment): number => Math.floor(seconds / 3600);
const clockHour = (moment: Moment): number => hourOf(moment) % 12 || 12;
const lastTwo = (year: number): number => ((year % 100) + 100) % 100;

const NUMBERS = new Map<string, NumberField>([
  ["Y", [({ year }) => year, 4]],
  ["C", [({ year }) => Math.floor(year / 100), 2]],
  ["y", [({ year }) => lastTwo(year), 2]],
  ["q", [({ month }) => Math.ceil(month / 3), 1]],
  ["m", [({ month }) => month, 2]],
  ["d", [({ day }) => day, 2]],
  ["e", [({ day }) => day, 2, " "]],
  ["j", [(moment) => dayOfYear(moment) + 1, 3]],
  ["u", [({ days }) => weekdayOf(days), 1]],
  ["w", [({ days }) => weekdayOf(days) % 7, 1]],
  ["U", [(moment) => Math.floor((dayOfYear(moment) + 7 - (weekdayOf(moment.days) % 7)) / 7), 2]],
  ["W", [(moment) => Math.floor((dayOfYear(moment) + 8 - weekdayOf(moment.days)) / 7), 2]],
  ["V", [({ days }) => isoWeek(days).week, 2]],
  ["G", [({ days }) => isoWeek(days).year, 4]],
  ["g", [({ days }) => lastTwo(isoWeek(days).year), 2]],
  ["H", [hourOf, 2]],
  ["k", [hourOf, 2, " "]],
  ["I", [clockHour, 2]],
  ["l", [clockHour, 2, " "]],
  ["M", [({ seconds }) => Math.floor(seconds / 60) % 60, 2]],
  ["S", [({ seconds }) => seconds % 60, 2]],
  ["f", [({ micros }) => micros * 1000, 9]],
  ["s", [({ days, seconds }) => days * 86_400 + seconds, 1]],
]);

const DATE_WORDS = new Map<string, Writer>([
  ["B", ({ month }) => MONTH_NAMES[month - 1]],
  ["b", ({ month }) => MONTH_NAMES[month - 1].slice(0, 3)],
  ["A", ({ days }) => WEEKDAY_NAMES[weekdayOf(days) - 1]],
  ["a", ({ days }) => WEEKDAY_NAMES[weekdayOf(days) - 1].slice(0, 3)],
]);

function numberWriter([read, width, usual = "0"]: NumberField, padding: string): Writer {
  const filler = padding === "" ? usual : padding === "_" ? " " : padding === "0" ? "0" : "";
  return (moment) => {
    const value = read(moment);
    return (value < 0 ? "-" : width === 4 && value > 9999 ? "+" : "") + String(Math.abs(value)).padStart(width, filler);
  };
}

function timeWriter(code: string): Writer | undefined {
  if (code === "p") return (moment) => (hourOf(moment) < 12 ? "AM" : "PM");
  if (code === "P") return (moment) => (hourOf(moment) < 12 ? "am" : "pm");
  if (!code.endsWith("f")) return undefined;
  const digits = Number(/\d/.exec(code)?.[0] ?? 0);
  return ({ micros }) => {
    const width = digits || (micros === 0 ? 0 : micros % 1000 === 0 ? 3 : 6);
    const nanos = String(micros * 1000).padStart(9, "0");
    return (width > 0 && code.startsWith(".") ? "." : "") + nanos.slice(0, width);
  };
}

function writersFor(format: string, type: DataType): Writer[] {
  return formatPartsFor(format, type).map((part) => {
    if (part.kind === "text") return () => part.text;
    const { code, padding } = part;
    const number = NUMBERS.get(code);
    const writer = number ? numberWriter(number, padding) : (DATE_WORDS.get(code) ?? timeWriter(code));
    if (writer !== undefined && hasField(type, code)) return writer;
    throw new ValueError(`cannot write a ${type.kind} by %${code}`, "take it out of the format");
  });
}

export const strftime: KernelMaker = ({ args, options }) => {
  const hasTime = args[0].type.kind !== "Date";
  const writers = writersFor(typeof options.format === "string" ? options.format : "", args[0].type);
  return perValue(([input], length) =>
    buildText(length, (row) => {
      const value = valueAt(input, row);
      if (typeof value !== "number" && typeof value !== "bigint") return null;
      const { days, time } = hasTime ? splitDatetime(value) : { days: Number(value), time: 0 };
      const { year, month, day } = civilFromDays(days);
      const moment = { year, month, day, days, seconds: Math.floor(time / 1e6), micros: time % 1e6 };
      let text = "";
      for (const write of writers) text += write(moment);
      return text;
    }),
  );
};
