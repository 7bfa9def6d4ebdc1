import { MAX_LISTED_ROWS, type SkippedRows, type SkipReason } from "../../reading";
import type { LeftOutLines } from "../options";
import type { LineText } from "../rows";
import type { CsvMetadata } from "../schema/metadata";
import { type Finding, PRESUMED } from "./findings";
import { SUSPECT_KINDS } from "./suspects";

const REASONS: Record<Finding, SkipReason> = {
  total: "total",
  doubtfulTotal: "total",
  balance: "balance",
  header: "header",
  note: "note",
};

/** Every row of the file that is known to be left out, by choice or by detection. */
export function skippedRowsOf({ path, facts, choices, profile, review }: CsvMetadata): SkippedRows {
  const skipped: SkippedRows = { count: 0, counts: {}, rows: [] };
  const add = (reason: SkipReason, rows: LineText[], count = rows.length): void => {
    const room = Math.max(0, MAX_LISTED_ROWS - (skipped.counts[reason] ?? 0));
    skipped.rows.push(...rows.slice(0, room).map(({ line, text }) => ({ path, line, text, reason })));
    if (count > 0) skipped.counts[reason] = (skipped.counts[reason] ?? 0) + count;
    skipped.count += count;
  };
  for (const { reason, rows, count } of profile.passedOver) add(reason, rows, count);
  if (facts) add("comment", facts.comments, facts.commentCount);
  if (facts && choices.longRows === "skip") add("longRow", facts.longRows, facts.longRowCount);
  const { suspects = [], counts = {} } = review?.facts.screen ?? {};
  for (const kind of suspects.length > 0 ? SUSPECT_KINDS : []) {
    const own = suspects.filter((suspect) => suspect.kind === kind);
    const rows = own.filter(({ isLeftOut }) => isLeftOut);
    const footers = rows.filter((row) => review?.findings.get(row) === "note");
    const unlisted = profile.layout.screen?.leftOutKinds.includes(kind) ? (counts[kind] ?? 0) - own.length : 0;
    const others = rows.filter((row) => review?.findings.get(row) !== "note");
    add("note", footers);
    add(REASONS[PRESUMED[kind]], others, others.length + unlisted);
  }
  skipped.rows.sort((a, b) => a.line - b.line);
  return skipped;
}

/** The lines below the header that detection leaves out, for readers that do not detect. */
export function leftOutLinesOf({ profile, review }: CsvMetadata): LeftOutLines | null {
  const { labelRows, dataLine, cutOff, layout } = profile;
  const { suspects = [], counts = {} } = review?.facts.screen ?? {};
  const ranges = suspects.flatMap(({ isLeftOut, line, lineCount }): [number, number][] =>
    isLeftOut ? [[line, line + lineCount - 1]] : [],
  );
  const startsWithLabels = labelRows !== null && labelRows.rows[0].line < dataLine;
  if (startsWithLabels) ranges.unshift([labelRows.rows[0].line, dataLine - 1]);
  if (cutOff) ranges.push([cutOff.line, cutOff.lineCount]);
  if (ranges.length === 0) return null;
  const isListed = (layout.screen?.leftOutKinds ?? []).every(
    (kind) => suspects.filter((suspect) => suspect.kind === kind).length === (counts[kind] ?? 0),
  );
  const lineCount = cutOff?.lineCount ?? (review ? review.facts.lines - 1 : 0);
  return { ranges, startsWithLabels, lineCount: review?.isWhole && isListed ? lineCount : null };
}
