import { call, col, type Expr } from "../../../../../plan/expr";
import { MONTH_NAMES } from "../../../../../table/calendar";
import { formatValue } from "../../../../../table/format";
import type { DataType, Field, Value } from "../../../../../table/types";
import { formatCount, plural } from "../../../../controls/format";
import { COLORS, NULL_COLOR, OTHER_COLOR, type Series } from "../chart-data";
import type { Reduction, XScheme } from "./reduction";
import { COLOR, filter, groupBy, isOneOf, labelType, largestFirst, onlyIf, ROWS, X } from "./terms";

// Columns whose values each get a band on the axis or a colour. The number of each is limited.

const NATURAL = new Intl.Collator("en", { numeric: true });
const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

function labelOf(value: Value, type: DataType): string {
  const text = formatValue(value, type).replace(/\s+/g, " ");
  return typeof value === "string" && /^( ?|null)$/.test(text) ? `"${text}"` : text;
}

/** The values in their own order, if they have one: numbers, dates, texts such as `2024-03`, or names of months. */
function inOwnOrder(values: Value[], type: DataType): Value[] | null {
  const known = values.filter((value) => value !== null);
  const nulls = values.filter((value) => value === null);
  const sorted = (compare: (a: Value, b: Value) => number): Value[] => [...known.toSorted(compare), ...nulls];
  if (type.kind !== "String") return sorted((a, b) => Number(a) - Number(b));
  if (known.every((value) => /^[QW]?\d/.test(String(value)))) {
    return sorted((a, b) => NATURAL.compare(String(a), String(b)));
  }
  for (const names of [MONTH_NAMES, DAY_NAMES]) {
    const place = (value: Value): number =>
      names.findIndex((name) => [name, name.slice(0, 3)].some((spelling) => spelling === value));
    if (known.every((value) => place(value) >= 0)) return sorted((a, b) => place(a) - place(b));
  }
  return null;
}

interface Leaders {
  /** The heaviest first, or with no weight as the table has them. */
  values: Value[];
  inTableOrder: Value[];
  distinct: number;
  rows: number;
}

async function leaders(job: Reduction, column: Expr, weight: Expr | null, most: number): Promise<Leaders> {
  const { rows, rowCount } = await job.ask.together(
    [
      ...job.drawable,
      groupBy({ value: column }, { rows: ROWS, weight: weight ?? ROWS }),
      { kind: "rowIndex", name: "place", offset: 0 },
      ...(weight ? [largestFirst(call("abs", [col("weight")]))] : []),
    ],
    most,
  );
  const ranked = weight ? rows.toSorted((a, b) => Number(b[3]) - Number(a[3])) : rows;
  return {
    values: ranked.map((row) => row[1]),
    inTableOrder: rows.toSorted((a, b) => Number(a[0]) - Number(b[0])).map((row) => row[1]),
    distinct: rowCount,
    rows: rows.reduce((sum, row) => sum + Number(row[2]), 0),
  };
}

function keepOnly(
  job: Reduction,
  column: Expr,
  field: Field,
  { values, distinct, rows }: Leaders,
  which: string,
): void {
  job.notes.push(
    `Shows the ${which} ${values.length} of ${formatCount(distinct)} values of ${field.name}, ` +
      `and leaves out the other ${formatCount(distinct - values.length)} (${plural(job.rows - rows, "row")}).`,
  );
  job.drawable.push(filter(isOneOf(column, values, labelType(field.type))));
  job.rows = rows;
}

/** A band for each value of x: the largest bars, or the first points of a line. */
export async function categoryBands(job: Reduction, field: Field, most: number): Promise<XScheme> {
  const isLine = job.chart.kind === "line";
  const found = await leaders(job, X, isLine ? null : job.measure, most);
  const others = found.distinct - found.values.length;
  const own = !isLine && (job.isOrdered || others > 0) ? null : inOwnOrder(found.values, field.type);
  const values = own ?? (job.isOrdered ? found.inTableOrder : found.values);
  const bands = new Map(values.map((value, band) => [value, band]));
  if (others > 0) keepOnly(job, X, field, found, isLine ? "first" : "largest");
  return {
    axis: { kind: "bands", labels: values.map((value) => labelOf(value, field.type)), isSequence: isLine || !!own },
    key: X,
    most,
    place: (key) => bands.get(key) ?? NaN,
  };
}

export interface Coloring {
  series: Series[];
  /** Group keys that tell the series apart, and the series for their values. */
  keys: Record<string, Expr>;
  seriesOf: (keys: Value[]) => number;
}

export const NO_COLORING: Coloring = { series: [], keys: {}, seriesOf: () => 0 };

/** A colour for each of the leading values. The rest are one series, summarized from their rows like any other. */
export async function coloring(job: Reduction, field: Field): Promise<Coloring> {
  const isSummed = job.isAdditive && job.chart.kind !== "scatter";
  const found = await leaders(job, COLOR, isSummed ? job.measure : ROWS, COLORS.length);
  const others = found.distinct - found.values.length;
  // By name, so that a value keeps its colour when a filter changes which is largest.
  const byName = found.values.toSorted(
    (a, b) => Number(a === null) - Number(b === null) || NATURAL.compare(String(a), String(b)),
  );
  const values = inOwnOrder(found.values, field.type) ?? byName;
  const places = new Map(values.map((value, place) => [value, place]));
  const series = values.map((value, place) => ({
    label: labelOf(value, field.type),
    color: value === null ? NULL_COLOR : COLORS[place],
  }));
  // A line of all the rest added up would flatten the others.
  const dropsRest = isSummed && job.chart.kind === "line";
  if (others > 0 && dropsRest) keepOnly(job, COLOR, field, found, "largest");
  if (others === 0 || dropsRest)
    return { series, keys: { color: COLOR }, seriesOf: ([value]) => places.get(value) ?? 0 };

  job.notes.push(
    `Colours the ${values.length} ${isSummed ? "largest" : "commonest"} of ${formatCount(found.distinct)} values of ` +
      `${field.name}; the rest are drawn as one, in grey.`,
  );
  const isNamed = isOneOf(COLOR, values, labelType(field.type));
  return {
    series: [...series, { label: plural(others, "other"), color: OTHER_COLOR }],
    keys: { color: onlyIf(isNamed, COLOR), isNamed },
    seriesOf: ([value, hasName]) => (hasName === true ? (places.get(value) ?? 0) : values.length),
  };
}
