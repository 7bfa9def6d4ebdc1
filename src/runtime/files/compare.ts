import type { Split } from "../../formats/format";
import { csvFilesOf, type FileReading, MAX_LISTED_ROWS, type SkippedRow } from "../../formats/reading";
import type { SetFindings } from "../../formats/schema/file-set";
import { findRepeats, type HashedRows, type Overlap, overlapOf } from "../../formats/schema/overlap";
import { renameCandidates } from "../../formats/schema/renames";
import { suspectPairs } from "../../formats/schema/sketch";
import type { ValueRange } from "../../formats/schema/value-range";
import { storedSize } from "../../io/source";
import { comparedColumns, exportColumns } from "../../plan/count-once";
import type { WorkerPools } from "../query/context";
import type { CompareTask } from "../worker/compare-task";
import { SMALL_FILE_BYTES } from "../worker/tasks";
import { type StoredFile, WHOLE_FILE } from "./registry";
import type { FileScanConfig, ResolvedScan } from "./scan";

// Compares a scan's files with each other. What was learned in passing picks the few that are read again.

/** A set this small is compared value by value, sketches or not, so that rows match however each file spells them. */
const SMALL_SET = { bytes: 512 * 1024, files: 64 };
/** So is a set of this size, if equal rows are known to be written differently in it. */
const UNEVEN_SET = { bytes: 16 * 1024 * 1024, files: 256 };
const MAX_DATE_COLUMNS = 2;
const BYTES_PER_COMPARED_ROW = 48;
const MEASURED_ROWS = 1000;

type Setting = WorkerPools & { signal: AbortSignal };

function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

function repeats<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return groupBy(items, keyOf).filter(({ length }) => length > 1);
}

function placementOf({ source, readers }: StoredFile): { weight: "light" | "heavy"; prefers: number | undefined } {
  return { weight: storedSize(source) <= SMALL_FILE_BYTES ? "light" : "heavy", prefers: readers.get(WHOLE_FILE) };
}

/** Groups of files with the same bytes. Only those of equal size and start are read through. */
async function findCopies(files: FileScanConfig[], { readers, signal }: Setting): Promise<FileScanConfig[][]> {
  const candidates = repeats(files, ({ file }) => file.stamp?.head).flatMap((alike) =>
    alike.some(({ file }) => file.stamp?.size === null) ? alike : repeats(alike, ({ file }) => file.stamp?.size).flat(),
  );
  const digesting = candidates.map(async ({ file }) => {
    if (file.digest !== null) return;
    const { id, path, source } = file;
    const outcome = await readers.attempt({
      ...placementOf(file),
      signal,
      call: ({ api }) => api.digest({ id, path, source }),
    });
    if (outcome.ok) file.digest = outcome.value;
  });
  await Promise.all(digesting);
  return repeats(candidates, ({ file }) => file.digest ?? file);
}

function taskFor(
  { format }: ResolvedScan,
  { file: { id, path, source }, metadata, members }: FileScanConfig,
  names: string[],
  split: Split,
  maxRows: number,
): CompareTask {
  const byName = new Map(members.map(({ name, member }) => [name, member]));
  const columns = names.map((name) => {
    const member = byName.get(name);
    return member ? { index: member.index, reading: member.reading, wantsValues: true } : null;
  });
  return { file: { id, path, source }, format, layout: metadata.layout, split, columns, maxRows };
}

/** The range of each column that may be one of a renamed pair, in the file of its own that is nearest the other's. */
async function measureRenames(scan: ResolvedScan, { readers, signal }: Setting): Promise<SetFindings["ranges"]> {
  const headed = scan.files.filter(({ members }) => members.length > 0);
  const wanted = renameCandidates(scan.columns, headed.length).flatMap(({ old, young }) => [
    { name: old.name, member: old.members.findLast(({ ownType }) => ownType !== null) },
    { name: young.name, member: young.members.find(({ ownType }) => ownType !== null) },
  ]);
  const measuring = groupBy(wanted, ({ member }) => member?.file).map(async (own) => {
    const config = scan.files.find(({ metadata }) => metadata === own[0].member?.file);
    if (!config) return [];
    const names = [...new Set(own.map(({ name }) => name))];
    const task = taskFor(scan, config, names, config.metadata.previewSplit(), MEASURED_ROWS);
    const outcome = await readers.attempt({ weight: "light", signal, call: ({ api }) => api.measureColumns(task) });
    return names.map((name, at): [string, ValueRange | null] => [name, outcome.ok ? outcome.value[at] : null]);
  });
  return (await Promise.all(measuring)).flat();
}

/** Hashes each file's rows at most once. */
class RowHashes {
  hasErrors = false;
  private readonly known = new Map<FileScanConfig, Promise<HashedRows>>();
  readonly names: string[];
  private readonly dated: number[];

  constructor(
    private readonly scan: ResolvedScan,
    private readonly setting: Setting,
  ) {
    const types = new Map(scan.columns.map(({ name, type }) => [name, type.kind]));
    this.names = comparedColumns([...types.keys()], scan.report.files);
    this.dated = this.names
      .flatMap((name, at) => (types.get(name) === "Date" || types.get(name) === "Datetime" ? at : []))
      .slice(0, MAX_DATE_COLUMNS);
  }

  of(files: FileScanConfig[]): Promise<HashedRows[]> {
    return Promise.all(
      files.map((file) => {
        const rows = this.known.get(file) ?? this.read(file);
        this.known.set(file, rows);
        return rows;
      }),
    );
  }

  /** The rows at these places, as their compared values. */
  async quote(config: FileScanConfig, rows: number[]): Promise<SkippedRow[]> {
    if (rows.length === 0) return [];
    const { readers, signal } = this.setting;
    const task = taskFor(this.scan, config, this.names, config.metadata.splits(1)[0], Math.max(...rows) + 1);
    const outcome = await readers.attempt({
      ...placementOf(config.file),
      signal,
      call: ({ api }) => api.quoteRows(task, rows),
    });
    const { path } = config.file;
    return outcome.ok ? outcome.value.map((text, at) => ({ reason: "repeat", path, line: rows[at] + 1, text })) : [];
  }

  private async read(config: FileScanConfig): Promise<HashedRows> {
    const { readers, signal } = this.setting;
    const task = taskFor(this.scan, config, this.names, config.metadata.splits(1)[0], Infinity);
    const outcome = await readers.attempt({
      ...placementOf(config.file),
      signal,
      call: ({ api }) => api.hashRows(task, this.dated),
    });
    // A file that cannot be read through is reported by the run that needs its rows.
    if (!outcome.ok) return { hashes: new Float64Array(0), dates: [], bits: 0 };
    this.hasErrors ||= outcome.value.hasErrors;
    return outcome.value;
  }
}

/** Sketches go by a row's text, which a row number, or saving the file again in a spreadsheet, changes. */
function isUneven(files: FileReading[]): boolean {
  const spellings = csvFilesOf({ files }).map(({ dialect, columns }) =>
    JSON.stringify([
      dialect.separator,
      dialect.quotedEmpty,
      columns.map(({ name, dateFormats, decimalMark }) => [name, dateFormats.at(0), decimalMark]),
    ]),
  );
  return new Set(spellings).size > 1 || exportColumns(files).length > 0;
}

async function findOverlaps(
  scan: ResolvedScan,
  files: FileScanConfig[],
  hashes: RowHashes,
  { settings }: Setting,
): Promise<Pick<SetFindings, "overlaps" | "repeatedRows" | "repeats">> {
  const bytes = files.reduce((sum, { file }) => sum + (file.stamp?.size ?? storedSize(file.source) * 4), 0);
  const fits = (set: typeof SMALL_SET): boolean => files.length > 1 && files.length <= set.files && bytes <= set.bytes;
  const isSmall = fits(SMALL_SET) || (fits(UNEVEN_SET) && isUneven(scan.report.files));
  const sketches = isSmall
    ? (await hashes.of(files)).map((rows) => rows.hashes)
    : files.map(({ inspected }) => inspected.sketch ?? []);
  const pairs = suspectPairs(sketches, isSmall).map(([earlier, later]) => [files[earlier], files[later]]);
  const pathsOf = ([earlier, later]: FileScanConfig[]): Overlap["paths"] => [earlier.file.path, later.file.path];
  const fitsInMemory = (some: FileScanConfig[]): boolean =>
    some.reduce((sum, { metadata }) => sum + (metadata.rowCount ?? 0), 0) * BYTES_PER_COMPARED_ROW <=
    settings.memoryBytes;
  const suspects = [...new Set(pairs.flat())];
  if (!fitsInMemory(suspects))
    return { overlaps: pairs.map((pair) => ({ paths: pathsOf(pair), count: 0 })), repeatedRows: null, repeats: [] };

  await hashes.of(suspects);
  const overlaps: Overlap[] = [];
  const overlapping = new Set<FileScanConfig>();
  for (const pair of pairs) {
    const [earlier, later] = await hashes.of(pair);
    const count = overlapOf(earlier, later);
    if (count === 0) continue;
    overlaps.push({ paths: pathsOf(pair), count });
    for (const file of pair) overlapping.add(file);
  }
  // Once rows are being left out, the count covers every one of them, from whatever file.
  const counted = scan.countsOnce ? scan.files : [...overlapping];
  if (!fitsInMemory(counted)) return { overlaps, repeatedRows: null, repeats: [] };
  const { count, firstRows } = findRepeats(await hashes.of(counted), scan.countsOnce ? MAX_LISTED_ROWS : 0);
  const repeats = await Promise.all(counted.map((file, at) => hashes.quote(file, firstRows[at])));
  return { overlaps, repeatedRows: count, repeats: repeats.flat() };
}

/** Null if a value did not fit its inferred type and `mayGiveUp` is set, since its row could not be told from others. */
export async function compareFiles(
  scan: ResolvedScan,
  setting: Setting,
  mayGiveUp: boolean,
): Promise<SetFindings | null> {
  const filled = scan.files.filter(({ members, metadata }) => members.length > 0 && metadata.rowCount !== 0);
  const [groups, ranges] = await Promise.all([findCopies(filled, setting), measureRenames(scan, setting)]);
  // A copy is the one whose name has grown, as "orders (1).csv" has.
  for (const group of groups) group.sort((a, b) => a.file.path.length - b.file.path.length);
  const copies = groups.flatMap(([original, ...others]) =>
    others.map(({ file, metadata }) => ({ path: file.path, of: original.file.path, rows: metadata.rowCount })),
  );
  const copied = new Set(copies.map(({ path }) => path));
  const hashes = new RowHashes(scan, setting);
  const originals = filled.filter(({ file }) => !copied.has(file.path));
  const overlapping = await findOverlaps(scan, originals, hashes, setting);
  const isIgnored = (name: string): boolean => overlapping.overlaps.length > 0 && !hashes.names.includes(name);
  const ignored = exportColumns(scan.report.files).filter(isIgnored);
  return hashes.hasErrors && mayGiveUp ? null : { copies, ranges, ignored, ...overlapping };
}
