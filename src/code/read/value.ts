import type { Expr, Literal } from "../../plan/expr";
import { toLiteral, typeOfLiterals } from "../../plan/literal";
import type { NodeId } from "../../plan/query";
import {
  type DataType,
  FLOAT64,
  isInt64,
  MAX_TYPE_DEPTH,
  TYPE_KINDS,
  type TypeKind,
  type TypeName,
  typeName,
} from "../../table/types";
import { fail, shorten, type Span, spanning, suggest } from "../python/errors";

// What a piece of code stands for. A loop over files runs once, for all of them: `path` stands for each file, a
// per-file `frame` for each file's table, and a list that holds either for the list with one item a file.

export type Constant = null | boolean | bigint | number | string;
export type Entry = [key: Value, value: Value];
export type Branch = { condition: Expr; value: Expr };

export interface Frame extends Span {
  kind: "frame";
  /** Null is a socket with no wire. */
  node: NodeId | null;
  perFile: boolean;
  /** It has not been through a variable, so nothing else reads its node. */
  isFresh: boolean;
  /** A column of the file's name, which the `pl.concat` that must follow will add. */
  fileColumn?: string;
}

export interface Paths {
  sources: string[];
  excluded: string[];
}

export type Value =
  | Frame
  | (Span &
      (
        | { kind: "constant"; value: Constant }
        /** A date, datetime, time or timedelta. */
        | { kind: "moment"; literal: Extract<Literal, { value: string }> }
        | { kind: "list"; items: Value[]; isFresh: boolean }
        | { kind: "dict"; entries: Entry[] }
        /** Something imported or built in, such as `polars.col`. */
        | { kind: "global"; path: string }
        /** A type with parameters, such as `pl.List(pl.Int64)`. Other types are globals. */
        | { kind: "dataType"; type: DataType; item: Value }
        | { kind: "expr"; expr: Expr; endsInThen?: boolean }
        | { kind: "when"; branches: Branch[]; condition: Expr }
        | { kind: "grouped"; frame: Frame; keys: Expr[] }
        | ({ kind: "path" } & Paths)
        /** `pl.lit(path)`. */
        | { kind: "pathColumn"; name: string }
        /** `shared | {file: {...}}.get(path, {})`. */
        | { kind: "byFile"; shared: Entry[]; files: Entry[] }
        | { kind: "method"; receiver: Value; path: string }
        /**
         * A variable that was assigned in a loop over files. After the loop it would hold only the last file's value.
         */
        | { kind: "spent" }
      ));

export function constant(value: Constant, at: Span): Value {
  return { kind: "constant", ...spanning(at), value };
}

export function listValue(items: Value[], at: Span): Value {
  return { kind: "list", ...spanning(at), items, isFresh: true };
}

export function isNone(value: Value): boolean {
  return value.kind === "constant" && value.value === null;
}

export function isText(value: Value): value is Span & { kind: "constant"; value: string } {
  return value.kind === "constant" && typeof value.value === "string";
}

export function standsForEachFile(value: Value): boolean {
  if (value.kind === "list") return value.items.some((item) => item.kind !== "list" && standsForEachFile(item));
  return value.kind === "path" || (value.kind === "frame" && value.perFile);
}

export function displayPath(path: string): string {
  return path.replace(/^polars\b/, "pl").replace(/^builtins\./, "");
}

export function describe(value: Value): string {
  switch (value.kind) {
    case "constant":
      if (typeof value.value === "string") return `the text ${JSON.stringify(shorten(value.value))}`;
      if (typeof value.value === "boolean") return value.value ? "True" : "False";
      return value.value === null ? "None" : `the number ${shorten(String(value.value))}`;
    case "moment":
      return `a ${value.literal.type.toLowerCase()}`;
    case "list":
    case "dict":
    case "frame":
      return `a ${value.kind}`;
    case "global":
      return displayPath(value.path);
    case "dataType":
      return "a type";
    case "expr":
      return "an expression";
    case "when":
      return "a pl.when(...) that lacks its .then(...)";
    case "grouped":
      return "a group_by that lacks its .agg(...)";
    case "method":
      return `.${value.path} without its brackets`;
    case "path":
    case "pathColumn":
      return 'the path of each file (to have it as a column, give the scan include_file_paths="file")';
    case "byFile":
    case "spent":
      return "a value that differs by file";
  }
}

export function expected(value: Value, what: string): never {
  return fail(value, `Expected ${what} here, not ${describe(value)}.`);
}

export function asText(value: Value): string {
  return isText(value) ? value.value : expected(value, "text in quotes");
}

export function asBoolean(value: Value): boolean {
  return value.kind === "constant" && typeof value.value === "boolean" ? value.value : expected(value, "True or False");
}

export function asInteger(value: Value): number {
  if (value.kind !== "constant" || typeof value.value !== "bigint") return expected(value, "a whole number");
  return Number.isSafeInteger(Number(value.value)) ? Number(value.value) : fail(value, "This number is too large.");
}

export function asCount(value: Value): number {
  return asInteger(value) >= 0 ? asInteger(value) : expected(value, "0 or more");
}

export function asFloat(value: Value): number {
  const isNumber = value.kind === "constant" && (typeof value.value === "bigint" || typeof value.value === "number");
  return isNumber && Number.isFinite(Number(value.value)) ? Number(value.value) : expected(value, "a number");
}

export function asChoice<Choice extends string>(value: Value, choices: readonly Choice[]): Choice {
  const text = asText(value);
  const quoted = choices.map((choice) => JSON.stringify(choice));
  const given = JSON.stringify(shorten(text));
  return (
    choices.find((choice) => choice === text) ??
    fail(value, `Floe supports ${quoted.join(", ")} here, not ${given}.${suggest(given, quoted)}`)
  );
}

/** A list's items, or a lone value as a list of one. */
export function oneOrMany(value: Value): Value[] {
  return value.kind === "list" ? value.items : [value];
}

export function asEntries(value: Value): Entry[] {
  return value.kind === "dict" ? value.entries : expected(value, "a dict, such as {...: ...},");
}

/** Counts the items of nested lists, once for each use, since variables can reuse one list many times. */
export function countNestedItems(value: Value, limit: number): number {
  let count = 0;
  const visit = (inner: Value, depth: number): void => {
    const parts =
      inner.kind === "list" ? inner.items : inner.kind === "dict" ? inner.entries.map(([, part]) => part) : [];
    if (depth > 0) count += parts.length;
    for (const part of parts) if (count <= limit && depth <= MAX_TYPE_DEPTH) visit(part, depth + 1);
  };
  visit(value, 0);
  return count;
}

function listLiteral(value: Value & { kind: "list" }, depth: number): Literal {
  if (depth === MAX_TYPE_DEPTH) fail(value, `Lists can be nested ${MAX_TYPE_DEPTH} deep, and this is deeper.`);
  const items = value.items.map((item) => (item.kind === "list" ? listLiteral(item, depth + 1) : asLiteral(item)));
  if (!typeOfLiterals(items)) fail(value, "The items of a list must have one type.");
  return { type: "List", items };
}

export function asLiteral(value: Value): Literal {
  if (value.kind === "list") return listLiteral(value, 0);
  if (value.kind === "moment") return value.literal;
  if (value.kind === "expr" && value.expr.kind === "literal") return value.expr.literal;
  if (value.kind !== "constant") return expected(value, "a plain value, such as a number or text,");
  const plain = value.value;
  if (plain === null) return { type: "Null" };
  if (typeof plain === "boolean") return { type: "Boolean", value: plain };
  if (typeof plain === "string") return { type: "String", value: plain };
  if (typeof plain === "number") return toLiteral(plain, FLOAT64);
  if (!isInt64(plain)) fail(value, "This number does not fit Int64. Add .0 to make it a float.");
  return { type: "Int64", value: String(plain) };
}

const NARROW_INTEGERS = ["Int8", "Int16", "Int32", "UInt8", "UInt16", "UInt32", "UInt64"].map(
  (name) => `polars.${name}`,
);

const TYPE_PATHS: Record<TypeKind, string[]> = {
  Int64: ["polars.Int64", "builtins.int", "polars.Int128", ...NARROW_INTEGERS],
  Float64: ["polars.Float64", "builtins.float"],
  String: ["polars.String", "polars.Utf8", "builtins.str"],
  Boolean: ["polars.Boolean", "builtins.bool"],
  Date: ["polars.Date", "datetime.date"],
  Datetime: ["polars.Datetime", "datetime.datetime"],
  Duration: ["polars.Duration", "datetime.timedelta"],
  Time: ["polars.Time", "datetime.time"],
  List: ["polars.List"],
  Null: ["polars.Null"],
};

export const TYPES_BY_PATH = new Map(TYPE_KINDS.flatMap((kind) => TYPE_PATHS[kind].map((path) => [path, kind])));

export function isDataType(value: Value): boolean {
  return value.kind === "dataType" || (value.kind === "global" && TYPES_BY_PATH.has(value.path));
}

export function asDataType(value: Value): TypeName {
  if (value.kind === "dataType") return typeName(value.type);
  const kind = value.kind === "global" ? TYPES_BY_PATH.get(value.path) : undefined;
  if (kind === "List") fail(value, "Say what it is a list of, as in pl.List(pl.String).");
  return kind ?? expected(value, "a type, such as pl.Int64,");
}

/** For a use of a type whose answer depends on its width: a lenient cast, or picking columns by type. */
export function asExactType(value: Value): TypeName {
  if (value.kind === "dataType") asExactType(value.item);
  if (value.kind === "global" && NARROW_INTEGERS.includes(value.path)) {
    fail(value, `Floe has one integer type, so ${describe(value)} would not give Polars' answer here. Use pl.Int64.`);
  }
  return asDataType(value);
}
