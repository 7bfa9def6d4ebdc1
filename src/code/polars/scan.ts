import { type CsvColumnReading, type CsvFileReading, csvFilesOf, type ScanReading } from "../../formats/reading";
import type { ScanStep } from "../../plan/step";
import { type Schema, typeName } from "../../table/types";
import { amountRefusal } from "../amount-patterns";
import { momentRefusal } from "../moment-patterns";
import { apply, chain, type Code, invoke, joined, keyword, list, statement } from "../python/layout";
import { isGlob } from "../vocabulary";
import { columnName, quote, textDict, typeCode } from "../write/literals";
import { forEachPath, type WrittenScan } from "../write/scan";
import { keywords } from "../write/steps";
import { READ_BYTES, READ_ROWS, READ_TEXT, UNQUOTE_LINES, WITHOUT_LINES } from "./helpers";
import { READ_MICROS } from "./moments";
import { pathsOf } from "./paths";
import { readConfig } from "./read";
import {
  columnKey,
  layoutKey,
  mergeColumns,
  mergeOddities,
  needsDecoding,
  needsOwnSplitter,
  type ScanConfig,
  scanConfigsFor,
} from "./scan-configs";

/** What a script needs beside its statements. */
export interface Preamble {
  warnings: string[];
  functions: Set<string>;
  nameFunction(step: ScanStep): string;
}

/** Polars 2 takes the columns of a scan from this many of its first files. */
const FILES_SAMPLED = 10;

/** One config for files that differ only in which columns they have, which Polars matches by name. */
function asOneScan(configs: ScanConfig[], files: CsvFileReading[]): ScanConfig | null {
  const [first] = configs;
  if (needsDecoding(first) || needsOwnSplitter(first)) return null;
  if (configs.length === 1) return first;
  const columns = new Map<string | null, CsvColumnReading>();
  for (const config of configs) {
    if (layoutKey(config) !== layoutKey(first)) return null;
    for (const column of config.columns) {
      const known = columns.get(column.name) ?? column;
      const isPlain = column.header === column.name && column.name !== null && !column.name.includes('"');
      if (!isPlain || columnKey(known) !== columnKey(column) || column.nullWords.length > 0) return null;
      columns.set(column.name, mergeColumns(known, column));
    }
  }
  const sampled = new Set(files.slice(0, FILES_SAMPLED).flatMap((file) => file.columns.map(({ name }) => name)));
  if (sampled.size < columns.size) return null;
  return {
    ...first,
    columns: [...columns.values()],
    oddities: configs.map(({ oddities }) => oddities).reduce(mergeOddities),
  };
}

/** The frame for one `path`: inline if all the files are read alike, or else through a function that tells them apart. */
function readEachFile(step: ScanStep, schema: Schema, configs: ScanConfig[], extra: Code[], preamble: Preamble): Code {
  if (configs.some((config) => needsDecoding(config) || needsOwnSplitter(config)))
    preamble.functions.add(READ_BYTES).add(READ_TEXT);
  if (configs.some(({ dialect }) => dialect.quotedLines)) preamble.functions.add(UNQUOTE_LINES);
  if (configs.some(({ leftOutLines }) => leftOutLines)) preamble.functions.add(WITHOUT_LINES);
  if (configs.some(needsOwnSplitter)) preamble.functions.add(READ_ROWS);
  const fields = schema.filter(({ name }) => name !== step.options.fileColumn);
  const empty = invoke(
    "pl.LazyFrame",
    keyword("schema", textDict(fields.map(({ name, type }) => [name, typeCode(typeName(type))]))),
  );
  const read = (config: ScanConfig): Code =>
    config.columns.length === 0 ? empty : readConfig(config, "path", step.options, extra);
  if (configs.length === 1) return read(configs[0]);
  const usual = configs.reduce((most, config) => (config.paths.length >= most.paths.length ? config : most));
  const cases = configs
    .filter((config) => config !== usual)
    .flatMap((config) => [
      statement("if path in ", joined(list(config.paths.map(quote)), ":"), 1),
      statement("return ", read(config), 2),
    ]);
  const name = preamble.nameFunction(step);
  preamble.functions.add([`def ${name}(path):`, ...cases, statement("return ", read(usual), 1)].join("\n"));
  return `${name}(path)`;
}

/** A scan with all that was detected spelled out, or null if none of its files has any columns. */
export function exportCsvScan(step: ScanStep, reading: ScanReading, preamble: Preamble): WrittenScan | null {
  const { mode, options } = step;
  const all = csvFilesOf(reading);
  const filled = all.filter(({ columns }) => columns.length > 0);
  for (const { path } of reading.refused) preamble.warnings.push(`${path} cannot be read as CSV, and is left out.`);
  if (filled.length === 0) return null;
  const files = mode === "perFile" ? all : filled;
  const configs = scanConfigsFor(files, options);
  for (const refused of configs.flatMap(({ columns }) =>
    columns.flatMap((column) => amountRefusal(column, options) ?? momentRefusal(column, options) ?? []),
  )) {
    const reason = `Polars cannot read the files as Floe does: ${refused}.`;
    preamble.warnings.push(reason);
    preamble.functions.add(`raise SystemExit(${quote(reason)})`);
  }
  if (configs.some(({ columns }) => columns.some(({ moments }) => moments))) preamble.functions.add(READ_MICROS);
  const found = pathsOf(step, reading, files, preamble.functions);
  const limit = options.rowLimit === undefined ? [] : [`.head(${options.rowLimit})`];

  const single = mode === "oneTable" ? asOneScan(configs, files) : null;
  if (single) {
    const { source, isLiteral } = found.all();
    const extra = keywords({
      missing_columns: configs.length > 1 && '"insert"',
      include_file_paths: options.fileColumn !== undefined && quote(options.fileColumn),
      glob: isLiteral && "False",
    });
    return { frame: chain(readConfig(single, source, options, extra), ...limit) };
  }

  const paths = found.each();
  const noGlob = keywords({ glob: files.some(({ path }) => isGlob(path)) && "False" });
  const label =
    options.fileColumn === undefined
      ? []
      : [invoke(".with_columns", `pl.lit(path).alias(${quote(options.fileColumn)})`)];
  const frame = chain(readEachFile(step, reading.schema, configs, noGlob, preamble), ...label);
  if (mode === "perFile") return { frame: chain(frame, ...limit), paths };
  const stacked = invoke("pl.concat", forEachPath(frame, paths), 'how="diagonal"');
  const order = [
    ...new Set(
      configs.flatMap(({ columns }) => [
        ...columns.flatMap(({ name, amounts }) => [name, amounts?.splitInto]),
        options.fileColumn,
      ]),
    ),
  ];
  const isInOrder = order
    .filter((name) => typeof name === "string")
    .every((name, index) => name === reading.schema[index]?.name);
  const reorder = isInOrder
    ? []
    : [
        apply(
          ".select",
          reading.schema.map(({ name }) => columnName(name)),
        ),
      ];
  return { frame: chain(stacked, ...reorder, ...limit) };
}
