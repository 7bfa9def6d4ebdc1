import type { Chart } from "../../../../../document/chart";
import { call, type Expr } from "../../../../../plan/expr";
import type { Field, Schema } from "../../../../../table/types";
import { plural, unitLabel } from "../../../../controls/format";
import { typeTitle } from "../../../../controls/type-looks";
import type { ChartData, Panel } from "../chart-data";
import { fitsX, isAmount, isDrawable, isMoment, isNumberLike } from "../choose";
import { type Ask, type ChartSource, columnsOf, isOrdered, sideQueries, unitOf } from "../source";
import { categoryBands, type Coloring, coloring, NO_COLORING } from "./categories";
import { numberScheme, timeScheme } from "./ranges";
import type { Reduction, XScheme } from "./reduction";
import { scatter } from "./scatter";
import { asLabel, asPosition, filter, groupBy, milliseconds, ROWS, select, X, Y } from "./terms";

export const SUMMARY_TITLES: Record<Chart["summary"], string> = {
  sum: "Sum",
  mean: "Average",
  median: "Median",
  min: "Minimum",
  max: "Maximum",
};

/** How much fits along x: in one chart, and in each of the small ones. */
const DETAIL = {
  large: { categories: 40, periods: 120, bins: 60, points: 800, dots: 5000 },
  small: { categories: 12, periods: 60, bins: 30, points: 400, dots: 1200 },
};
/** All files' marks come to the page at once, for their shared scales, so with many files each gets fewer. */
const PLACES_IN_ALL_FILES = 100_000;
const FEWEST_PLACES = 12;

interface Fields {
  x: Field;
  y: Field | null;
  color: Field | null;
}

function fieldsOf({ kind, x, y, color }: Chart, schema: Schema): Fields {
  const find = (name: string, fits: (field: Field) => boolean): Field => {
    const field = schema.find((other) => other.name === name);
    if (!field) throw new Error(`These rows have no column “${name}”. Choose another.`);
    if (fits(field)) return field;
    if (!isDrawable(field.type)) throw new Error(`“${name}” holds lists. To draw their items, add an Explode step.`);
    throw new Error(`“${name}” holds ${typeTitle(field.type).toLowerCase()}. Choose a column of numbers.`);
  };
  if (x === null || (kind === "scatter" && y === null)) {
    throw new Error(`A ${kind === "histogram" ? kind : `${kind} chart`} needs a column for ${x === null ? "X" : "Y"}.`);
  }
  return {
    x: find(x, ({ type }) => fitsX(kind, type)),
    y: y === null || kind === "histogram" ? null : find(y, ({ type }) => isAmount(type)),
    color: color === null ? null : find(color, ({ type }) => isDrawable(type)),
  };
}

function axisTitle({ name, type }: Field, source: ChartSource): string {
  const unit = type.kind === "Duration" ? "seconds" : unitOf(source, name);
  return unit === undefined ? name : `${name} (${unitLabel(unit)})`;
}

/** Counts the rows that can be drawn, and finds their ranges. */
async function begin(
  chart: Chart,
  { x, y, color }: Fields,
  hasBands: boolean,
  source: ChartSource,
  run: Ask,
): Promise<Reduction> {
  const columns = select({
    x: hasBands ? asLabel(x) : asPosition(x),
    ...(y && { y: asPosition(y) }),
    ...(color && { color: asLabel(color) }),
  });
  const needed = [x, y, color].flatMap((field) => field?.name ?? []);
  const ask = sideQueries(source, needed, columns, run);
  const placed = [...(hasBands ? [] : [{ field: x, expr: X }]), ...(y ? [{ field: y, expr: Y }] : [])];
  const checks = placed.map(({ expr }) => call("is_not_null", [expr]));
  const drawable = filter(checks.length > 1 ? call("and", checks) : (checks.at(0) ?? null));

  const across = hasBands ? null : isMoment(x.type) ? milliseconds(X) : X;
  const end = (fn: "min" | "max", expr: Expr | null): Expr => (expr ? call(fn, [expr]) : ROWS);
  const up = y && Y;
  const facts = select({
    ROWS,
    xLow: end("min", across),
    xHigh: end("max", across),
    yLow: end("min", up),
    yHigh: end("max", up),
  });
  const [rows, xLow, xHigh, yLow, yHigh] = (await ask.together([drawable, facts], 1)).rows[0].map(Number);

  const usable = source.tables.filter(({ schema }) =>
    needed.every((name) => schema.some((field) => field.name === name)),
  );
  const lost = usable.reduce((sum, { rowCount }) => sum + rowCount, 0) - rows;
  const hasNulls = ({ name }: Field): boolean =>
    usable.some(({ schema, nullCounts }) => nullCounts[schema.findIndex((field) => field.name === name)] > 0);
  const suspects = placed.map(({ field }) => field).filter((field) => field.type.kind === "Float64" || hasNulls(field));
  const names = [...new Set(suspects.map(({ name }) => name))].join(" or ");
  const faults = suspects.some(({ type }) => type.kind === "Float64") ? "null, NaN or infinite" : "null";
  const unusable = source.tables.length - usable.length;
  const notes = [
    ...(lost > 0 ? [`Leaves out ${plural(lost, "row")} where ${names} is ${faults}.`] : []),
    ...(unusable > 0
      ? [`${plural(unusable, "file")} cannot be drawn, and ${unusable > 1 ? "come" : "comes"} last.`]
      : []),
  ];
  return {
    chart,
    ask,
    drawable: [drawable],
    rows,
    xRange: [xLow, xHigh],
    yRange: [yLow, yHigh],
    measure: y ? call(chart.summary, [Y]) : ROWS,
    isAdditive: !y || chart.summary === "sum",
    isOrdered: isOrdered(source),
    notes,
  };
}

async function summarize(job: Reduction, scheme: XScheme, colors: Coloring): Promise<Panel[]> {
  const grouping = groupBy({ x: scheme.key, ...colors.keys }, { y: job.measure, rows: ROWS });
  const steps = [...job.drawable, grouping];
  const answers = await job.ask.each(steps, scheme.most * Math.max(1, colors.series.length));
  return answers.map(({ name, rows, problem }) => {
    const marks = rows.map((row) => ({
      x: scheme.place(row[0]),
      y: Number(row.at(-2)),
      series: colors.seriesOf(row.slice(1)),
      rows: Number(row.at(-1)),
    }));
    if (marks.some(({ x }) => Number.isNaN(x))) throw new Error("The rows changed while they were read.");
    if (marks.some(({ y }) => !Number.isFinite(y))) throw new Error("These numbers are too large to draw.");
    return { name, problem: problem?.message ?? null, marks: marks.sort((a, b) => a.x - b.x || a.series - b.series) };
  });
}

/** Has the engine reduce a result to what can be drawn. Throws, in words for the user, if the chart does not fit it. */
export async function reduceChart(chart: Chart, source: ChartSource, run: Ask): Promise<ChartData> {
  const { kind } = chart;
  const fields = fieldsOf(chart, columnsOf(source.tables));
  const { x, y, color } = fields;
  const hasBands = !isMoment(x.type) && (kind === "bar" || !isNumberLike(x.type));
  const job = await begin(chart, fields, hasBands, source, run);
  if (job.rows === 0) throw new Error(["There are no rows to draw.", ...job.notes].join(" "));

  const share = Math.max(FEWEST_PLACES, Math.floor(PLACES_IN_ALL_FILES / source.tables.length));
  const most = (what: keyof typeof DETAIL.large): number =>
    Math.min(DETAIL[source.perFile ? "small" : "large"][what], share);
  const along = (asBars: keyof typeof DETAIL.large): number => most(kind === "line" ? "points" : asBars);
  const schemeOf = (): Promise<XScheme> => {
    if (hasBands) return categoryBands(job, x, along("categories"));
    return isMoment(x.type) ? timeScheme(job, x, along("periods")) : numberScheme(job, x, along("bins"));
  };
  const scheme = kind === "scatter" ? null : await schemeOf();
  const colors = color ? await coloring(job, color) : NO_COLORING;
  const xTitle = hasBands ? x.name : axisTitle(x, source);
  const shared = {
    kind,
    xTitle,
    colorTitle: color?.name ?? "",
    series: colors.series,
    isStacked: job.isAdditive,
    notes: job.notes,
    isPerFile: source.perFile,
  };
  if (scheme === null) {
    const up = y ?? x;
    const largest = source.tables.reduce((rows, { rowCount }) => Math.max(rows, rowCount), 0);
    const drawn = await scatter(job, [x, up], colors, most("dots"), largest);
    return {
      ...shared,
      ...drawn,
      yTitle: axisTitle(up, source),
      title: `${up.name} against ${x.name}${color ? `, by ${color.name}` : ""}`,
    };
  }

  const panels = await summarize(job, scheme, colors);
  const marks = panels.reduce((sum, panel) => sum + panel.marks.length, 0);
  const { rows } = job;
  const summary = SUMMARY_TITLES[chart.summary];
  if (rows > marks || scheme.per) {
    const what = y ? `the ${summary.toLowerCase()} of ${y.name}` : "a count";
    const each = [scheme.per ?? x.name, ...(color && color !== x ? [color.name] : [])].join(" and ");
    job.notes.unshift(`Summarizes ${plural(rows, "row")} as ${what} for each ${each}.`);
  }
  const yTitle = !y ? "Rows" : rows > marks ? `${summary} of ${axisTitle(y, source)}` : axisTitle(y, source);
  const by = [...new Set([x.name, color?.name ?? x.name])].join(" and ");
  return {
    ...shared,
    title: `${yTitle} by ${by}`,
    yTitle,
    x: scheme.axis,
    xBin: scheme.bin ?? null,
    yBin: null,
    panels,
  };
}
