import { addNode, changeNode } from "../../../document/edits";
import type { FileChoices } from "../../../formats/csv/options";
import { DEFAULT_FORMAT } from "../../../formats/options";
import type { NodeId, Query, QueryNode } from "../../../plan/query";
import { scanOfDrop, withFormat } from "../../../plan/scan-step";
import type { ScanStep } from "../../../plan/step";
import type { AddedFiles, Analysis } from "../../../runtime/protocol";

export type ScanNode = QueryNode & { step: ScanStep };

export function scansOf(query: Query): ScanNode[] {
  return query.nodes.filter((node): node is ScanNode => node.step.kind === "scan");
}

/** Every path that a scan's sources match, whether it reads, refuses or leaves out the file. */
function matchedPaths({ id, step }: ScanNode, scans: Analysis["scans"]): string[] {
  const report = scans[id];
  const known = report ? [...report.files, ...report.refused].map(({ path }) => path) : [];
  return [...new Set([...known, ...(step.options.excluded ?? [])])];
}

export interface Drop {
  added: AddedFiles;
  /** The paths that were known before the drop. */
  known?: string[];
  /** The scans as they read with the new files, before any change to the query. */
  scans: Analysis["scans"];
  /** Scans that lacked files before the drop. */
  waiting: NodeId[];
  /** The scan that the user picked these files for. */
  into?: NodeId;
  choices?: FileChoices;
}

export interface Placement {
  query: Query;
  /** The scans that took files, the one with the most bytes first. */
  changes: { id: NodeId; isNew: boolean; paths: string[]; sources: string[] }[];
}

/** Gives each group of dropped files a scan: the one that already names them, one that they fit, or a new one. */
export function placeFiles(before: Query, { added, known = [], scans, waiting, into, choices }: Drop): Placement {
  const sizes = new Map(added.files.map(({ path, size }) => [path, size]));
  const existing = scansOf(before);
  const awaited = existing.filter(({ id }) => waiting.includes(id)).flatMap((scan) => matchedPaths(scan, scans));
  // A folder dropped for a query often holds more than the query reads. The rest stays out of the graph.
  if (awaited.some((path) => sizes.has(path))) return { query: before, changes: [] };

  // A broad glob such as `*.csv` catches any later file. A different table is kept out of it, and gets its own scan.
  const unfitting = added.groups.filter(({ fitsScan, columns }) => fitsScan === null && columns.length > 0);
  const unrelated = new Set(into === undefined ? unfitting.flatMap(({ paths }) => paths) : []);
  const knownPaths = new Set(known);
  for (const path of known) unrelated.delete(path);

  let query = before;
  const claimed = new Set<string>();
  const reincluded: Placement["changes"] = [];
  for (const scan of existing.filter(({ id }) => into === undefined || id === into)) {
    const { excluded = [] } = scan.step.options;
    const matched = matchedPaths(scan, scans);
    const caught = matched.filter((path) => unrelated.has(path));
    for (const path of matched) if (!unrelated.has(path)) claimed.add(path);
    // An excluded file is included again when it is dropped again, unless the scan's other files were dropped with it.
    const cameWithOthers = scans[scan.id]?.files.some(({ path }) => sizes.has(path) && knownPaths.has(path));
    const fitting = new Set(
      added.groups.flatMap(({ fitsScan, paths }) => (fitsScan === scan.id && !cameWithOthers ? paths : [])),
    );
    const back = excluded.filter((path) => fitting.has(path));
    if (back.length > 0) reincluded.push({ id: scan.id, isNew: false, paths: back, sources: [] });
    if (caught.length + back.length === 0) continue;
    const left = [...new Set([...excluded.filter((path) => !fitting.has(path)), ...caught])];
    const options = { ...scan.step.options, excluded: left.length > 0 ? left : undefined };
    query = changeNode(query, scan.id, (node) => ({ ...node, step: { ...scan.step, options } }));
  }

  // When the query's own files are dropped again, those that were not in it stay out.
  if ([...claimed].some((path) => sizes.has(path) && knownPaths.has(path)) && into === undefined) {
    for (const path of known) claimed.add(path);
  }

  const groups = added.groups
    .map((group) => {
      const paths = group.paths.filter((path) => !claimed.has(path));
      const bytes = paths.reduce((sum, path) => sum + (sizes.get(path) ?? 0), 0);
      const sources = paths.length === group.paths.length ? group.sources : paths;
      const scan = existing.find(({ id }) => id === (into ?? group.fitsScan));
      // A scan reads one format. One that has no files yet takes that of the first group.
      const scanFormat =
        scan && scans[scan.id]?.files.length ? (scan.step.format ?? DEFAULT_FORMAT) : added.groups[0].format;
      return {
        paths,
        bytes,
        sources,
        format: group.format,
        scanId: scanFormat === group.format ? scan?.id : undefined,
      };
    })
    .filter(({ paths }) => paths.length > 0)
    .toSorted((a, b) => b.bytes - a.bytes);

  const changes = groups.map(({ paths, sources, format, scanId }) => {
    if (scanId === undefined) {
      const grown = addNode(query, scanOfDrop(sources, format, choices));
      query = grown.query;
      return { id: grown.id, isNew: true, paths, sources };
    }
    // Files picked for a scan that matches none replace its sources.
    const unmatched = new Set(scanId === into && scans[scanId]?.files.length === 0 ? scans[scanId].missing : []);
    query = changeNode(query, scanId, (node) => {
      if (node.step.kind !== "scan") return node;
      const kept = node.step.sources.filter((source) => !unmatched.has(source));
      return { ...node, step: { ...withFormat(node.step, format), sources: [...kept, ...sources] } };
    });
    return { id: scanId, isNew: false, paths, sources };
  });
  return { query, changes: [...changes, ...reincluded] };
}

/** A scan's sources, without those that name a file that it leaves out. */
export function sourcesInUse({ sources, options }: ScanStep): string[] {
  const excluded = new Set(options.excluded);
  return sources.filter((source) => !excluded.has(source));
}

/** `sales_*.csv`, or `a.csv and 2 more`. */
export function nameList(names: string[]): string {
  if (names.length === 0) return "No files";
  return names.length === 1 ? names[0] : `${names[0]} and ${(names.length - 1).toLocaleString("en-US")} more`;
}
