import type { LineText } from "../rows";
import type { Statistic } from "./labels";

/**
 * What a row looks like, going by that row alone. Whether it is one takes the whole file to tell. `maybeTotal` has a
 * label that could be a name, and `unlabelled` lacks the first cell and has little but amounts. `maybeSummary` is near an
 * end of the table, and lacks a cell that other rows have or is labelled as a statistic. `rule` is a line of dashes.
 */
export const SUSPECT_KINDS = [
  "total",
  "maybeTotal",
  "unlabelled",
  "maybeSummary",
  "balance",
  "header",
  "rule",
  "note",
  "maybeNote",
] as const;
export type SuspectKind = (typeof SUSPECT_KINDS)[number];

/** A file with more suspects of one kind is judged without them, so that memory stays bounded. */
export const MAX_SUSPECTS = 100_000;

export function isTotalKind(kind: SuspectKind): boolean {
  return kind === "total" || kind === "maybeTotal" || kind === "unlabelled" || kind === "maybeSummary";
}

/** A column that holds numbers, dates or times in the file's first rows. */
export interface FigureColumn {
  index: number;
  /** The most letters that one of them has. */
  letters: number;
  isAmount: boolean;
  isDuration: boolean;
}

export interface SummedColumn {
  index: number;
  /** The decimal mark, as a byte. A colon stands for durations, which are added up in seconds. */
  mark: number;
  /** The value of the last digit in the first rows. */
  precision: number;
}

/** Where a pass looks, which suspects it leaves out, and what it adds up to check them. */
export interface ScreenPolicy {
  /** The columns that are searched for labels in every row. Other columns are searched only in rows that stand out. */
  labelColumns: number[];
  leftOutKinds: SuspectKind[];
  /** The offsets of rows that are treated the other way than their kind. */
  exceptions: number[];
  summed: SummedColumn[];
  /** Has every row's amounts noted, to find subtotals that have no label. */
  keepsLedger?: boolean;
  /** The offsets of those that were found. It is empty if the search found none. */
  subtotals?: number[];
}

/** How a scan looks for rows that are not data. It follows from the file's first rows. */
export interface ScreenPlan extends ScreenPolicy {
  /** Trimmed and in lower case. Null without a header. */
  header: string[] | null;
  figures: FigureColumn[];
  /** A total that is kept loses its label if that is an extra cell. Otherwise it is a long row like any other. */
  cutsExtraLabels: boolean;
  /** The columns that nearly every row fills. */
  filledColumns: number[];
  /** Every row from this offset on stands out. It is near the end of the file, where closing balances are. */
  thoroughFrom: number | null;
  /** Rows that start before the one offset or end after the other get a closer look, since summaries stand there. */
  edges: [top: number, bottom: number | null];
  /** A row stands out if this column is empty, or -1. */
  keyColumn: number;
  /** A row stands out if this column does not start with a digit or one of `probeStarts`, or -1. */
  probeColumn: number;
  probeStarts: number[];
}

/** How many rows that are not suspects lie before some place, and what their amounts add up to. */
export interface Tally {
  plainRows: number;
  sums: number[];
}

export interface Suspect extends LineText, Tally {
  kind: SuspectKind;
  offset: number;
  lineCount: number;
  isLeftOut: boolean;
  followsBlank: boolean;
  /** Its label could not be a name. */
  hasPlainLabel: boolean;
  /** It has nothing but its label and amounts, where other rows have more. */
  isBare: boolean;
  statistic: Statistic | null;
  /** The column of its label if nothing else makes the row stand out, or -1. */
  labelColumn: number;
  /** For each summed column, its amount or NaN, and the value of that amount's last digit. */
  amounts: number[];
  precisions: number[];
}

export interface LedgerRow {
  offset: number;
  amounts: number[];
  /** How many of its cells hold a value. */
  filled: number;
}

export interface ScreenFacts extends Tally {
  /** The rows that are not suspects, if the policy asks for them. */
  ledger: LedgerRow[];
  /** In order, up to `MAX_SUSPECTS` of a kind. */
  suspects: Suspect[];
  counts: Partial<Record<SuspectKind, number>>;
  /** The line after the latest blank one. */
  blankEnd: number;
  /** The first row whose quoted field holds what look like other rows. */
  joinedRows: LineText | null;
}

/** The columns to search, with those added in which these suspects have shown labels. */
export function withLabelColumns(known: number[], suspects: Suspect[]): number[] {
  return [...new Set([...known, ...suspects.map(({ labelColumn }) => labelColumn)])].filter((column) => column >= 0);
}

export function noScreenFacts(): ScreenFacts {
  return { plainRows: 0, sums: [], ledger: [], suspects: [], counts: {}, blankEnd: -1, joinedRows: null };
}

export function addSums(a: number[], b: number[]): number[] {
  return b.map((sum, column) => sum + (a[column] ?? 0));
}

/** The facts of the file's first `lines` lines, extended by those of its next split. */
export function extendScreenFacts(before: ScreenFacts, next: ScreenFacts, lines: number): ScreenFacts {
  const counts = { ...before.counts };
  const added = next.suspects
    .filter(({ kind }) => (counts[kind] = (counts[kind] ?? 0) + 1) <= MAX_SUSPECTS)
    .map((suspect) => ({
      ...suspect,
      line: suspect.line + lines,
      plainRows: suspect.plainRows + before.plainRows,
      sums: addSums(before.sums, suspect.sums),
      followsBlank: suspect.line === 0 ? before.blankEnd === lines : suspect.followsBlank,
    }));
  for (const kind of SUSPECT_KINDS) counts[kind] = (before.counts[kind] ?? 0) + (next.counts[kind] ?? 0);
  return {
    plainRows: before.plainRows + next.plainRows,
    sums: addSums(before.sums, next.sums),
    ledger: before.ledger.concat(next.ledger),
    suspects: before.suspects.concat(added),
    counts,
    blankEnd: next.blankEnd < 0 ? before.blankEnd : next.blankEnd + lines,
    joinedRows: before.joinedRows ?? (next.joinedRows && { ...next.joinedRows, line: next.joinedRows.line + lines }),
  };
}
