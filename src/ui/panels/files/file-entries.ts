import type { Query } from "../../../plan/query";
import type { Analysis, FileInfo } from "../../../runtime/protocol";
import { type ScanNode, scansOf } from "../../state/files/placement";

/** One line of the list of files. */
export type FileEntry =
  | { kind: "scan"; scan: ScanNode; files: FileInfo[]; bytes: number }
  | { kind: "file"; scan: ScanNode; file: FileInfo; isAlone: boolean }
  | { kind: "needed"; scan: ScanNode; source: string }
  | { kind: "heading"; title: string; files: FileInfo[] }
  | { kind: "unused"; file: FileInfo };

/** The files that cannot be read, each scan with its files, then the files that no scan reads. */
export function fileEntries(query: Query, scans: Analysis["scans"], known: FileInfo[]): FileEntry[] {
  const byPath = new Map(known.map((file) => [file.path, file]));
  const unused = new Set(known);
  const inScans = scansOf(query).map((scan): FileEntry[] => {
    const report = scans[scan.id];
    if (!report) return [];
    const refusals = new Map(report.refused.map(({ path, message }) => [path, message]));
    const files = [...new Set([...refusals.keys(), ...report.files.map(({ path }) => path)])].flatMap((path) => {
      const file = byPath.get(path);
      if (!file) return [];
      unused.delete(file);
      return refusals.has(path) ? { ...file, refusal: refusals.get(path) ?? null } : file;
    });
    const needed = report.missing.map((source): FileEntry => ({ kind: "needed", scan, source }));
    const isAlone = files.length === 1 && needed.length === 0;
    const lines = files.map((file): FileEntry => ({ kind: "file", scan, file, isAlone }));
    if (files.length === 0 || isAlone) return [...needed, ...lines];
    return [{ kind: "scan", scan, files, bytes: files.reduce((sum, { size }) => sum + size, 0) }, ...needed, ...lines];
  });
  const section = (title: string, files: FileInfo[]): FileEntry[] =>
    files.length === 0
      ? []
      : [{ kind: "heading", title, files }, ...files.map((file): FileEntry => ({ kind: "unused", file }))];
  const refused = [...unused].filter(({ refusal }) => refusal !== null);
  const spare = [...unused].filter(({ refusal }) => refusal === null);
  // Scans with few files go first, or a year of exports would push a small lookup table out of sight.
  const shortestFirst = inScans.toSorted((one, other) => one.length - other.length).flat();
  return [...section("Cannot be read", refused), ...shortestFirst, ...section("Not in the query", spare)];
}
