import type { ColumnFindings } from "../../formats/csv/convert/witness";
import { type LineText, MAX_LISTED_ROWS, noRowFacts, type RowFacts } from "../../formats/csv/rows";
import type { KnownFile } from "../../formats/csv/schema/known";
import type { FileProfile, SniffHints, SniffRequest } from "../../formats/csv/sniff/profile";
import { mergeEvidence } from "../../formats/csv/values/evidence";
import type { Outcome } from "../../plan/binding";
import type { Problem } from "../../plan/problem";
import type { StoredFile } from "./library";

function shifted<Place extends LineText>(place: Place, lines: number): Place {
  return { ...place, line: place.line + lines };
}

/** What a range's findings become once the lines above it are known. */
export function placeFindings(findings: ColumnFindings, lines: number): ColumnFindings {
  const { evidence, misfits, firstMisfit, badBytes } = findings;
  return {
    evidence: evidence.map((sighting) => shifted(sighting, lines)),
    misfits,
    firstMisfit: firstMisfit && shifted(firstMisfit, lines),
    badBytes: badBytes && shifted(badBytes, lines),
  };
}

/** The facts of a file so far, then those of its next range. */
export function extendFacts(before: RowFacts, next: RowFacts): RowFacts {
  const placed = <Place extends LineText>(place: Place | null): Place | null => place && shifted(place, before.lines);
  const listed = (earlier: LineText[], later: LineText[]): LineText[] =>
    [...earlier, ...later.map((row) => shifted(row, before.lines))].slice(0, MAX_LISTED_ROWS);
  return {
    lines: before.lines + next.lines,
    rows: before.rows + next.rows,
    hasBlankRows: before.hasBlankRows || next.hasBlankRows,
    hasBareQuotes: before.hasBareQuotes || next.hasBareQuotes,
    hasBackslashQuotes: before.hasBackslashQuotes || next.hasBackslashQuotes,
    hasEmptyExtras: before.hasEmptyExtras || next.hasEmptyExtras,
    hasLoneReturns: before.hasLoneReturns || next.hasLoneReturns,
    hasLineFeeds: before.hasLineFeeds || next.hasLineFeeds,
    hasStraySpaces: before.hasStraySpaces || next.hasStraySpaces,
    firstShortRow: before.firstShortRow ?? placed(next.firstShortRow),
    longRowCount: before.longRowCount + next.longRowCount,
    longRows: listed(before.longRows, next.longRows),
    commentCount: before.commentCount + next.commentCount,
    comments: listed(before.comments, next.comments),
    widest: Math.max(before.widest, next.widest),
    lastRow: placed(next.lastRow) ?? before.lastRow,
    fault: before.fault ?? placed(next.fault),
  };
}

export function factsAtTop({ dataLine }: FileProfile): RowFacts {
  return { ...noRowFacts(), lines: dataLine };
}

/** What is known of one file under one set of choices. Every read adds to it, and `version` counts the changes. */
export class Study {
  readonly file: StoredFile;
  readonly request: SniffRequest;
  version = 0;
  hints: SniffHints = {};
  /** Null until it is sniffed, and again when a hint calls for another look. */
  known: Outcome<KnownFile> | null = null;
  sniffing: Promise<void> | null = null;
  /** Every cell has been seen. */
  isSurveyed = false;
  /** A row that stops the file from being read, once one has been met. */
  rowFault: Problem | null = null;
  /** By a range's nominal start, where its first record truly starts. */
  cuts = new Map<number, number>();

  constructor(file: StoredFile, request: SniffRequest) {
    this.file = file;
    this.request = request;
  }

  sniffed(outcome: Outcome<FileProfile>): void {
    const { path, source } = this.file;
    this.version++;
    this.sniffing = null;
    this.rowFault = null;
    if (!outcome.ok) {
      this.known = outcome;
      return;
    }
    const packing = source.member ? "zip" : outcome.value.layout.isGzip ? "gzip" : "none";
    const { choices } = this.request;
    this.known = {
      ok: true,
      value: { path, packing, choices, profile: outcome.value, facts: null, misfits: new Map() },
    };
  }

  /** Whether `known` is still what this study holds, and not a reading that a hint has overturned. */
  holds(known: KnownFile): boolean {
    return this.known?.ok === true && this.known.value === known;
  }

  learnCells(known: KnownFile, index: number, { evidence }: ColumnFindings): void {
    const column = known.profile.columns[index];
    const merged = mergeEvidence(column.evidence, evidence);
    if (merged !== column.evidence) this.version++;
    column.evidence = merged;
  }

  learnWhole(known: KnownFile, facts: RowFacts, misfits: KnownFile["misfits"]): void {
    if (known.facts === null) this.version++;
    known.facts = facts;
    for (const [index, found] of misfits) {
      if ((known.misfits.get(index)?.misfits ?? 0) !== found.misfits) this.version++;
      known.misfits.set(index, found);
    }
  }

  /** Takes what the rows say against the sniffer. A new hint has the file sniffed, and the query run, again. */
  reconsider(known: KnownFile, facts: RowFacts, hasBadBytes: boolean): void {
    const { choices, profile } = known;
    const { dialect, width } = profile.layout;
    const hints = { ...this.hints };
    if (hasBadBytes && choices.encoding === undefined) hints.hasLateBadBytes = true;
    if (facts.hasBackslashQuotes && choices.escape === undefined && dialect.escape === "double")
      hints.hasBackslashQuotes = true;
    if (dialect.longRows === "keep" && facts.widest > width) hints.width = facts.widest;
    if (!this.holds(known) || JSON.stringify(hints) === JSON.stringify(this.hints)) return;
    this.hints = hints;
    this.known = null;
    this.isSurveyed = false;
    this.cuts = new Map();
    this.version++;
  }
}
