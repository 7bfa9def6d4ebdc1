import type { FileMetadata } from "../format";
import type { CommonOptions } from "../options";
import type { Notice, Remedy, SkippedRow } from "../reading";
import { andOthers, counted, listed } from "../wording";
import type { Overlap } from "./overlap";
import type { ValueRange } from "./value-range";

// Notices about which files a scan reads.

/** What comparing a scan's files with each other has shown. */
export interface SetFindings {
  /** Files with the same bytes as another. */
  copies: { path: string; of: string; rows: number | null }[];
  overlaps: Overlap[];
  /** How many rows counting once leaves out. Null if they are too many to compare, and then `overlaps` are likely ones. */
  repeatedRows: number | null;
  /** The first of those rows, once they are left out. */
  repeats: SkippedRow[];
  /** Row numbers and times of export, which rows were not compared by. */
  ignored: string[];
  /** By name, for the columns that look renamed. Null for one that has shown no value. */
  ranges: [name: string, range: ValueRange | null][];
}

export const NO_FINDINGS: SetFindings = {
  copies: [],
  overlaps: [],
  repeatedRows: 0,
  repeats: [],
  ignored: [],
  ranges: [],
};

const COUNT_ONCE: Remedy = { label: "Count them once", change: { kind: "repeatedRows", repeatedRows: "once" } };
const KEEP: Remedy = { label: "Keep the repeats", change: { kind: "repeatedRows", repeatedRows: "keep" } };

function some(paths: string[]): string {
  return (
    paths.slice(0, 3).join(", ") + (paths.length > 3 ? ` and ${(paths.length - 3).toLocaleString("en")} more` : "")
  );
}

/** A warning until the user has chosen to keep the rows. */
function aboutRepeats(id: string, message: string, paths: string[], remedies: Remedy[], isKept: boolean): Notice {
  return { id, level: isKept ? "info" : "warning", message, paths, remedies: isKept ? remedies : [...remedies, KEEP] };
}

function matchedTwice(inOrder: FileMetadata[], isKept: boolean): Notice | null {
  const unmet = new Set(inOrder);
  const paths = [...new Set(inOrder.filter((file) => !unmet.delete(file)).map(({ path }) => path))];
  if (paths.length === 0) return null;
  const message = `${paths[0]} is matched more than once by the scan's names, so its rows are repeated.${andOthers(paths.length)}`;
  return aboutRepeats("repeatedFiles", message, paths, [COUNT_ONCE], isKept);
}

function copied({ copies }: SetFindings, isKept: boolean): Notice | null {
  if (copies.length === 0) return null;
  const [{ path, of, rows }] = copies;
  const paths = copies.map((copy) => copy.path);
  const total = copies.reduce((sum, copy) => sum + (copy.rows ?? NaN), 0);
  const effect = rows === null ? "its rows are" : `${counted(rows, "row")} ${rows === 1 ? "is" : "are"}`;
  const withRows = Number.isNaN(total) ? "" : `, with ${counted(total, "row")}`;
  const others = copies.length > 1 ? ` In all, ${counted(copies.length, "file")} are copies${withRows}.` : "";
  const message = `${path} is a copy of ${of}, so ${effect} counted twice.${others}`;
  const label = copies.length > 1 ? "Leave out the copies" : "Leave out the copy";
  return aboutRepeats("copies", message, paths, [{ label, change: { kind: "exclude", paths } }], isKept);
}

function pathsOf({ overlaps }: SetFindings): string[] {
  return [...new Set(overlaps.flatMap(({ paths }) => paths))];
}

function overlapping(findings: SetFindings, isKept: boolean, isPerFile: boolean): Notice | null {
  const { overlaps, repeatedRows } = findings;
  if (overlaps.length === 0) return null;
  const [{ paths: pair, count }, paths] = [overlaps[0], pathsOf(findings)];
  const sentences =
    repeatedRows === null
      ? [`${pair[1]} repeats rows of ${pair[0]}, which are counted twice. The files are too large to tell how many.`]
      : [
          `${pair[1]} repeats ${counted(count, "row")} of ${pair[0]}, so ${count === 1 ? "it is" : "they are"} counted twice.`,
          ...(paths.length > 2
            ? [`In all, ${counted(paths.length, "file")} overlap by ${counted(repeatedRows, "row")}.`]
            : []),
        ];
  if (findings.ignored.length > 0) sentences.push(`Rows are compared without ${listed(findings.ignored)}.`);
  if (isPerFile) sentences.push("To count rows once, read the files as one table.");
  const remedies = isPerFile || repeatedRows === null ? [] : [COUNT_ONCE];
  return aboutRepeats("overlap", sentences.join(" "), paths, remedies, isKept);
}

function countedOnce(findings: SetFindings): Notice | null {
  const { copies, overlaps, repeatedRows } = findings;
  if (repeatedRows === 0) return null;
  const [earlier, later] = overlaps.at(0)?.paths ?? [copies.at(0)?.of, copies.at(0)?.path];
  const rows = repeatedRows === null ? "Rows" : counted(repeatedRows, "row");
  const example = later === undefined ? "" : ` ${later} repeats rows of ${earlier}.`;
  return {
    id: "overlap",
    level: "info",
    message: `${rows} that an earlier file has too ${repeatedRows === 1 ? "is" : "are"} left out, as you chose.${example}`,
    paths: [...pathsOf(findings), ...copies.map(({ path }) => path)],
    remedies: [KEEP],
    skipped: findings.repeats.length > 0 ? "repeat" : undefined,
  };
}

/** `inOrder` holds a file once for each time that it is read. */
export function repeatNotices(
  inOrder: FileMetadata[],
  findings: SetFindings,
  { repeatedRows }: CommonOptions,
  isPerFile: boolean,
): Notice[] {
  const isKept = repeatedRows === "keep";
  const notices =
    repeatedRows === "once" && !isPerFile
      ? [countedOnce(findings)]
      : [copied(findings, isKept), matchedTwice(inOrder, isKept), overlapping(findings, isKept, isPerFile)];
  return notices.filter((notice) => notice !== null);
}

/** `paths` are named like the scan's files, and were kept out of it for their columns. */
export function keptApartNotices(paths: string[]): Notice[] {
  if (paths.length === 0) return [];
  const [is, its] = paths.length > 1 ? ["are", "their"] : ["is", "its"];
  return [
    {
      id: "keptApart",
      level: "warning",
      message: `${some(paths)} ${is} named like the files that are read, but ${its} columns differ, so ${its} rows are left out.`,
      paths,
      remedies: [
        { label: "Include them", change: { kind: "include", paths } },
        { label: "Keep them apart", change: { kind: "unrelated", paths } },
      ],
    },
  ];
}

export function refusalNotices(refused: { path: string; message: string }[]): Notice[] {
  if (refused.length === 0) return [];
  const paths = refused.map(({ path }) => path);
  const rest = paths.length > 1 ? `, as ${paths.length > 2 ? "are" : "is"} ${some(paths.slice(1))}` : "";
  return [
    { id: "refused", level: "warning", message: `${refused[0].message} It is left out${rest}.`, paths, remedies: [] },
  ];
}
