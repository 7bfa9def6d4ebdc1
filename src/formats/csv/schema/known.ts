import type { FileReading } from "../../reading";
import type { ColumnFindings } from "../convert/witness";
import type { FileChoices } from "../options";
import type { RowFacts } from "../rows";
import type { FileProfile } from "../sniff/profile";

/** All that has been learned of a file under one set of choices. Lines count from 1. */
export interface KnownFile {
  path: string;
  packing: FileReading["packing"];
  choices: FileChoices;
  /** Its columns' evidence takes in every row read so far. */
  profile: FileProfile;
  /** Set once it has been read to its end. */
  facts: RowFacts | null;
  /** By column, the cells that did not fit the type that was chosen for it. */
  misfits: Map<number, Pick<ColumnFindings, "misfits" | "firstMisfit">>;
}
