import { changeNode, removeNodes } from "../../../document/edits";
import { readersOf } from "../../../document/graph";
import type { NodeId, Query } from "../../../plan/query";
import { withRemedy } from "../../../plan/scan-step";
import type { AddedFiles, Analysis } from "../../../runtime/protocol";
import { type ScanNode, scansOf } from "./placement";
import { withoutFiles } from "./remove-files";

type Scans = Analysis["scans"];

/** The scans that have files, and that no step reads. */
function bareScans(query: Query, scans: Scans): ScanNode[] {
  return scansOf(query).filter(({ id }) => scans[id]?.files.length && readersOf(query, id).length === 0);
}

/** Brings files into a scan. They leave any other that has no steps built on it, which goes if it had only them. */
export function includeFiles(before: Query, scans: Scans, scan: NodeId, paths: string[]): Query {
  const given = new Set(paths);
  const spare: NodeId[] = [];
  let query = before;
  for (const { id, step } of bareScans(before, scans).filter((other) => other.id !== scan)) {
    const leaving = scans[id].files.map(({ path }) => path).filter((path) => given.has(path));
    if (leaving.length === scans[id].files.length) spare.push(id);
    else if (leaving.length > 0) {
      query = changeNode(query, id, (node) => ({ ...node, step: withoutFiles(step, scans[id], leaving) }));
    }
  }
  query = changeNode(removeNodes(query, spare), scan, (node) =>
    node.step.kind === "scan" ? { ...node, step: withRemedy(node.step, { kind: "include", paths }) } : node,
  );
  return spare.includes(before.output ?? "") && readersOf(query, scan).length === 0
    ? { ...query, output: scan }
    : query;
}

/** Files that their columns kept out of a scan, and that fit it now that they are dropped again. */
export function findMended(query: Query, before: Scans, { groups }: AddedFiles): { scan: NodeId; paths: string[] }[] {
  const namesOf = (id: NodeId): string => JSON.stringify(before[id].schema.map(({ name }) => name));
  return groups.flatMap(({ fitsScan: scan, paths }) => {
    const report = scan === null ? undefined : before[scan];
    if (scan === null || !report) return [];
    // A scan that always had these columns was set apart by the user, and one with steps on it is in use.
    const strays = bareScans(query, before).filter(({ id }) => namesOf(id) !== namesOf(scan));
    const apart = new Set([
      ...(report.notices.find(({ id }) => id === "keptApart")?.paths ?? []),
      ...strays.flatMap(({ id }) => before[id].files.map(({ path }) => path)),
    ]);
    const own = new Set(report.files.map(({ path }) => path));
    const mended = paths.filter((path) => apart.has(path) && !own.has(path));
    return mended.length > 0 ? { scan, paths: mended } : [];
  });
}
