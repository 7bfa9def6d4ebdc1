import {
  type DataType,
  DATETIME,
  DURATION,
  FLOAT64,
  INT64,
  itemType,
  NULL,
  sameType,
  TIME,
  type TypeKind,
  typeName,
  type Value,
} from "../../table/types";

/** How a cast turns values of one type into another. The kernels and the SQL writers have one routine for each. */
export type Conversion =
  | "same"
  | "allNull"
  | "parseNumber"
  | "parseDate"
  | "toText"
  | "toFloat"
  /** The same count, cut to an integer, in the unit of the other type. */
  | "toInteger"
  | "nonZero"
  | "atMidnight"
  | "dateOnly"
  | "timeOnly"
  /** As a number, a Time is nanoseconds in Polars. */
  | "toNanoseconds"
  | "fromNanoseconds"
  | "eachItem";

/** What the language lets a type do. Null means that the binder refuses it. */
interface TypeRules {
  /** The kinds that it can be cast to, and how. */
  casts: { [To in TypeKind]?: Conversion };
  /** Whether `<` and its like apply. Every type can be tested for equality, grouped and sorted. */
  isOrdered: boolean;
  /** The types in which its sum and its average are worked out. */
  sum: DataType | null;
  average: DataType | null;
  /** The type of one value minus another. */
  difference: DataType | null;
  /** What `fill_null` puts in for the strategies `zero` and `one`. */
  fillers: { zero?: Value; one?: Value };
}

const FROM_NUMBER: TypeRules["casts"] = {
  Int64: "toInteger",
  Float64: "toFloat",
  String: "toText",
  Boolean: "nonZero",
  Date: "toInteger",
  Datetime: "toInteger",
  Duration: "toInteger",
  Time: "fromNanoseconds",
};
const AS_COUNT: TypeRules["casts"] = { Int64: "toInteger", Float64: "toFloat" };

const COUNTED = { isOrdered: true, fillers: { zero: 0, one: 1 } };
const NO_ARITHMETIC = { sum: null, average: null, difference: null };

export const TYPE_RULES: Record<TypeKind, TypeRules> = {
  Int64: { ...COUNTED, casts: FROM_NUMBER, sum: INT64, average: FLOAT64, difference: INT64 },
  Float64: { ...COUNTED, casts: FROM_NUMBER, sum: FLOAT64, average: FLOAT64, difference: FLOAT64 },
  Boolean: {
    ...COUNTED,
    casts: FROM_NUMBER,
    sum: INT64,
    average: FLOAT64,
    difference: null,
    fillers: { zero: false, one: true },
  },
  String: {
    ...NO_ARITHMETIC,
    casts: {
      Int64: "parseNumber",
      Float64: "parseNumber",
      Duration: "parseNumber",
      Date: "parseDate",
      Datetime: "parseDate",
    },
    isOrdered: true,
    fillers: { zero: "" },
  },
  Date: {
    ...COUNTED,
    casts: { ...AS_COUNT, String: "toText", Datetime: "atMidnight" },
    sum: null,
    average: DATETIME,
    difference: DURATION,
  },
  Datetime: {
    ...COUNTED,
    casts: { ...AS_COUNT, String: "toText", Date: "dateOnly", Time: "timeOnly" },
    sum: null,
    average: DATETIME,
    difference: DURATION,
  },
  Duration: { ...COUNTED, casts: AS_COUNT, sum: DURATION, average: DURATION, difference: DURATION },
  Time: {
    casts: { Int64: "toNanoseconds", Float64: "toNanoseconds", String: "toText", Duration: "toInteger" },
    isOrdered: true,
    sum: null,
    average: TIME,
    difference: DURATION,
    // Polars' one is a nanosecond.
    fillers: { zero: 0, one: 0 },
  },
  List: { ...NO_ARITHMETIC, casts: { List: "eachItem" }, isOrdered: false, fillers: {} },
  Null: {
    casts: {},
    isOrdered: true,
    sum: NULL,
    average: FLOAT64,
    difference: null,
    fillers: { zero: null, one: null },
  },
};

/** Undefined where there is no such cast. */
export function conversionOf(from: DataType, to: DataType): Conversion | undefined {
  if (sameType(from, to)) return "same";
  if (from.kind === "Null") return "allNull";
  if (from.kind === "List" && to.kind === "List" && !conversionOf(from.inner, to.inner)) return undefined;
  return TYPE_RULES[from.kind].casts[to.kind];
}

/** For a cast that the binder has let through. */
export function knownConversion(from: DataType, to: DataType): Conversion {
  const conversion = conversionOf(from, to);
  if (conversion === undefined) throw new TypeError(`There is no cast from ${typeName(from)} to ${typeName(to)}.`);
  return conversion;
}

/** Whether some value of the one type has no counterpart in the other. */
export function castMayFail(from: DataType, to: DataType): boolean {
  switch (knownConversion(from, to)) {
    case "parseNumber":
    case "parseDate":
    case "fromNanoseconds":
      return true;
    case "toInteger":
      return from.kind === "Float64" || (from.kind === "Int64" && to.kind === "Date");
    case "eachItem":
      return castMayFail(itemType(from), itemType(to));
    case "same":
    case "allNull":
    case "toText":
    case "toFloat":
    case "nonZero":
    case "atMidnight":
    case "dateOnly":
    case "timeOnly":
    case "toNanoseconds":
      return false;
  }
}
