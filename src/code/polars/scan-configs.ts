import type { AmountSpelling, Dialect } from "../../formats/csv/options";
import type { ScanOptions } from "../../formats/options";
import type { CsvColumnReading, CsvFileReading } from "../../formats/reading";

/** How some files are read, as one. Its `columns` and `oddities` cover all that was seen in any of them. */
export interface ScanConfig extends Omit<CsvFileReading, "path"> {
  paths: string[];
}

/** Spellings that Polars' CSV reader knows by itself. */
export function isIsoFormat(format: string, type: CsvColumnReading["type"]): boolean {
  return type.kind === "Date" ? format === "%Y-%m-%d" : /^%Y-%m-%d[T ]%H:%M(:%S(%\.f)?)?$/.test(format);
}

export function isUtf8({ encoding }: Dialect): boolean {
  return /^(utf-?8|ascii)/i.test(encoding);
}

/** Whether Polars' own reader would split the text into other rows or fields than Floe does. */
export function needsOwnSplitter({ dialect, oddities, columns }: Omit<CsvFileReading, "path">): boolean {
  return (
    dialect.escape === "backslash" ||
    dialect.skipSpaces ||
    oddities.bareQuotes ||
    oddities.mixedLineEnds ||
    oddities.straySpaces ||
    (oddities.blankRows && columns.length === 1) ||
    (oddities.longRows && (dialect.longRows === "skip" || dialect.longRows === "keep")) ||
    // Without a header, Polars counts the columns from the first row alone.
    (!dialect.hasHeader && (oddities.shortRows || oddities.longRows)) ||
    (dialect.hasHeader && columns.some(({ header }) => header === null)) ||
    // An odd quote in a name may be a stray one, which makes Polars take the whole file for its header.
    columns.some(({ header }) => dialect.quote !== null && (header ?? "").split(dialect.quote).length % 2 === 0) ||
    (dialect.commentPrefix?.length ?? 0) > 5
  );
}

export function needsDecoding({ dialect, packing, leftOutLines }: Omit<CsvFileReading, "path">): boolean {
  return packing === "zip" || !isUtf8(dialect) || dialect.quotedLines || leftOutLines !== null;
}

function union(a: string[], b: string[]): string[] {
  return [...new Set([...a, ...b])];
}

function mergeAmounts(a: AmountSpelling, b: AmountSpelling): AmountSpelling {
  return {
    ...a,
    units: union(a.units, b.units),
    hasFlags: a.hasFlags || b.hasFlags,
    hasDashForZero: a.hasDashForZero || b.hasDashForZero,
    hasLetters: a.hasLetters || b.hasLetters,
  };
}

export function mergeColumns(a: CsvColumnReading, b: CsvColumnReading): CsvColumnReading {
  return {
    ...a,
    amounts: a.amounts && b.amounts && mergeAmounts(a.amounts, b.amounts),
    hasFormulas: a.hasFormulas || b.hasFormulas,
    hasThousands: a.hasThousands || b.hasThousands,
    hasMinusSigns: a.hasMinusSigns || b.hasMinusSigns,
    hasPadding: a.hasPadding || b.hasPadding,
    moments: a.moments && {
      ...a.moments,
      months: { ...a.moments.months, ...b.moments?.months },
      zones: { ...a.moments.zones, ...b.moments?.zones },
    },
    dateFormats: union(a.dateFormats, b.dateFormats),
    nullWords: union(a.nullWords, b.nullWords),
  };
}

export function mergeOddities(a: ScanConfig["oddities"], b: ScanConfig["oddities"]): ScanConfig["oddities"] {
  return {
    blankRows: a.blankRows || b.blankRows,
    shortRows: a.shortRows || b.shortRows,
    longRows: a.longRows || b.longRows,
    bareQuotes: a.bareQuotes || b.bareQuotes,
    mixedLineEnds: a.mixedLineEnds || b.mixedLineEnds,
    mixedFeeds: a.mixedFeeds || b.mixedFeeds,
    brokenFirstRow: a.brokenFirstRow || b.brokenFirstRow,
    hugeRows: a.hugeRows || b.hugeRows,
    straySpaces: a.straySpaces || b.straySpaces,
  };
}

export function layoutKey(file: Omit<CsvFileReading, "path">): string {
  const { dialect } = file;
  const layout = {
    ...dialect,
    lineEnd: dialect.lineEnd === "cr",
    hasByteOrderMark: false,
    encoding: isUtf8(dialect) && dialect.encoding !== "utf8-lossy" ? "" : dialect.encoding,
  };
  return JSON.stringify([layout, needsDecoding(file), needsOwnSplitter(file), file.leftOutLines]);
}

/** Two files may spell dates in ways that would misread each other's, such as day first and month first. */
export function columnKey({
  header,
  name,
  type,
  decimalMark,
  dateFormats,
  amounts,
  moments,
}: CsvColumnReading): string {
  return JSON.stringify([
    header,
    name,
    type,
    decimalMark,
    amounts !== undefined,
    moments?.patterns,
    dateFormats.filter((format) => !isIsoFormat(format, type)).toSorted(),
  ]);
}

function withChosenNulls(column: CsvColumnReading, options: ScanOptions): CsvColumnReading {
  const chosen = options.columns?.find(({ name }) => name === column.name)?.nullValues ?? [];
  const nullWords = union(column.nullWords, chosen).filter((word) => !options.nullValues?.includes(word));
  return { ...column, nullWords };
}

/** Where `""` is null, it is one more word for null in the text columns. */
function withQuotedEmpty(file: CsvFileReading): CsvFileReading {
  if (file.dialect.quotedEmpty === "text") return file;
  const columns = file.columns.map((column) =>
    column.type.kind === "String" ? { ...column, nullWords: [...column.nullWords, ""] } : column,
  );
  return { ...file, columns };
}

/** The fewest ways of reading that cover the files, in the order of each one's first file. */
export function scanConfigsFor(files: CsvFileReading[], options: ScanOptions): ScanConfig[] {
  const configs = new Map<string, ScanConfig>();
  for (const { path, ...file } of files.map(withQuotedEmpty)) {
    const key = layoutKey(file) + file.columns.map(columnKey).join();
    const known = configs.get(key);
    if (!known) {
      configs.set(key, {
        ...file,
        columns: file.columns.map((column) => withChosenNulls(column, options)),
        paths: [path],
      });
      continue;
    }
    known.paths.push(path);
    known.columns = known.columns.map((column, index) =>
      withChosenNulls(mergeColumns(column, file.columns[index]), options),
    );
    known.oddities = mergeOddities(known.oddities, file.oddities);
  }
  return [...configs.values()];
}
