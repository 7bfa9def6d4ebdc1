/** The types that have no parameters. `Null` is the type of a bare `None`; it fits every other type. */
export const SIMPLE_KINDS = [
  "Int64",
  "Float64",
  "String",
  "Boolean",
  "Date",
  "Datetime",
  "Duration",
  "Time",
  "Null",
] as const;
export type SimpleKind = (typeof SIMPLE_KINDS)[number];

export interface ListType {
  readonly kind: "List";
  readonly inner: DataType;
}

/** Types are copied between workers, so compare them with `sameType`, never by identity. */
export type DataType = { [Kind in SimpleKind]: { readonly kind: Kind } }[SimpleKind] | ListType;
export const TYPE_KINDS = [...SIMPLE_KINDS, "List"] as const;
export type TypeKind = (typeof TYPE_KINDS)[number];
export type TypeOf<Kind extends TypeKind> = Extract<DataType, { kind: Kind }>;

export const INT64: TypeOf<"Int64"> = { kind: "Int64" };
export const FLOAT64: TypeOf<"Float64"> = { kind: "Float64" };
export const STRING: TypeOf<"String"> = { kind: "String" };
export const BOOLEAN: TypeOf<"Boolean"> = { kind: "Boolean" };
export const DATE: TypeOf<"Date"> = { kind: "Date" };
export const DATETIME: TypeOf<"Datetime"> = { kind: "Datetime" };
export const DURATION: TypeOf<"Duration"> = { kind: "Duration" };
export const TIME: TypeOf<"Time"> = { kind: "Time" };
export const NULL: TypeOf<"Null"> = { kind: "Null" };

export const SCALAR_TYPES: readonly DataType[] = SIMPLE_KINDS.map((kind) => ({ kind }));

export function listOf(inner: DataType): ListType {
  return { kind: "List", inner };
}

export function itemType(type: DataType): DataType {
  if (type.kind !== "List") throw new TypeError(`${type.kind} is not a list.`);
  return type.inner;
}

/** The type of the values at the bottom of any lists. */
export function leafType(type: DataType): DataType {
  return type.kind === "List" ? leafType(type.inner) : type;
}

interface Traits {
  /** The column layout that holds it. A `number` column turns `wide` when an integer passes 2^53. */
  layout: "number" | "boolean" | "text" | "list";
  family: "numeric" | "temporal" | "nested" | "other";
  /** As Polars prints it above a column. */
  shortName: string;
  /** For messages. */
  words: string;
}

export const TRAITS = {
  Int64: { layout: "number", family: "numeric", shortName: "i64", words: "whole numbers" },
  Float64: { layout: "number", family: "numeric", shortName: "f64", words: "decimal numbers" },
  String: { layout: "text", family: "other", shortName: "str", words: "text" },
  Boolean: { layout: "boolean", family: "other", shortName: "bool", words: "true/false values" },
  Date: { layout: "number", family: "temporal", shortName: "date", words: "dates" },
  Datetime: { layout: "number", family: "temporal", shortName: "datetime[μs]", words: "dates with times" },
  Duration: { layout: "number", family: "temporal", shortName: "duration[μs]", words: "durations" },
  Time: { layout: "number", family: "temporal", shortName: "time", words: "times of day" },
  List: { layout: "list", family: "nested", shortName: "list", words: "lists" },
  Null: { layout: "number", family: "other", shortName: "null", words: "nulls" },
} as const satisfies Record<TypeKind, Traits>;

type Layout = Traits["layout"];

/** The types that a layout holds. */
export type HeldAs<Wanted extends Layout> = TypeOf<
  { [Kind in TypeKind]: (typeof TRAITS)[Kind]["layout"] extends Wanted ? Kind : never }[TypeKind]
>;

export function isHeldAs<Wanted extends Layout>(type: DataType, layout: Wanted): type is DataType & HeldAs<Wanted> {
  return TRAITS[type.kind].layout === layout;
}

export function isNumeric(type: DataType): boolean {
  return TRAITS[type.kind].family === "numeric";
}

export function isTemporal(type: DataType): boolean {
  return TRAITS[type.kind].family === "temporal";
}

export function isNested(type: DataType): boolean {
  return TRAITS[type.kind].family === "nested";
}

/** A type as steps, saved documents and messages spell it, such as `List(Int64)`. */
export type TypeName = SimpleKind | `List(${string})`;

export function typeName(type: DataType): TypeName {
  return type.kind === "List" ? `List(${typeName(type.inner)})` : type.kind;
}

export function shortTypeName(type: DataType): string {
  return type.kind === "List" ? `list[${shortTypeName(type.inner)}]` : TRAITS[type.kind].shortName;
}

/** Deeper types are refused, so that code may recurse over a type freely. */
export const MAX_TYPE_DEPTH = 32;

export function typeDepth(type: DataType): number {
  return type.kind === "List" ? 1 + typeDepth(type.inner) : 0;
}

/** The inverse of `typeName`, for text that may name no type. */
export function parseTypeName(text: string, depth = 0): DataType | undefined {
  const kind = SIMPLE_KINDS.find((simple) => simple === text);
  if (kind) return { kind };
  const isList = depth < MAX_TYPE_DEPTH && text.startsWith("List(") && text.endsWith(")");
  const inner = isList ? parseTypeName(text.slice("List(".length, -1), depth + 1) : undefined;
  return inner && listOf(inner);
}

export function isTypeName(text: unknown): text is TypeName {
  return typeof text === "string" && parseTypeName(text) !== undefined;
}

export function typeNamed(name: TypeName): DataType {
  const type = parseTypeName(name);
  if (type === undefined) throw new TypeError(`There is no type ${name}.`);
  return type;
}

export function sameType(a: DataType | null | undefined, b: DataType | null | undefined): boolean {
  return (a ? typeName(a) : null) === (b ? typeName(b) : null);
}

export function includesType(types: readonly DataType[], type: DataType): boolean {
  return types.some((other) => sameType(other, type));
}

export function distinctTypes(types: DataType[]): DataType[] {
  return [...new Map(types.map((type) => [typeName(type), type])).values()];
}

/**
 * One cell. A Date counts days since 1970, a Time microseconds since midnight, and a Datetime or Duration microseconds.
 * Integers are `bigint` only where a `number` could not hold them exactly. A list is an array of its items.
 */
export type Value = Scalar | Value[];
export type Scalar = null | boolean | number | bigint | string;

/** A list's items. Null has none. */
export function itemsOf(value: Value): Value[] {
  return Array.isArray(value) ? value : [];
}

/** The value of an integer, a Datetime or a Duration. Null is 0. */
export function integerOf(value: Value): number | bigint {
  return typeof value === "bigint" ? value : Number(value);
}

export interface Field {
  name: string;
  type: DataType;
}

export type Schema = Field[];

export function namesOf(fields: readonly { name: string }[]): string[] {
  return fields.map(({ name }) => name);
}

/** A field as JSON holds it, in documents and in the command's output. */
export interface NamedField {
  name: string;
  type: TypeName;
}

export function describeSchema(schema: Schema): NamedField[] {
  return schema.map(({ name, type }) => ({ name, type: typeName(type) }));
}

export function resolveSchema(fields: NamedField[]): Schema {
  return fields.map(({ name, type }) => ({ name, type: typeNamed(type) }));
}

export const INT64_MAX = 2n ** 63n - 1n;
export const INT64_MIN = -(2n ** 63n);

export function isInt64(whole: bigint): boolean {
  return whole >= INT64_MIN && whole <= INT64_MAX;
}

/** The `Value` form of a 64-bit integer. */
export function integerValue(whole: bigint): number | bigint {
  const near = Number(whole);
  return Number.isSafeInteger(near) ? near : whole;
}
