import type { ColumnRequest, FileFault, FileMetadata, FileScan, NamedMember, SplitResult } from "../format";
import type { ScanOptions } from "../options";
import { MAX_LISTED_ROWS } from "../reading";
import type { ColumnFindings } from "./convert/type-sampler";
import type { ColumnReading } from "./convert/type-sampler";
import { encodingFault, parseFault, rowFault } from "./notices/faults";
import { type LineText, noRowFacts, type RowFacts } from "./rows";
import type { Layout } from "./scan";
import type { CsvMetadata } from "./schema/metadata";
import { type CsvMember, openReading } from "./schema/resolve";
import { extendScreenFacts } from "./screen/suspects";
import type { FileProfile, SniffRequest } from "./sniff/profile";
import type { Evidence } from "./values/evidence";

export interface CsvTypes {
  request: SniffRequest;
  profile: FileProfile;
  layout: Layout;
  reading: ColumnReading;
  splitFacts: RowFacts;
  columnFacts: ColumnFindings;
  metadata: FileMetadata<CsvTypes> & CsvMetadata;
  member: CsvMember;
}

/** The file that a scan tells what it finds. */
export interface Learner extends CsvMetadata {
  fault: FileFault | null;
  learnCells(index: number, evidence: Evidence): void;
  learnWhole(facts: RowFacts, parseErrors: CsvMetadata["parseErrors"]): void;
  reconsider(facts: RowFacts, hasBadBytes: boolean): void;
}

function shifted<Place extends LineText>(place: Place, lines: number): Place {
  return { ...place, line: place.line + lines };
}

/** A split counts lines from its own start. This makes them lines of the file. */
function placeFindings(findings: ColumnFindings, lines: number): ColumnFindings {
  const { evidence, parseErrors, firstParseError, badBytes } = findings;
  return {
    evidence: evidence.map((sample) => shifted(sample, lines)),
    parseErrors,
    firstParseError: firstParseError && shifted(firstParseError, lines),
    badBytes: badBytes && shifted(badBytes, lines),
  };
}

/** The facts of a file so far, extended by those of its next split. */
function extendFacts(before: RowFacts, next: RowFacts): RowFacts {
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
    hasLoneFeeds: before.hasLoneFeeds || next.hasLoneFeeds,
    hasCrlf: before.hasCrlf || next.hasCrlf,
    hasHugeRows: before.hasHugeRows || next.hasHugeRows,
    hasStraySpaces: before.hasStraySpaces || next.hasStraySpaces,
    firstShortRow: before.firstShortRow ?? placed(next.firstShortRow),
    longRowCount: before.longRowCount + next.longRowCount,
    longRows: listed(before.longRows, next.longRows),
    commentCount: before.commentCount + next.commentCount,
    comments: listed(before.comments, next.comments),
    widest: Math.max(before.widest, next.widest),
    screen: extendScreenFacts(before.screen, next.screen, before.lines),
    fault: before.fault ?? placed(next.fault),
  };
}

export class CsvScan implements FileScan<CsvTypes> {
  readonly start: number;
  private readonly file: Learner;
  private readonly members: NamedMember<CsvMember>[];
  private readonly options: ScanOptions;
  private readonly found = new Map<number, ColumnFindings>();
  private facts: RowFacts;

  constructor(file: Learner, members: NamedMember<CsvMember>[], options: ScanOptions) {
    this.file = file;
    this.members = members;
    this.options = options;
    this.start = file.profile.layout.dataStart;
    this.facts = { ...noRowFacts(), lines: file.profile.dataLine };
  }

  /** A value further down can bring back a column that is left out, or settle a doubt that a notice tells of. */
  columnsToSample(all: boolean): ColumnRequest<CsvTypes>[] {
    const settled = this.members.filter(({ member }) => !all && !(member.reading.isOpen && member.inferred.doubt));
    const used = new Set(settled.map(({ member }) => member.index));
    return this.file.profile.columns.flatMap((column, index) =>
      used.has(index) ? [] : { index, reading: openReading(this.file, column, this.options), wantsValues: false },
    );
  }

  add({ facts, columns }: SplitResult<CsvTypes>): boolean {
    for (const { index, facts: own } of columns) {
      const findings = placeFindings(own, this.facts.lines);
      const before = this.found.get(index);
      this.file.learnCells(index, findings.evidence);
      this.found.set(index, {
        evidence: [],
        parseErrors: (before?.parseErrors ?? 0) + findings.parseErrors,
        firstParseError: before?.firstParseError ?? findings.firstParseError,
        badBytes: before?.badBytes ?? findings.badBytes,
      });
    }
    this.facts = extendFacts(this.facts, facts);
    return this.facts.fault === null;
  }

  complete(): void {
    this.file.learnWhole(this.facts, this.found);
  }

  /** A fault that a wider type or another sniff mends is never shown, because the query then runs again. */
  check(): FileFault | null {
    const { file, facts, found } = this;
    const { path, profile } = file;
    const badCells = [...found.values()].flatMap(({ badBytes }) => badBytes ?? []);
    const faults = badCells.map((cell) => encodingFault(path, cell, profile.layout.dialect.encoding));
    if (facts.fault) faults.push((file.fault = rowFault(path, facts.fault, profile.layout.width)));
    for (const { name, member } of this.members) {
      const cell = found.get(member.index)?.firstParseError;
      if (cell && !member.reading.ignoresErrors) faults.push(parseFault(path, cell, name, member.reading));
    }
    file.reconsider(facts, badCells.length > 0);
    return faults.sort((a, b) => a.line - b.line).at(0) ?? null;
  }
}
