import { changeNode } from "../../../document/edits";
import type { KnownScan } from "../../../document/saved";
import { DEFAULT_FORMAT } from "../../../formats/options";
import type { NodeId, Query } from "../../../plan/query";
import type { AddedFiles } from "../../../runtime/protocol";
import { type ScanNode, scansOf } from "./placement";

type Group = Pick<AddedFiles["groups"][number], "format" | "paths" | "sources" | "columns">;

/** The share of a scan's columns that other files must have to replace its own. */
const LEAST_FIT = 0.6;

const keyOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") || name;

/** Scores how well files fit a scan, or 0 if they do not. Fewer extra columns score higher. */
function fitOf({ step }: ScanNode, { schema }: KnownScan, { format, columns }: Group): number {
  const { options } = step;
  if (format !== (step.format ?? DEFAULT_FORMAT)) return 0;
  const wanted = schema.filter(({ name }) => name !== options.fileColumn);
  const namesOwnColumns = options.hasHeader === false || options.newColumns !== undefined;
  if (namesOwnColumns && wanted.length === columns.length) return LEAST_FIT;
  const offered = new Set(columns.map(keyOf));
  const shared = wanted.filter(({ name }) => offered.has(keyOf(name))).length;
  return shared > 0 && shared >= wanted.length * LEAST_FIT ? shared / wanted.length + shared / offered.size : 0;
}

export interface Replacements {
  query: Query;
  swaps: { id: NodeId; from: string[]; to: string[] }[];
}

/** Points each scan that lacks its files at the group of dropped ones that best fits the columns that it had. */
export function findReplacements(before: Query, lacking: Record<NodeId, KnownScan>, groups: Group[]): Replacements {
  const scans = scansOf(before).filter(({ id }) => Object.hasOwn(lacking, id));
  const sourcesOf = ({ step }: ScanNode): string => JSON.stringify(step.sources);
  const pairs = scans
    .flatMap((scan) => groups.map((group) => ({ scan, group, fit: fitOf(scan, lacking[scan.id], group) })))
    .filter(({ fit }) => fit > 0)
    .toSorted((a, b) => b.fit - a.fit);

  // Scans that read the same files go on doing so.
  const chosen = new Map<string, string[]>();
  const taken = new Set<Group>();
  for (const { scan, group, fit } of pairs) {
    if (chosen.has(sourcesOf(scan)) || taken.has(group)) continue;
    taken.add(group);
    const tied = pairs.filter((pair) => pair.group === group && pair.fit === fit).map((pair) => sourcesOf(pair.scan));
    const rivals = [...new Set(tied)].filter((sources) => !chosen.has(sources)).toSorted();
    // When several scans fit equally and there are as many files, such as one for each year, they are paired in name
    // order.
    if (rivals.length > 1 && rivals.length === group.paths.length) {
      rivals.forEach((sources, index) => chosen.set(sources, [group.paths[index]]));
    } else chosen.set(sourcesOf(scan), group.sources);
  }

  let query = before;
  const swaps = scans.flatMap((scan) => {
    const sources = chosen.get(sourcesOf(scan));
    if (!sources) return [];
    query = changeNode(query, scan.id, (node) => ({ ...node, step: { ...scan.step, sources } }));
    return [{ id: scan.id, from: scan.step.sources, to: sources }];
  });
  return { query, swaps };
}
