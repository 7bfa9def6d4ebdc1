import type { Chart } from "../../../../document/chart";
import type { DataType, Field, Schema } from "../../../../table/types";
import { lookOf } from "../../../controls/type-looks";

// Which columns a chart can take, and which it takes until the user says otherwise.

export const isMoment = (type: DataType): boolean => lookOf(type).chart === "moment";
export const isAmount = (type: DataType): boolean => lookOf(type).chart === "amount";
/** Whether it is drawn as a number along an axis. */
export const isNumberLike = (type: DataType): boolean => isAmount(type) || lookOf(type).chart === "clock";
export const isDrawable = (type: DataType): boolean => lookOf(type).chart !== "none";

export function fitsX(kind: Chart["kind"], type: DataType): boolean {
  return kind === "bar" || kind === "line" ? isDrawable(type) : isNumberLike(type) || isMoment(type);
}

const hint = (words: string): RegExp => new RegExp(` (${words}) `);
const IDENTIFIER = / (id|key|code|index|no|nr|zip|fips|sku) $/;
const CALENDAR = /^ (year|quarter|month|week|day|weekday|hour) $/;
const LONG_PERIOD = hint("year|quarter|month");
const TOTAL = hint("revenue|sales|total|amount|profit|qty|quantity");
const LEVEL = hint("mean|avg|average|median|price|rate|ratio|percent|pct|share|score|age|temp|temperature");
const ROW_COUNT = /^ (len|count) $/;

function isNamed({ name }: Field, pattern: RegExp): boolean {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return pattern.test(` ${words.match(/[\p{L}\p{N}]+/gu)?.join(" ") ?? ""} `);
}

/** A table this narrow is likely a summary: keys first, and last the figure that it was made for. */
const MOST_SUMMARY_COLUMNS = 5;
const MOST_ROWS_AS_BARS = { plain: 36, colored: 500 };

/** Numbers worth drawing, the likeliest first. */
function measuresOf(schema: Schema): Field[] {
  const amounts = schema.filter((field) => isAmount(field.type));
  const rank = (field: Field): number => {
    if (isNamed(field, IDENTIFIER) || isNamed(field, CALENDAR)) return 3;
    return isNamed(field, TOTAL) ? 0 : isNamed(field, ROW_COUNT) ? 2 : 1;
  };
  return (schema.length <= MOST_SUMMARY_COLUMNS ? amounts.toReversed() : amounts).toSorted((a, b) => rank(a) - rank(b));
}

/** Names of measures such as prices and temperatures, whose sum would be meaningless. */
export function summaryFor(field: Field | undefined): Chart["summary"] {
  return field && isNamed(field, LEVEL) && !isNamed(field, TOTAL) ? "mean" : "sum";
}

/** `schema` has at least one column. */
export function defaultChart(schema: Schema, rowCount: number): Chart {
  const measures = measuresOf(schema).filter((field) => !isNamed(field, IDENTIFIER) && !isNamed(field, CALENDAR));
  const texts = schema.filter(({ type }) => type.kind === "String" || type.kind === "Boolean");
  const labels = texts.toSorted((a, b) => Number(isNamed(a, IDENTIFIER)) - Number(isNamed(b, IDENTIFIER)));
  const time = schema.find(({ type }) => isMoment(type)) ?? schema.find((field) => isNamed(field, CALENDAR));
  const isSummary = schema.length <= MOST_SUMMARY_COLUMNS;
  const isKeyed =
    isSummary && schema.length > 1 && schema[0].type.kind === "Int64" && rowCount <= MOST_ROWS_AS_BARS.plain;
  const x = time ?? labels.at(0) ?? (isKeyed ? schema[0] : undefined);
  const first = measures.find((field) => field !== x);
  const chart = (kind: Chart["kind"], across: Field, up?: Field, color?: Field): Chart => ({
    kind,
    x: across.name,
    y: up?.name ?? null,
    summary: summaryFor(up),
    color: color?.name ?? null,
    period: null,
  });

  if (x === undefined) {
    if (measures.length > 1) return chart("scatter", measures[1], measures[0]);
    const only = first ?? schema.find(({ type }) => isDrawable(type)) ?? schema[0];
    return chart(isNumberLike(only.type) ? "histogram" : "bar", only);
  }
  const color = isSummary ? labels.find((field) => field !== x) : undefined;
  const isFew = isNamed(x, LONG_PERIOD) || rowCount <= MOST_ROWS_AS_BARS[color ? "colored" : "plain"];
  const isLine = x === time && first !== undefined && (!isFew || summaryFor(first) === "mean");
  return chart(isLine ? "line" : "bar", x, first, color);
}

/** The chart as another kind, with the columns that still fit. */
export function asKind(chart: Chart, kind: Chart["kind"], schema: Schema): Chart {
  const measures = measuresOf(schema).map(({ name }) => name);
  const across = schema.find(({ name }) => name === chart.x);
  if (kind === "histogram") {
    const kept = across && isAmount(across.type) && chart.kind === "scatter" ? across.name : chart.y;
    const x = kept ?? measures.at(0) ?? schema.find(({ type }) => fitsX(kind, type))?.name ?? null;
    return { ...chart, kind, x };
  }
  if (kind !== "scatter") {
    if (chart.kind !== "histogram") return { ...chart, kind };
    const { x, y } = defaultChart(schema, 0);
    return { ...chart, kind, x, y: chart.y ?? y };
  }
  const y = chart.y ?? measures.find((name) => name !== chart.x) ?? measures.at(0) ?? null;
  const keeps = across && fitsX(kind, across.type) && across.name !== y;
  const other = measures.find((name) => name !== y) ?? schema.find(({ type }) => isMoment(type))?.name;
  return { ...chart, kind, x: keeps ? across.name : (other ?? y), y };
}
