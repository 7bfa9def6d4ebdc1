import { call, type Expr } from "../../../../../plan/expr";
import { MICROS_PER_SECOND } from "../../../../../table/calendar";
import { formatDuration } from "../../../../../table/format";
import type { Field } from "../../../../../table/types";
import { multiple, positionLabel, roundStep } from "../numbers";
import { grainOf, momentLabel, type Period, periodStarts, periodToFit } from "../periods";
import type { Reduction, XScheme } from "./reduction";
import { binOf, groupBy, milliseconds, X } from "./terms";

// Dates and numbers along x, put into periods and bins where there are too many.

const MOST_PERIODS = 6000;
/** A period that the user chose may give far more marks than an automatic one would. */
const CHOSEN_PERIOD_LEEWAY = 5;

const startOf = ({ every }: Period): Expr => milliseconds(call("dt.truncate", [X], { every }));

/** The keys that occur, and if no key has two values of x, those values. */
async function keysOf(job: Reduction, key: Expr, x: Expr): Promise<{ keys: number[]; values: number[] | null }> {
  const ends = groupBy({ key }, { low: call("min", [x]), high: call("max", [x]) });
  const { rows } = await job.ask.together([...job.drawable, ends], MOST_PERIODS);
  const isExact = rows.every(([, low, high]) => low === high);
  return { keys: rows.map(([found]) => Number(found)), values: isExact ? rows.map(([, low]) => Number(low)) : null };
}

export async function timeScheme(job: Reduction, field: Field, most: number): Promise<XScheme> {
  const { kind, period: chosen } = job.chart;
  const span = job.xRange[1] - job.xRange[0];
  const shortest = field.type.kind === "Date" && (chosen === null || chosen === "hour") ? "day" : chosen;
  const fitting = periodToFit(span, chosen ? most * CHOSEN_PERIOD_LEEWAY : most, shortest);
  const { keys, values } = await keysOf(job, startOf(fitting), milliseconds(X));
  if (chosen && fitting.name !== shortest) job.notes.push(`There are too many ${chosen}s to draw.`);

  const grain = chosen === null && values ? grainOf(values) : undefined;
  const isOwnGrain = grain !== undefined && grain.milliseconds >= fitting.milliseconds;
  if (kind === "line" && chosen === null && (values || job.rows <= most)) {
    const axis = { kind: "time", period: isOwnGrain ? grain : null } as const;
    return { axis, key: milliseconds(X), most: MOST_PERIODS, place: Number };
  }
  const period = isOwnGrain ? grain : fitting;
  const shared = { key: startOf(period), most: MOST_PERIODS, per: isOwnGrain ? undefined : period.name };
  if (kind === "line") return { ...shared, axis: { kind: "time", period }, place: Number };

  const found = isOwnGrain && values ? values : keys;
  const starts = periodStarts(Math.min(...found), Math.max(...found), period);
  const bands = new Map(starts.map((start, band) => [start, band]));
  return {
    ...shared,
    axis: { kind: "bands", labels: starts.map((start) => momentLabel(start, period)), isSequence: true },
    place: (key) => bands.get(Number(key)) ?? NaN,
  };
}

export async function numberScheme(job: Reduction, field: Field, most: number): Promise<XScheme> {
  const isWhole = field.type.kind === "Int64";
  const axis = { kind: "number", isWhole, isClock: field.type.kind === "Time" } as const;
  const bin = Math.max(roundStep(...job.xRange, most), isWhole ? 1 : 0);
  const key = binOf(X, bin);
  if (job.chart.kind === "line" && (job.rows <= most || (await keysOf(job, key, X)).values)) {
    return { axis, key: X, most: most + 2, place: Number };
  }
  const per =
    isWhole && bin === 1
      ? undefined
      : `range of ${axis.isClock ? formatDuration(Math.round(bin * 3600 * MICROS_PER_SECOND)) : positionLabel(bin)}`;
  return { axis, key, most: most + 2, place: (index) => multiple(Number(index), bin), bin, per };
}
