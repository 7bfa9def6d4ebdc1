import {
  BOOLEAN,
  type DataType,
  DATE,
  DATETIME,
  FLOAT64,
  INT64,
  STRING,
  TIME,
  TRAITS,
  type TypeKind,
  type TypeName,
  typeName,
} from "../../table/types";
import type { Choice } from "./Select";

/** How the page shows a type, and what it offers for it. */
interface TypeLook {
  /** In a spreadsheet user's words. */
  title: string;
  /** How its cells are set: numbers align right, and text has letters of many widths. */
  cell: "number" | "text" | "plain";
  /** The least width of its column under a full header, which has a profile, and under a compact one. */
  widths: [full: number, compact: number];
  /** The two directions of a sort. */
  directions: [ascending: string, descending: string];
  /** What is above a value and below it, if it has a range to filter by and to draw a histogram of. */
  range: [above: string, below: string] | null;
  /** Which tests a condition offers, besides whether it is empty. */
  tests: "ordered" | "text" | "boolean" | "equality" | "none";
  /**
   * An `amount` can be summed up on a chart's Y axis. A `moment` and a `clock` have a place along X, as amounts do, and a
   * `label` has only a band or a colour.
   */
  chart: "amount" | "moment" | "clock" | "label" | "none";
}

const AMOUNT = {
  cell: "number",
  directions: ["Smallest first", "Largest first"],
  range: ["more", "less"],
  tests: "ordered",
  chart: "amount",
} satisfies Partial<TypeLook>;

const MOMENT = {
  cell: "plain",
  directions: ["Earliest first", "Latest first"],
  range: ["later", "earlier"],
  tests: "ordered",
  chart: "moment",
} satisfies Partial<TypeLook>;

const LABEL = { cell: "plain", directions: AMOUNT.directions, range: null, chart: "label" } satisfies Partial<TypeLook>;

const TYPE_LOOKS: Record<TypeKind, TypeLook> = {
  Int64: { ...AMOUNT, title: "Whole number", widths: [124, 92] },
  Float64: { ...AMOUNT, title: "Decimal number", widths: [132, 108] },
  Duration: { ...AMOUNT, title: "Duration", widths: [164, 92], tests: "none" },
  Date: { ...MOMENT, title: "Date", widths: [164, 106] },
  Datetime: { ...MOMENT, title: "Date and time", widths: [180, 180] },
  Time: { ...MOMENT, title: "Time of day", widths: [148, 92], chart: "clock" },
  String: { ...LABEL, title: "Text", cell: "text", widths: [148, 92], directions: ["A to Z", "Z to A"], tests: "text" },
  Boolean: {
    ...LABEL,
    title: "True or false",
    widths: [124, 92],
    directions: ["False first", "True first"],
    tests: "boolean",
  },
  List: { ...LABEL, title: "List", cell: "text", widths: [164, 108], tests: "equality", chart: "none" },
  Null: { ...LABEL, title: "No values", widths: [100, 92], tests: "none" },
};

export function lookOf(type: DataType): TypeLook {
  return TYPE_LOOKS[type.kind];
}

export function typeTitle(type: DataType): string {
  return type.kind === "List" ? `List of ${TRAITS[type.inner.kind].words}` : lookOf(type).title;
}

/** The types that a column can be given by picking one. */
export const TYPE_CHOICES: Choice<TypeName>[] = [STRING, INT64, FLOAT64, BOOLEAN, DATE, DATETIME, TIME].map((type) => ({
  value: typeName(type),
  label: typeTitle(type),
}));
