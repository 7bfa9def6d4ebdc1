/** `Null` is the type of a bare `None`; it fits every other type. */
export const TYPE_KINDS = ["Int64", "Float64", "String", "Boolean", "Date", "Datetime", "Duration", "Null"] as const;
export type TypeKind = (typeof TYPE_KINDS)[number];

/** Types are copied between workers, so compare them with `sameType`, never by identity. */
export type DataType = { [Kind in TypeKind]: { readonly kind: Kind } }[TypeKind];
export type TypeOf<Kind extends TypeKind> = Extract<DataType, { kind: Kind }>;

export const INT64: TypeOf<"Int64"> = { kind: "Int64" };
export const FLOAT64: TypeOf<"Float64"> = { kind: "Float64" };
export const STRING: TypeOf<"String"> = { kind: "String" };
export const BOOLEAN: TypeOf<"Boolean"> = { kind: "Boolean" };
export const DATE: TypeOf<"Date"> = { kind: "Date" };
export const DATETIME: TypeOf<"Datetime"> = { kind: "Datetime" };
export const DURATION: TypeOf<"Duration"> = { kind: "Duration" };
export const NULL: TypeOf<"Null"> = { kind: "Null" };

/** A type as steps, saved documents and messages spell it. */
export type TypeName = TypeKind;

export function typeName(type: DataType): TypeName {
  return type.kind;
}

export function typeNamed(name: TypeName): DataType {
  return { kind: name };
}

export function sameType(a: DataType | null | undefined, b: DataType | null | undefined): boolean {
  return a?.kind === b?.kind;
}

export function includesType(types: readonly DataType[], type: DataType): boolean {
  return types.some((other) => sameType(other, type));
}

export function distinctTypes(types: DataType[]): DataType[] {
  return [...new Map(types.map((type) => [typeName(type), type])).values()];
}

export const SCALAR_TYPES: readonly DataType[] = TYPE_KINDS.map(typeNamed);

/**
 * One cell. A Date counts days since 1970, a Datetime or Duration microseconds.
 * Whole numbers are `bigint` only where a `number` could not hold them exactly.
 */
export type Value = null | boolean | number | bigint | string;

export interface Field {
  name: string;
  type: DataType;
}

export type Schema = Field[];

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

/** The names that Polars prints above a column. */
export const SHORT_TYPE_NAMES: Record<TypeKind, string> = {
  Int64: "i64",
  Float64: "f64",
  String: "str",
  Boolean: "bool",
  Date: "date",
  Datetime: "datetime[μs]",
  Duration: "duration[μs]",
  Null: "null",
};

export const INT64_MAX = 2n ** 63n - 1n;
export const INT64_MIN = -(2n ** 63n);

export function isNumeric(type: DataType): boolean {
  return type.kind === "Int64" || type.kind === "Float64";
}

export function isTemporal(type: DataType): boolean {
  return type.kind === "Date" || type.kind === "Datetime" || type.kind === "Duration";
}

/** The `Value` form of a whole number. */
export function wholeValue(whole: bigint): number | bigint {
  const near = Number(whole);
  return Number.isSafeInteger(near) ? near : whole;
}
