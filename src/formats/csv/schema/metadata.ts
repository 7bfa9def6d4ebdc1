import type { ColumnFindings } from "../convert/type-sampler";
import type { FileChoices } from "../options";
import type { RowFacts } from "../rows";
import type { Review } from "../screen/review";
import type { ColumnProfile, FileProfile } from "../sniff/profile";
import type { Evidence, TypeSample } from "../values/evidence";

/** All that has been learned of a CSV file under one set of choices. Lines count from 1. */
export interface CsvMetadata {
  readonly path: string;
  readonly choices: FileChoices;
  /** Its columns' evidence takes in every row read so far. */
  readonly profile: FileProfile;
  /** Set once it has been read to its end. */
  facts: RowFacts | null;
  /** What the most rows read so far say of those that may not be data. */
  review: Review | null;
  /** By column, the cells that did not fit the type that was chosen for it. */
  readonly parseErrors: Map<number, Pick<ColumnFindings, "parseErrors" | "firstParseError">>;
}

/** One file's part of a column. */
export interface Member {
  file: CsvMetadata;
  column: ColumnProfile;
}

/** The samples of all the files, without the plain ones whose kind an earlier file has shown. */
export function pooledEvidence(members: Member[]): Evidence {
  const plainKinds = new Set<number>();
  const pooled: TypeSample[] = [];
  for (const { column } of members) {
    for (const sample of column.evidence) {
      if (!sample.form && plainKinds.has(sample.kind)) continue;
      if (!sample.form) plainKinds.add(sample.kind);
      pooled.push(sample);
    }
  }
  return pooled;
}
