import type { ColumnFindings } from "../convert/type-sampler";
import type { FileChoices } from "../options";
import type { RowFacts } from "../rows";
import type { Review } from "../screen/review";
import type { ColumnProfile, FileProfile } from "../sniff/profile";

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
