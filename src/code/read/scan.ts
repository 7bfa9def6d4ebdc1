import { LATEST_YEARS, TIME_ZONES, type ColumnChoice, type FileChoices, RULES } from "../../formats/csv/options";
import { type FormatName, REPEATED_ROWS, type ScanOptions } from "../../formats/options";
import { scanStep } from "../../plan/scan-step";
import { EPOCH_NAMES } from "../../table/epochs";
import { isNested, typeNamed } from "../../table/types";
import { fail, shorten } from "../python/errors";
import { Arguments, type Invocation, type Keyword } from "./arguments";
import { directiveKeywords } from "./frames";
import type { Graph } from "./graph";
import { selectNamed } from "./steps";
import { asSchema } from "./table";
import {
  asBoolean,
  asChoice,
  asCount,
  asDataType,
  asEntries,
  asText,
  type Entry,
  expected,
  type Frame,
  isText,
  oneOrMany,
  type Paths,
  type Value,
} from "./value";

const FILE_KEYWORDS =
  "separator quote_char has_header skip_rows skip_lines comment_prefix encoding decimal_comma truncate_ragged_lines eol_char";
const FLOE_FILE_KEYWORDS = [
  "escape",
  "long_rows",
  "skip_spaces",
  "totals",
  "balances",
  "notes",
  "repeated_headers",
  "label_rows",
  "table",
  "quoted_lines",
  "quoted_empty",
  "rules",
];
const FLOE_COMMON_KEYWORDS = ["off", "merges", "repeated_rows", "unrelated"];

const FIXED: [name: string, allowed: string[], hint?: string][] = [
  ["empty_string_is_null", ["True"], 'Follow the scan with fill_null("").'],
  ["missing_utf8_is_empty_string", ["False"], 'Follow the scan with fill_null("").'],
  ["skip_rows_after_header", ["0"], "Follow the scan with slice(n)."],
  ["with_column_names", ["None"], "Use new_columns, or rename."],
  ["extra_columns", ["None"], "Follow the scan with select."],
  ["storage_options", ["None"], "It reads files on this machine."],
  ["credential_provider", ['"auto"', "None"]],
  ["retries", ["None"]],
  ["file_cache_ttl", ["None"]],
  ["hive_partitioning", ["None", "False"], "Use include_file_paths, and take the values from the path."],
  ["hive_schema", ["None"]],
];

/** Here and below, the arguments on the last line only tune speed or sampling, so they have no effect in Floe. */
const COMMON_KEYWORDS = `n_rows include_file_paths missing_columns glob row_index_name row_index_offset storage_options
  credential_provider retries file_cache_ttl
  cache rechunk use_pyarrow`;

/** For each format, Polars' arguments and those that only Floe knows, which are written in comments. */
const KEYWORDS: Record<FormatName, { polars: string; floe: string[] }> = {
  csv: {
    polars: `${FILE_KEYWORDS} null_values schema_overrides schema infer_schema infer_schema_length try_parse_dates
      new_columns ignore_errors empty_string_is_null missing_utf8_is_empty_string skip_rows_after_header
      with_column_names extra_columns
      low_memory infer_schema_files raise_if_empty n_threads batch_size sample_size`,
    floe: [
      ...FLOE_FILE_KEYWORDS,
      ...FLOE_COMMON_KEYWORDS,
      "date_format",
      "date_order",
      "latest_year",
      "time_zone",
      "epoch",
      "decimal_mark",
      "null_words",
      "negative",
      "split_off",
      "trim",
    ],
  },
  ipc: {
    polars: `hive_partitioning hive_schema
      memory_map try_parse_hive_dates`,
    floe: FLOE_COMMON_KEYWORDS,
  },
};

const PYTHON_CODECS = new Map(
  Object.entries({
    "utf-8-sig": "utf-8",
    "latin-1": "latin1",
    "utf-16-le": "utf-16le",
    "utf-16-be": "utf-16be",
    "mac-roman": "macintosh",
    cp874: "windows-874",
    cp932: "shift_jis",
    cp936: "gbk",
    cp949: "euc-kr",
    cp950: "big5",
  }),
);

function isKnownEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

function asEncoding(value: Value): string {
  const given = asText(value);
  if (given === "utf8-lossy" || isKnownEncoding(given)) return given;
  const dashed = given
    .toLowerCase()
    .replaceAll("_", "-")
    .replace(/-lossy$/, "");
  const label = PYTHON_CODECS.get(dashed) ?? dashed;
  return isKnownEncoding(label)
    ? label
    : fail(value, `Floe knows no encoding ${shorten(given)}. Leave it out, and it is detected.`);
}

function asCharacter(value: Value): string {
  const text = asText(value);
  return text.length === 1 && text < "\x80" && !/[\r\n]/.test(text) ? text : expected(value, "one ASCII character");
}

function asTexts(value: Value): string[] {
  return oneOrMany(value).map(asText);
}

function setter<Target>(target: Target, given: Arguments) {
  return <Key extends keyof Target>(key: Key, name: string, read: (value: Value) => NonNullable<Target[Key]>): void => {
    const value = given.optional(name, read);
    if (value !== null) target[key] = value;
  };
}

function readFileChoices(given: Arguments): FileChoices {
  const choices: FileChoices = {};
  const set = setter(choices, given);
  given.only("eol_char", ['"\\n"', '"\\r"'], "Line ends are detected.");
  set("separator", "separator", asCharacter);
  set("hasHeader", "has_header", asBoolean);
  set("skipRows", "skip_rows", asCount);
  set("skipLines", "skip_lines", asCount);
  set("encoding", "encoding", asEncoding);
  set("decimalComma", "decimal_comma", asBoolean);
  set("skipSpaces", "skip_spaces", asBoolean);
  set(
    "rules",
    "rules",
    (value) => RULES.find((edition) => edition === asCount(value)) ?? expected(value, RULES.join(" or ")),
  );
  set("totals", "totals", (value) => asChoice(value, ["proven", "skip", "keep"]));
  set("balances", "balances", (value) => asChoice(value, ["skip", "keep"]));
  set("notes", "notes", (value) => asChoice(value, ["skip", "keep"]));
  set("repeatedHeaders", "repeated_headers", (value) => asChoice(value, ["skip", "keep"]));
  set("labelRows", "label_rows", (value) => asChoice(value, ["skip", "keep", "join"]));
  set("table", "table", asCount);
  set("quotedLines", "quoted_lines", asBoolean);
  set("quotedEmpty", "quoted_empty", (value) => asChoice(value, ["text", "null"]));
  set("escape", "escape", (value) => asChoice(value, ["double", "backslash"]));
  set("longRows", "truncate_ragged_lines", (value) => (asBoolean(value) ? "truncate" : "error"));
  set("longRows", "long_rows", (value) => asChoice(value, ["error", "truncate", "skip", "keep"]));
  if (given.get("quote_char"))
    choices.quote = given.optional("quote_char", (value) => (asText(value) === "" ? null : asCharacter(value)));
  if (given.get("comment_prefix")) choices.commentPrefix = given.optional("comment_prefix", asText);
  return choices;
}

function asLatestYear(value: Value): number {
  const [year, { least, most }] = [asCount(value), LATEST_YEARS];
  return year >= least && year <= most ? year : expected(value, `a year from ${least} to ${most}`);
}

function readColumnChoices(given: Arguments, newColumns: string[] | undefined): ColumnChoice[] {
  const choices = new Map<string, ColumnChoice>();
  const choose = (name: string, choice: Omit<ColumnChoice, "name">): unknown =>
    choices.set(name, { ...choices.get(name), ...choice, name });
  const each = (keyword: string, read: (value: Value) => Omit<ColumnChoice, "name">): void => {
    for (const [name, value] of given.optional(keyword, asEntries) ?? []) choose(asText(name), read(value));
  };
  for (const [name, type] of given.optional("schema", asSchema) ?? []) choose(name, { type });
  const overrides = given.optional("schema_overrides", (value) => {
    if (value.kind !== "list") return asSchema(value);
    if (value.items.length > (newColumns?.length ?? 0)) expected(value, "a dict of names and types");
    return new Map(value.items.map((type, index) => [newColumns?.[index] ?? "", asDataType(type)]));
  });
  for (const [name, type] of overrides ?? []) {
    if (isNested(typeNamed(type)))
      fail(given.invocation.span, `Floe reads no ${type} from CSV. Read the column as pl.String, then use str.split.`);
    choose(name, { type });
  }
  if (given.get("null_values")?.kind === "dict") each("null_values", (value) => ({ nullValues: [asText(value)] }));
  each("null_words", (value) => ({ nullValues: asTexts(value) }));
  each("date_format", (value) => ({ dateFormat: asText(value) }));
  each("date_order", (value) => ({ dateOrder: asChoice(value, ["dmy", "mdy"]) }));
  each("latest_year", (value) => ({ latestYear: asLatestYear(value) }));
  each("time_zone", (value) => ({ timeZone: asChoice(value, TIME_ZONES) }));
  each("epoch", (value) => ({ epoch: asChoice(value, EPOCH_NAMES) }));
  each("decimal_mark", (value) => ({ decimalMark: asChoice(value, [".", ",", "either"]) }));
  each("negative", (value) => ({ negative: asChoice(value, ["CR", "DR"]) }));
  each("split_off", (value) => ({ split: asText(value) }));
  each("trim", (value) => ({ trim: asBoolean(value) }));
  return [...choices.values()];
}

function readOptions(given: Arguments): ScanOptions {
  const options: ScanOptions = readFileChoices(given);
  const set = setter(options, given);
  for (const [name, allowed, hint] of FIXED) given.only(name, allowed, hint);
  if (given.get("null_values")?.kind !== "dict") set("nullValues", "null_values", asTexts);
  set("inferTypes", "infer_schema", asBoolean);
  if (given.optional("infer_schema_length", asCount) === 0) options.inferTypes = false;
  set("parseDates", "try_parse_dates", asBoolean);
  // Polars' schema names the columns by position.
  set("newColumns", "schema", (value) => [...asSchema(value).keys()]);
  set("newColumns", "new_columns", asTexts);
  set("rowLimit", "n_rows", asCount);
  set("fileColumn", "include_file_paths", asText);
  set("missingColumns", "missing_columns", (value) => asChoice(value, ["insert", "raise"]));
  set("ignoreErrors", "ignore_errors", asBoolean);
  set("repeatedRows", "repeated_rows", (value) => asChoice(value, [...REPEATED_ROWS]));
  set("unrelated", "unrelated", asTexts);
  set("merges", "merges", (value) =>
    asEntries(value).map(([from, into]) => ({ from: asText(from), into: asText(into) })),
  );
  const columns = readColumnChoices(given, options.newColumns);
  return columns.length > 0 ? { ...options, columns } : options;
}

export function asKeywords(entries: Entry[]): Keyword[] {
  return entries.map(([key, value]) => ({ name: asText(key), at: key, value }));
}

/** Names, globs and the results of `glob.glob`, as one set of paths. */
export function joinPaths(values: Value[]): Paths {
  const parts = values.map((value) =>
    value.kind === "path"
      ? value
      : isText(value)
        ? { sources: [value.value], excluded: [] }
        : expected(value, "a file's name or a glob"),
  );
  return {
    sources: parts.flatMap((part) => part.sources),
    excluded: [...new Set(parts.flatMap((part) => part.excluded))],
  };
}

/** `byFile` is what a `**` that depends on the loop's path has given. */
export function readScan(graph: Graph, format: FormatName, invocation: Invocation, byFile: Entry[]): Frame {
  const { callee, span } = invocation;
  const { polars, floe } = KEYWORDS[format];
  const signature = `source * ${polars} ${COMMON_KEYWORDS}${callee.includes("read_") ? " columns" : ""}`;
  const given = new Arguments(invocation, signature, directiveKeywords(graph, invocation, floe));
  const source = given.need("source");
  const paths = joinPaths(oneOrMany(source));
  const remote = paths.sources.find((path) => /^(?!https?:)[a-z][a-z\d]+:\/\//i.test(path));
  if (remote) fail(source, `Floe reads only local files and http(s) addresses. Download ${shorten(remote)} first.`);
  if (paths.sources.some((path) => path.includes("*")) && source.kind !== "path") given.only("glob", ["True"]);
  const options = readOptions(given);
  if (paths.excluded.length > 0) options.excluded = paths.excluded;
  if (byFile.length > 0) {
    if (format !== "csv") fail(source, `${callee} has no options for single files.`);
    if (source.kind !== "path") expected(source, "the loop's path");
    options.files = byFile.map(([path, choices]) => {
      const own = { ...invocation, positional: [], keywords: asKeywords(asEntries(choices)) };
      const unlisted = directiveKeywords(graph, own, FLOE_FILE_KEYWORDS);
      return {
        path: asText(path),
        choices: readFileChoices(new Arguments({ ...own, callee: "A single file" }, `* ${FILE_KEYWORDS}`, unlisted)),
      };
    });
  }
  const mode = source.kind === "path" ? "perFile" : "oneTable";
  let frame = graph.add(scanStep(paths.sources, format, options, mode), [], span, given.flag("off", false));
  const columns = given.optional("columns", selectNamed);
  if (columns) frame = graph.add(columns, [frame], span);
  const name = given.optional("row_index_name", asText);
  const offset = given.optional("row_index_offset", asCount) ?? 0;
  return name === null ? frame : graph.add({ kind: "rowIndex", name, offset }, [frame], span);
}
