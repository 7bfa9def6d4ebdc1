import { isSeekable } from "../../io/open";
import { type ByteSource, packingOf, storedSize } from "../../io/source";
import type { FileColumn, FileFault, FileMetadata, NamedMember, NamedSource, PlannedSplit } from "../format";
import type { ScanOptions } from "../options";
import type { CsvFileReading, SkippedRows } from "../reading";
import { CsvScan, type CsvTypes, type Learner } from "./file-scan";
import { odditiesOf } from "./oddities";
import type { FileChoices } from "./options";
import type { RowFacts } from "./rows";
import type { Layout } from "./scan";
import { describeFile } from "./schema/describe";
import type { CsvMetadata } from "./schema/metadata";
import type { CsvMember } from "./schema/resolve";
import { skippedRowsOf } from "./screen/left-out";
import { mayHoldOtherTables, nextPolicy, type Review, reviewOf } from "./screen/review";
import type { ColumnProfile, FileProfile, SniffRequest } from "./sniff/profile";
import { type Evidence, mergeEvidence } from "./values/evidence";

const PREVIEW_BYTES = 128 * 1024;
const PREVIEW_BYTES_PER_COLUMN = 400;

function fileColumnOf({ name, isDroppable, evidence }: ColumnProfile): FileColumn {
  return { name, isUsed: !isDroppable || evidence.some(({ text }) => text.trim() !== "") };
}

/** A sniffed CSV file. Its types come from its first rows, and every read can improve on them. */
export class CsvFile implements FileMetadata<CsvTypes>, Learner {
  readonly path: string;
  readonly choices: FileChoices;
  readonly profile: FileProfile;
  readonly layout: Layout;
  readonly columns: FileColumn[];
  readonly parseErrors: CsvMetadata["parseErrors"] = new Map();
  facts: RowFacts | null = null;
  review: Review | null = null;
  version = 0;
  fault: FileFault | null = null;
  nextRequest: SniffRequest | null = null;
  private readonly source: ByteSource;
  private readonly request: SniffRequest;

  constructor({ path, source }: NamedSource, request: SniffRequest, profile: FileProfile) {
    this.path = path;
    this.source = source;
    this.request = request;
    this.choices = request.choices;
    this.profile = profile;
    this.layout = profile.layout;
    this.columns = profile.columns.map(fileColumnOf);
  }

  get rowCount(): number | null {
    return this.facts?.rows ?? null;
  }

  /** Splits are byte ranges. All but the first may start inside a record. */
  splits(wanted: number): PlannedSplit[] {
    const { dataStart, dataEnd, isGzip, dialect } = this.layout;
    const length = (dataEnd ?? this.source.location.size) - dataStart;
    const canCut =
      isSeekable(this.source, { isGzip, encoding: dialect.encoding }) && !dialect.quotedLines && this.layout.width > 0;
    const count = canCut ? Math.max(1, Math.min(wanted, length)) : 1;
    const cut = (index: number): number =>
      index === count ? Infinity : dataStart + Math.floor((length * index) / count);
    return Array.from({ length: count }, (_, index) => this.split(cut(index), cut(index + 1), index === 0));
  }

  previewSplit(): PlannedSplit {
    const { dataStart, width } = this.layout;
    return this.split(dataStart, dataStart + Math.max(PREVIEW_BYTES, width * PREVIEW_BYTES_PER_COLUMN), true);
  }

  startScan(members: NamedMember<CsvMember>[], options: ScanOptions): CsvScan {
    return new CsvScan(this, members, options);
  }

  describe(members: NamedMember<CsvMember>[]): CsvFileReading {
    return describeFile(this, packingOf(this.source, this.layout.isGzip), members);
  }

  skippedRows(): SkippedRows {
    return skippedRowsOf(this);
  }

  learnCells(index: number, evidence: Evidence): void {
    const column = this.profile.columns[index];
    const merged = mergeEvidence(column.evidence, evidence);
    if (merged === column.evidence) return;
    column.evidence = merged;
    this.columns[index] = fileColumnOf(column);
    this.version++;
  }

  learnWhole(facts: RowFacts, parseErrors: CsvMetadata["parseErrors"]): void {
    if (this.facts === null) this.version++;
    this.facts = facts;
    if (!this.review?.isWhole) this.review = reviewOf(this, facts, true);
    for (const [index, found] of parseErrors) {
      if ((this.parseErrors.get(index)?.parseErrors ?? 0) !== found.parseErrors) this.version++;
      this.parseErrors.set(index, found);
    }
  }

  /** Asks for another sniff if the rows show something that the sniffer did not see. */
  reconsider(facts: RowFacts, hasBadBytes: boolean): void {
    const { choices, hints: before = {} } = this.request;
    const { dialect, width } = this.layout;
    const hints = { ...before };
    if (hasBadBytes && choices.encoding === undefined) hints.hasLateBadBytes = true;
    if (facts.hasBackslashQuotes && choices.escape === undefined && dialect.escape === "double")
      hints.hasBackslashQuotes = true;
    if (dialect.longRows === "keep" && facts.widest > width) hints.width = facts.widest;
    const review = this.learnFirstRows(facts);
    const isChanged = (): boolean => JSON.stringify(hints) !== JSON.stringify(before);
    const screen = !isChanged() && review.isWhole ? nextPolicy(this, review) : null;
    const searchesTables = choices.table === undefined ? (choices.rules ?? 1) >= 2 : choices.table > 0;
    if (
      !screen &&
      searchesTables &&
      (review.isWhole || facts.fault) &&
      !this.profile.tables &&
      mayHoldOtherTables(this, review)
    )
      hints.mayHoldTables = true;
    // The policy names rows by their offsets, which any other hint may change.
    if (isChanged()) delete hints.screen;
    else if (screen) hints.screen = screen;
    if (isChanged()) this.nextRequest ??= { ...this.request, hints };
  }

  /** A read that stops early still has to say what it left out. */
  private learnFirstRows(facts: RowFacts): Review {
    const { review } = this;
    if (review && (review.isWhole || (review.facts.lines >= facts.lines && !facts.fault))) return review;
    const noteworthy = ({ screen }: RowFacts): number => screen.suspects.length + Number(screen.joinedRows !== null);
    const [before, now] = [review?.facts, facts].map((known) => JSON.stringify(odditiesOf(this.profile, known)));
    if (now !== before || noteworthy(facts) > (review ? noteworthy(review.facts) : 0)) this.version++;
    return (this.review = reviewOf(this, facts, false));
  }

  private split(start: number, wantedEnd: number, isExact: boolean): PlannedSplit {
    const end = Math.min(wantedEnd, this.layout.dataEnd ?? Infinity);
    const bytes = Math.max(0, Math.min(storedSize(this.source), end) - start);
    return { start, end: this.layout.width === 0 ? start : end, isExact, bytes };
  }
}
