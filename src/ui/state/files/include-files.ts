import { changeNode, removeNodes } from "../../../document/edits";
import { readersOf } from "../../../document/graph";
import type { NodeId, Query } from "../../../plan/query";
import { withRemedy } from "../../../plan/scan-step";
import { familyOf } from "../../../runtime/client";
import type { AddedFiles, Analysis } from "../../../runtime/protocol";
import { scansOf } from "./placement";

type Scans = Analysis["scans"];

/** The scans that read nothing but some of these files, and that no step reads. */
function scansOfOnly(query: Query, scans: Scans, paths: string[]): NodeId[] {
  const given = new Set(paths);
  return scansOf(query).flatMap(({ id }) => {
    const files = scans[id]?.files ?? [];
    const isSpare = files.length > 0 && files.every(({ path }) => given.has(path));
    return isSpare && readersOf(query, id).length === 0 ? id : [];
  });
}

/** Brings files into a scan. A scan that they had to themselves goes, unless steps were built on it. */
export function includeFiles(before: Query, scans: Scans, scan: NodeId, paths: string[]): Query {
  const spare = scansOfOnly(before, scans, paths).filter((id) => id !== scan);
  const query = changeNode(removeNodes(before, spare), scan, (node) =>
    node.step.kind === "scan" ? { ...node, step: withRemedy(node.step, { kind: "include", paths }) } : node,
  );
  return spare.includes(before.output ?? "") && readersOf(query, scan).length === 0
    ? { ...query, output: scan }
    : query;
}

/** Files that their columns kept out of a scan of their namesakes, and that fit it now that they are dropped again. */
export function findMended(query: Query, before: Scans, { groups }: AddedFiles): { scan: NodeId; paths: string[] }[] {
  return groups.flatMap(({ fitsScan: scan, paths }) => {
    const report = scan === null ? undefined : before[scan];
    if (scan === null || !report) return [];
    const families = new Set(report.files.map(({ path }) => familyOf(path)));
    const own = new Set(report.files.map(({ path }) => path));
    const others = paths.filter((path) => !own.has(path) && families.has(familyOf(path)));
    const apart = new Set([
      ...(report.notices.find(({ id }) => id === "keptApart")?.paths ?? []),
      ...scansOfOnly(query, before, others).flatMap((id) => {
        const isLike =
          before[id].schema.map(({ name }) => name).join() === report.schema.map(({ name }) => name).join();
        // A scan that always had these columns was set apart by the user.
        return isLike ? [] : before[id].files.map(({ path }) => path);
      }),
    ]);
    const mended = others.filter((path) => apart.has(path));
    return mended.length > 0 ? { scan, paths: mended } : [];
  });
}
