import type { FileChoices } from "../../formats/csv/options";
import { nameKey } from "../../formats/csv/sniff/names";
import type { SniffRequest } from "../../formats/csv/sniff/profile";
import type { ScanOptions } from "../../formats/options";
import type { ScanStep } from "../../plan/step";
import { BudgetCache } from "../worker/cache";
import type { Library } from "./library";
import { type ResolvedScan, resolveScan } from "./scan";
import type { Study } from "./study";

const MAX_REMEMBERED = 32;

interface Entry {
  studies: Study[];
  missing: string[];
  resolved: { version: number; scan: ResolvedScan } | null;
}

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
};

function layoutChoices(options: ScanOptions): FileChoices {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => name in LAYOUT_CHOICES && value !== undefined),
  );
}

function scanRequest(options: ScanOptions): SniffRequest {
  const { nullValues, newColumns, rowLimit, columns = [], merges = [] } = options;
  const columnNullValues = columns.flatMap(({ name, nullValues: words }) => {
    const names = [name, ...merges.filter(({ into }) => into === name).map(({ from }) => from)];
    return words?.length ? names.map((own): [string, string[]] => [nameKey(own), words]) : [];
  });
  return {
    choices: layoutChoices(options),
    nullValues,
    columnNullValues: columnNullValues.length > 0 ? columnNullValues : undefined,
    newColumns,
    rowLimit,
  };
}

/** Turns scan steps into tables, and remembers them so that editing another step costs nothing here. */
export class Catalog {
  private readonly library: Library;
  private entries = new BudgetCache<Entry>(MAX_REMEMBERED);
  private libraryVersion = -1;

  constructor(library: Library) {
    this.library = library;
  }

  /** The same object for as long as nothing new is learned of the scan's files. */
  async resolve(step: ScanStep): Promise<ResolvedScan> {
    const entry = this.entryOf(step);
    const unsniffed = (): Study[] => entry.studies.filter(({ known }) => known === null);
    for (let waiting = unsniffed(); waiting.length > 0; waiting = unsniffed()) {
      await Promise.all(waiting.map((study) => this.library.sniff(study)));
    }
    const version = entry.studies.reduce((sum, study) => sum + study.version, 0);
    if (entry.resolved?.version !== version)
      entry.resolved = { version, scan: resolveScan(step, entry.studies, entry.missing) };
    return entry.resolved.scan;
  }

  private entryOf(step: ScanStep): Entry {
    if (this.libraryVersion !== this.library.version) this.entries = new BudgetCache(MAX_REMEMBERED);
    this.libraryVersion = this.library.version;
    return this.entries.obtain(JSON.stringify(step), () => this.findFiles(step));
  }

  private findFiles({ sources, options }: ScanStep): Entry {
    const matches = sources.map((source) => this.library.match(source));
    const excluded = new Set(options.excluded);
    const shared = scanRequest(options);
    const own = new Map(options.files?.map(({ path, choices }) => [path, layoutChoices(choices)]));
    const studies = matches
      .flat()
      .filter(({ path }) => !excluded.has(path))
      .map((file) => this.library.study(file, { ...shared, choices: { ...shared.choices, ...own.get(file.path) } }));
    return { studies, missing: sources.filter((_, i) => matches[i].length === 0), resolved: null };
  }
}
