import type { ColumnChoice, FileChoices } from "../../formats/csv/options";
import { DEFAULT_FORMAT, type ScanOptions } from "../../formats/options";
import type { ScanStep } from "../../plan/step";
import { differsByFile, isPlainMerge } from "../fold";
import {
  apply,
  directive,
  chain,
  type Code,
  comprehension,
  dict,
  invoke,
  joined,
  keyword,
  list,
  operation,
  parenthesize,
} from "../python/layout";
import { hasTimeOfDay, isGlob } from "../vocabulary";
import { columnName, entry, pythonBoolean, quote, textDict, typeCode } from "./literals";
import { keywords } from "./steps";

// A scan as its options say, in the spelling that the parser folds back into them.

/** `isOwn` marks one that only Floe knows. */
interface Setting {
  name: string;
  value: Code;
  isOwn?: boolean;
}

function setting<Given>(
  name: string,
  value: Given | undefined,
  write: (value: Given) => Code,
  isOwn = false,
): Setting[] {
  return value === undefined ? [] : [{ name, value: write(value), isOwn }];
}

function textOrNone(text: string | null): string {
  return text === null ? "None" : quote(text);
}

function texts(values: string[]): Code {
  return list(values.map(quote));
}

function fileSettings(choices: FileChoices): Setting[] {
  const { longRows } = choices;
  return [
    ...setting("separator", choices.separator, quote),
    ...setting("quote_char", choices.quote, textOrNone),
    ...setting("has_header", choices.hasHeader, pythonBoolean),
    ...setting("skip_lines", choices.skipLines, String),
    ...setting("skip_rows", choices.skipRows, String),
    ...setting("comment_prefix", choices.commentPrefix, textOrNone),
    ...setting("encoding", choices.encoding, quote),
    ...setting("decimal_comma", choices.decimalComma, pythonBoolean),
    ...(longRows === "skip" || longRows === "keep"
      ? setting("long_rows", longRows, quote, true)
      : setting("truncate_ragged_lines", longRows, (value) => pythonBoolean(value === "truncate"))),
    ...setting("escape", choices.escape, quote, true),
    ...setting("skip_spaces", choices.skipSpaces, pythonBoolean, true),
    ...setting("totals", choices.totals, quote, true),
    ...setting("balances", choices.balances, quote, true),
    ...setting("notes", choices.notes, quote, true),
    ...setting("repeated_headers", choices.repeatedHeaders, quote, true),
    ...setting("label_rows", choices.labelRows, quote, true),
    ...setting("table", choices.table, String, true),
    ...setting("quoted_lines", choices.quotedLines, pythonBoolean, true),
    ...setting("quoted_empty", choices.quotedEmpty, quote, true),
    ...setting("rules", choices.rules, String, true),
  ];
}

/** A dict of the columns for which `write` has something, if there are any. */
function byColumn(
  name: string,
  columns: ColumnChoice[],
  write: (choice: ColumnChoice) => Code | undefined | false,
  isOwn = false,
): Setting[] {
  const pairs = columns.flatMap((choice): [string, Code][] => {
    const value = write(choice);
    return value ? [[choice.name, value]] : [];
  });
  return pairs.length > 0 ? [{ name, value: textDict(pairs), isOwn }] : [];
}

/** The Polars method that reads a column by its chosen date format. */
function dateMethod({ type, dateFormat }: ColumnChoice): string | null {
  if (dateFormat === undefined || (type !== undefined && type !== "Date" && type !== "Datetime")) return null;
  const hasTime = type === undefined ? hasTimeOfDay(dateFormat) : type === "Datetime";
  return hasTime ? ".str.to_datetime" : ".str.to_date";
}

function scanSettings(options: ScanOptions, columns: ColumnChoice[], renames: boolean): Setting[] {
  const merges = options.merges ?? [];
  // Polars applies a type before the rename, so each merged name needs it too.
  const typed = columns.flatMap((choice) => [
    choice,
    ...(renames
      ? merges.filter(({ into }) => into === choice.name).map(({ from }) => ({ ...choice, name: from }))
      : []),
  ]);
  const oneWordEach =
    options.nullValues === undefined && columns.every(({ nullValues }) => (nullValues?.length ?? 1) === 1);
  return [
    ...fileSettings(options),
    ...setting("null_values", options.nullValues, texts),
    ...(oneWordEach
      ? byColumn("null_values", columns, ({ nullValues }) => nullValues && quote(nullValues[0]))
      : byColumn("null_words", columns, ({ nullValues }) => nullValues && texts(nullValues), true)),
    ...setting("new_columns", options.newColumns, texts),
    ...byColumn("schema_overrides", typed, (choice) =>
      dateMethod(choice) ? "pl.String" : choice.type && typeCode(choice.type),
    ),
    ...setting("infer_schema", options.inferTypes, pythonBoolean),
    ...setting("try_parse_dates", options.parseDates, pythonBoolean),
    ...setting("n_rows", options.rowLimit, String),
    ...setting("include_file_paths", options.fileColumn, quote),
    ...setting("missing_columns", options.missingColumns, quote),
    ...setting("ignore_errors", options.ignoreErrors, pythonBoolean),
    ...byColumn(
      "date_format",
      columns,
      (choice) => choice.dateFormat !== undefined && !dateMethod(choice) && quote(choice.dateFormat),
      true,
    ),
    ...byColumn("date_order", columns, ({ dateOrder }) => dateOrder && quote(dateOrder), true),
    ...byColumn("latest_year", columns, ({ latestYear }) => latestYear !== undefined && String(latestYear), true),
    ...byColumn("time_zone", columns, ({ timeZone }) => timeZone && quote(timeZone), true),
    ...byColumn("epoch", columns, ({ epoch }) => epoch && quote(epoch), true),
    ...byColumn("decimal_mark", columns, ({ decimalMark }) => decimalMark && quote(decimalMark), true),
    ...byColumn("negative", columns, ({ negative }) => negative && quote(negative), true),
    ...byColumn("split_off", columns, ({ split }) => split !== undefined && quote(split), true),
    ...byColumn("trim", columns, ({ trim }) => trim !== undefined && pythonBoolean(trim), true),
    ...setting("repeated_rows", options.repeatedRows, quote, true),
    ...setting("unrelated", options.unrelated, texts, true),
    ...(merges.length > 0 && !renames ? [{ name: "merges", value: mergeDict(merges), isOwn: true }] : []),
  ];
}

function mergeDict(merges: NonNullable<ScanOptions["merges"]>): Code {
  return textDict(merges.map(({ from, into }) => [from, quote(into)]));
}

function settingsDict(settings: Setting[]): Code {
  return dict(settings.map(({ name, value, isOwn }) => (isOwn ? directive(entry(name, value)) : entry(name, value))));
}

function scanArguments(settings: Setting[], files: ScanOptions["files"] = []): Code[] {
  const own = files.map(({ path, choices }) => ({ path, settings: fileSettings(choices) }));
  const overridden = new Set(own.flatMap((file) => file.settings.map(({ name }) => name)));
  const plain = settings.filter(({ name }) => !overridden.has(name));
  const written = plain.map(({ name, value, isOwn }) =>
    isOwn ? directive(keyword(name, value)) : keyword(name, value),
  );
  if (own.length === 0) return written;
  const shared = settings.filter(({ name }) => overridden.has(name));
  const byFile = joined(textDict(own.map((file) => [file.path, settingsDict(file.settings)])), ".get(path, {})");
  return [
    ...written,
    joined("**", shared.length === 0 ? byFile : parenthesize(operation(settingsDict(shared), "|", byFile))),
  ];
}

/** The list of the paths that these names and globs stand for. */
function writePaths(sources: string[]): Code {
  const expand = (source: string): Code =>
    invoke("sorted", apply("glob.glob", [quote(source), ...keywords({ recursive: source.includes("**") && "True" })]));
  if (sources.length === 1 && isGlob(sources[0])) return expand(sources[0]);
  return list(sources.map((source) => (isGlob(source) ? joined("*", expand(source)) : quote(source))));
}

/** A scan in code: one frame, or with `paths`, the frame for each `path` of those that is not `excluded`. */
export interface WrittenScan {
  frame: Code;
  paths?: Code;
  excluded?: string[];
}

export function forEachPath(element: Code, paths: Code, excluded: string[] = []): Code {
  const condition = excluded.length > 0 ? [joined("if path not in ", texts(excluded))] : [];
  return comprehension(element, [joined("for path in ", paths), ...condition]);
}

export function writeScan(
  { sources, mode, options, format = DEFAULT_FORMAT }: ScanStep,
  extra: Code[] = [],
): WrittenScan {
  const isStacked = mode === "oneTable" && differsByFile(options);
  const merges = options.merges ?? [];
  const renames = merges.length > 0 && isPlainMerge(merges, options);
  const columns = (options.columns ?? []).filter(({ name }) => !renames || !merges.some(({ from }) => from === name));
  const settings = scanSettings(isStacked ? { ...options, rowLimit: undefined } : options, columns, renames);
  const source = mode === "perFile" || isStacked ? "path" : sources.length === 1 ? quote(sources[0]) : texts(sources);
  const args = [source, ...scanArguments(settings, options.files), ...extra];
  // Only read_csv decodes.
  const encodings = [options, ...(options.files ?? []).map(({ choices }) => choices)].map(
    ({ encoding }) => encoding ?? "utf8",
  );
  const isLazy = encodings.every((encoding) => encoding.startsWith("utf8"));
  const dates = columns.flatMap((choice) => {
    const method = dateMethod(choice);
    const reading = [quote(choice.dateFormat ?? ""), ...keywords({ strict: options.ignoreErrors && "False" })];
    return method ? [chain(`pl.col(${columnName(choice.name)})`, apply(method, reading))] : [];
  });
  const frame = chain(
    apply(`pl.${isLazy ? "scan" : "read"}_${format}`, args),
    ...(isLazy ? [] : [".lazy()"]),
    ...(renames ? [invoke(".rename", mergeDict(merges), "strict=False")] : []),
    ...(dates.length > 0 ? [apply(".with_columns", dates)] : []),
  );
  const paths = writePaths(sources);
  if (!isStacked) return mode === "perFile" ? { frame, paths, excluded: options.excluded } : { frame };
  const stacked = invoke("pl.concat", forEachPath(frame, paths, options.excluded), 'how="diagonal_relaxed"');
  return { frame: chain(stacked, ...(options.rowLimit === undefined ? [] : [`.head(${options.rowLimit})`])) };
}
