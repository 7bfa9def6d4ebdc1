import * as v from "valibot";
import { LATEST_YEARS, TIME_ZONES, type ColumnChoice, type FileChoices, RULES } from "../formats/csv/options";
import { FORMAT_NAMES, REPEATED_ROWS, type ScanOptions } from "../formats/options";
import { CONCAT_KINDS, JOIN_KINDS, PIVOT_AGGREGATES, type Step, type StepKind, SUMMARIES } from "../plan/step";
import { EPOCH_NAMES } from "../table/epochs";
import { SIMPLE_KINDS } from "../table/types";
import { dataType, expr, exprs, literal, names } from "./expr-schema";

// Each `satisfies` fails to compile when a type gains a part that its schema lacks.

const integer = v.pipe(v.number(), v.safeInteger());
const count = v.pipe(integer, v.minValue(0));
const character = v.pipe(v.string(), v.regex(/^\p{ASCII}$/u, "Expected one ASCII character"));

const fileChoices = {
  separator: v.optional(character),
  quote: v.nullish(character),
  escape: v.optional(v.picklist(["double", "backslash"])),
  hasHeader: v.optional(v.boolean()),
  skipLines: v.optional(count),
  skipRows: v.optional(count),
  skipSpaces: v.optional(v.boolean()),
  commentPrefix: v.nullish(v.string()),
  encoding: v.optional(v.string()),
  decimalComma: v.optional(v.boolean()),
  longRows: v.optional(v.picklist(["error", "truncate", "skip", "keep"])),
  totals: v.optional(v.picklist(["proven", "skip", "keep"])),
  balances: v.optional(v.picklist(["skip", "keep"])),
  notes: v.optional(v.picklist(["skip", "keep"])),
  repeatedHeaders: v.optional(v.picklist(["skip", "keep"])),
  labelRows: v.optional(v.picklist(["skip", "keep", "join"])),
  table: v.optional(count),
  quotedLines: v.optional(v.boolean()),
  quotedEmpty: v.optional(v.picklist(["text", "null"])),
  rules: v.optional(v.picklist(RULES)),
} satisfies Record<keyof FileChoices, unknown>;

const columnChoice = v.strictObject({
  name: v.string(),
  type: v.optional(v.picklist(SIMPLE_KINDS)),
  dateFormat: v.optional(v.string()),
  dateOrder: v.optional(v.picklist(["dmy", "mdy"])),
  latestYear: v.optional(
    v.pipe(v.number(), v.integer(), v.minValue(LATEST_YEARS.least), v.maxValue(LATEST_YEARS.most)),
  ),
  timeZone: v.optional(v.picklist(TIME_ZONES)),
  epoch: v.optional(v.picklist(EPOCH_NAMES)),
  decimalMark: v.optional(v.picklist([".", ",", "either"])),
  negative: v.optional(v.picklist(["CR", "DR"])),
  split: v.optional(v.string()),
  trim: v.optional(v.boolean()),
  nullValues: v.optional(names),
} satisfies Record<keyof ColumnChoice, unknown>);

const scanOptions = v.strictObject({
  ...fileChoices,
  nullValues: v.optional(names),
  columns: v.optional(v.array(columnChoice)),
  inferTypes: v.optional(v.boolean()),
  parseDates: v.optional(v.boolean()),
  newColumns: v.optional(names),
  rowLimit: v.optional(count),
  fileColumn: v.optional(v.string()),
  missingColumns: v.optional(v.picklist(["insert", "raise"])),
  ignoreErrors: v.optional(v.boolean()),
  merges: v.optional(v.array(v.strictObject({ from: v.string(), into: v.string() }))),
  files: v.optional(v.array(v.strictObject({ path: v.string(), choices: v.strictObject(fileChoices) }))),
  excluded: v.optional(names),
  unrelated: v.optional(names),
  repeatedRows: v.optional(v.picklist(REPEATED_ROWS)),
} satisfies Record<keyof ScanOptions, unknown>);

function stepOf<const Kind extends StepKind, const Entries extends v.ObjectEntries>(
  kind: Kind,
  entries: Entries,
): v.StrictObjectSchema<{ kind: v.LiteralSchema<Kind, undefined> } & Entries, undefined> {
  return v.strictObject({ kind: v.literal(kind), ...entries });
}

export const STEP_SCHEMAS = {
  scan: stepOf("scan", {
    sources: names,
    mode: v.picklist(["oneTable", "perFile"]),
    format: v.optional(v.picklist(FORMAT_NAMES)),
    options: scanOptions,
  }),
  table: stepOf("table", {
    columns: v.array(v.strictObject({ name: v.string(), type: dataType, values: v.array(literal) })),
  }),
  filter: stepOf("filter", { predicate: v.nullable(expr) }),
  dropNulls: stepOf("dropNulls", { subset: v.nullable(names) }),
  unique: stepOf("unique", { subset: v.nullable(names), keep: v.picklist(["any", "first", "last", "none"]) }),
  sort: stepOf("sort", { keys: v.array(v.strictObject({ expr, descending: v.boolean(), nullsLast: v.boolean() })) }),
  topK: stepOf("topK", {
    end: v.picklist(["top", "bottom"]),
    count,
    keys: v.array(v.strictObject({ expr, reverse: v.boolean() })),
  }),
  limit: stepOf("limit", { count: integer }),
  tail: stepOf("tail", { count: integer }),
  slice: stepOf("slice", { offset: integer, length: v.nullable(integer) }),
  reverse: stepOf("reverse", {}),
  select: stepOf("select", { exprs }),
  withColumns: stepOf("withColumns", { exprs }),
  drop: stepOf("drop", { columns: names, strict: v.boolean() }),
  rename: stepOf("rename", {
    names: v.array(v.strictObject({ from: v.string(), to: v.string() })),
    strict: v.boolean(),
  }),
  cast: stepOf("cast", {
    columns: v.array(v.strictObject({ name: v.nullable(v.string()), type: dataType })),
    strict: v.boolean(),
  }),
  fillNull: stepOf("fillNull", { value: v.nullable(expr), strategy: v.nullable(v.string()), limit: v.nullable(count) }),
  rowIndex: stepOf("rowIndex", { name: v.string(), offset: integer }),
  groupBy: stepOf("groupBy", { keys: exprs, aggregates: exprs }),
  summarize: stepOf("summarize", {
    fn: v.picklist([...SUMMARIES, "quantile"]),
    quantile: v.nullable(v.number()),
    options: v.record(v.string(), v.union([v.string(), v.number()])),
  }),
  pivot: stepOf("pivot", {
    on: names,
    index: v.nullable(names),
    values: v.nullable(names),
    aggregate: v.nullable(v.picklist(PIVOT_AGGREGATES)),
    onColumns: v.nullable(v.array(literal)),
    sortColumns: v.boolean(),
    separator: v.string(),
  }),
  unpivot: stepOf("unpivot", { on: v.nullable(names), index: names, variableName: v.string(), valueName: v.string() }),
  explode: stepOf("explode", { columns: names, emptyAsNull: v.boolean(), keepNulls: v.boolean() }),
  join: stepOf("join", {
    how: v.picklist(JOIN_KINDS),
    keys: v.array(v.strictObject({ left: expr, right: expr })),
    suffix: v.string(),
    nullsEqual: v.boolean(),
    coalesce: v.nullable(v.boolean()),
    validate: v.picklist(["m:m", "1:1", "1:m", "m:1"]),
  }),
  concat: stepOf("concat", { how: v.picklist(CONCAT_KINDS), fileColumn: v.nullable(v.string()) }),
} satisfies Record<StepKind, unknown>;

export const step: v.GenericSchema<Step> = v.variant(
  "kind",
  Object.values(STEP_SCHEMAS),
  ({ received }) => `There is no step ${received}`,
);
