import type { ScanOptions } from "../../formats/options";
import type { CsvColumnReading } from "../../formats/reading";
import { typeName } from "../../table/types";
import { apply, chain, type Code, invoke, list } from "../python/layout";
import { columnName, pythonBoolean, quote, textDict, typeCode } from "../write/literals";
import { keywords } from "../write/steps";
import { convertColumn, convertTags } from "./conversions";
import { pythonCodec } from "./helpers";
import { isIsoFormat, needsDecoding, needsOwnSplitter, type ScanConfig } from "./scan-configs";

/** A file's column, under a name that is unique even if the column is dropped or merged into another. */
interface Slot {
  name: string;
  column: CsvColumnReading;
}

function slotsOf({ columns, oddities }: ScanConfig, { nullValues = [] }: ScanOptions): Slot[] {
  // A row that holds only null words is not blank, so those words must still be text when blank rows are filtered out.
  const late = oddities.blankRows ? nullValues : [];
  const kept = new Set(columns.map(({ name }) => name));
  return columns.map((column, index) => {
    let spare = `column_${index + 1}`;
    while (kept.has(spare)) spare += "_";
    return { name: column.name ?? spare, column: { ...column, nullWords: [...column.nullWords, ...late] } };
  });
}

function isRewritten({ amounts, hasFormulas, isTrimmed, decimalMark }: CsvColumnReading): boolean {
  return amounts !== undefined || hasFormulas === true || isTrimmed === true || decimalMark === "either";
}

function texts(values: string[]): Code {
  return list(values.map(quote));
}

function splitInPython(config: ScanConfig, slots: Slot[], text: Code, options: ScanOptions): Code {
  const { dialect } = config;
  return apply("read_rows", [
    text,
    texts(slots.map(({ name }) => name)),
    ...keywords({
      separator: quote(dialect.separator),
      has_header: pythonBoolean(dialect.hasHeader),
      quote_char: dialect.quote !== '"' && (dialect.quote === null ? "None" : quote(dialect.quote)),
      backslash_escapes: dialect.escape === "backslash" && "True",
      skip_spaces: dialect.skipSpaces && "True",
      skip_lines: dialect.skipLines > 0 && String(dialect.skipLines),
      comment_prefix: dialect.commentPrefix && quote(dialect.commentPrefix),
      skip_long_rows: dialect.longRows === "skip" && "True",
      null_values: options.nullValues && texts(options.nullValues),
    }),
  ]);
}

/** Which columns Polars' reader can convert by itself, and the options that it needs to. */
function planScan(
  { dialect, oddities }: ScanConfig,
  slots: Slot[],
  options: ScanOptions,
): { native: Set<Slot>; args: Code[] } {
  const floats = slots.filter(({ column }) => column.type.kind === "Float64");
  const decimalComma =
    floats.length > 0 && floats.every(({ column }) => column.decimalMark === ",") && dialect.separator !== ",";
  const takesWords = !options.nullValues?.length && !oddities.blankRows;
  // A row of nothing but `""` is not blank, and only a text column tells it from null.
  const keptAsText = oddities.blankRows && slots.every(({ column }) => column.type.kind !== "String") ? slots[0] : null;
  const isNative = ({ column }: Slot): boolean =>
    column.nullWords.length <= (takesWords ? 1 : 0) &&
    !isRewritten(column) &&
    !(column.moments ?? column.epoch) &&
    !column.hasPadding &&
    !column.hasThousands &&
    !column.hasMinusSigns &&
    (column.type.kind !== "Float64" || column.decimalMark === "." || decimalComma) &&
    column.dateFormats.every((format) => isIsoFormat(format, column.type)) &&
    !(oddities.blankRows && options.ignoreErrors && column.type.kind !== "String");
  const native = new Set(slots.filter((slot) => slot !== keptAsText && isNative(slot)));
  const worded = [...native].filter(({ column }) => column.nullWords.length > 0);
  const isRenamed = slots.some(({ name, column }) => column.header !== name || name.includes('"'));
  const args = keywords({
    separator: quote(dialect.separator),
    quote_char: dialect.quote !== '"' && (dialect.quote === null ? "None" : quote(dialect.quote)),
    eol_char: dialect.lineEnd === "cr" && quote("\r"),
    has_header: pythonBoolean(dialect.hasHeader),
    skip_lines: dialect.skipLines > 0 && String(dialect.skipLines),
    comment_prefix: dialect.commentPrefix && quote(dialect.commentPrefix),
    encoding: dialect.encoding === "utf8-lossy" && quote(dialect.encoding),
    decimal_comma: decimalComma && "True",
    truncate_ragged_lines: (oddities.longRows || oddities.blankRows || options.rowLimit !== undefined) && "True",
    null_values:
      options.nullValues?.length && !oddities.blankRows
        ? texts(options.nullValues)
        : worded.length > 0 && textDict(worded.map(({ name, column }) => [name, quote(column.nullWords[0])])),
    new_columns: isRenamed && texts(slots.map(({ name }) => name)),
    schema_overrides: textDict(
      slots.map((slot) => [slot.name, typeCode(native.has(slot) ? typeName(slot.column.type) : "String")]),
    ),
    ignore_errors: options.ignoreErrors && "True",
  });
  return { native, args };
}

/** The file's text, less what is no part of its table. */
function tableText({ dialect, leftOutLines }: ScanConfig, source: Code): Code {
  const whole = invoke("read_text", source, quote(pythonCodec(dialect.encoding)));
  const text = dialect.quotedLines ? invoke("unquote_lines", whole) : whole;
  if (!leftOutLines) return text;
  const { ranges, lineCount } = leftOutLines;
  const listed = lineCount === null ? [] : ranges.map(([first, last]) => `(${first}, ${last})`);
  return apply("without_lines", [text, source, list(listed), ...keywords({ line_count: String(lineCount ?? "None") })]);
}

/** The frame of a config's files at `source`. `extra` arguments go to `scan_csv`. */
export function readConfig(config: ScanConfig, source: Code, options: ScanOptions, extra: Code[]): Code {
  const slots = slotsOf(config, options);
  const text = tableText(config, source);
  const scan = needsOwnSplitter(config) ? null : planScan(config, slots, options);
  const frame = scan
    ? apply("pl.scan_csv", [needsDecoding(config) ? chain(text, ".encode()") : source, ...scan.args, ...extra])
    : splitInPython(config, slots, text, options);
  const dropped = slots.filter(({ column }) => column.name === null);
  const conversions = slots
    .filter((slot) => !scan?.native.has(slot) && slot.column.name !== null)
    .filter(({ column }) => column.type.kind !== "String" || column.nullWords.length > 0 || isRewritten(column))
    .flatMap(({ name, column }) => [convertColumn(name, column, options), ...convertTags(name, column)]);
  const names = config.columns.flatMap(({ name, amounts }) => [name ?? [], amounts?.splitInto ?? []].flat());
  const hasSplit = names.length > slots.length - dropped.length;
  const fileColumns = options.fileColumn === undefined ? "pl.all()" : `pl.exclude(${columnName(options.fileColumn)})`;
  return chain(
    frame,
    ...(scan && config.oddities.blankRows
      ? [invoke(".filter", `pl.any_horizontal(${fileColumns}.is_not_null())`)]
      : []),
    ...(dropped.length > 0
      ? [
          apply(
            ".drop",
            dropped.map(({ name }) => columnName(name)),
          ),
        ]
      : []),
    ...(conversions.length > 0 ? [apply(".with_columns", conversions)] : []),
    // A column that is split off follows the one that it came from.
    ...(hasSplit ? [apply(".select", [...names.map(columnName), apply("pl.exclude", names.map(columnName))])] : []),
  );
}
