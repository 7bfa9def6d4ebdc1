import type { Format } from "../format";
import type { ScanOptions } from "../options";
import { nameKey } from "../schema/names";
import { CsvFile } from "./file";
import type { CsvTypes } from "./file-scan";
import type { CsvOptions, FileChoices } from "./options";
import { readSplit } from "./read-split";
import { resolveColumn } from "./schema/resolve";
import type { SniffRequest } from "./sniff/profile";
import { sniff } from "./sniff/sniff";

const LAYOUT_CHOICES: Record<keyof FileChoices, true> = {
  separator: true,
  quote: true,
  escape: true,
  skipSpaces: true,
  hasHeader: true,
  skipLines: true,
  skipRows: true,
  commentPrefix: true,
  encoding: true,
  decimalComma: true,
  longRows: true,
  totals: true,
  balances: true,
  notes: true,
  repeatedHeaders: true,
  labelRows: true,
  table: true,
  quotedLines: true,
  quotedEmpty: true,
  rules: true,
};

function layoutChoices(options: FileChoices): FileChoices {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => name in LAYOUT_CHOICES && value !== undefined),
  );
}

const choicesByPath = new WeakMap<object, Map<string, FileChoices>>();

/** A scan can have thousands of files, each with choices of its own. */
function ownChoices(path: string, { files }: CsvOptions): FileChoices {
  if (!files) return {};
  const choices = choicesByPath.get(files) ?? new Map(files.map((file) => [file.path, file.choices]));
  choicesByPath.set(files, choices);
  return choices.get(path) ?? {};
}

function requestFor(path: string, options: ScanOptions): SniffRequest {
  const { nullValues, newColumns, rowLimit, columns = [], merges = [] } = options;
  const columnNullValues = columns.flatMap(({ name, nullValues: words }) => {
    if (!words?.length) return [];
    const names = [name, ...merges.filter(({ into }) => into === name).map(({ from }) => from)];
    return names.map((own): [string, string[]] => [nameKey(own), words]);
  });
  return {
    choices: { ...layoutChoices(options), ...layoutChoices(ownChoices(path, options)) },
    nullValues,
    columnNullValues: columnNullValues.length > 0 ? columnNullValues : undefined,
    newColumns,
    rowLimit,
  };
}

export const csvFormat: Format<CsvTypes> = {
  title: "a CSV file",
  // CSV has no signature. It is the default format, tried on whatever no other format recognises.
  detect: () => false,
  requestFor,
  inspect: sniff,
  metadataOf: (file, request, profile) => new CsvFile(file, request, profile),
  resolveColumn,
  loadNotices: async () => (await import("./notices")).csvNotices,
  readSplit,
};
