import type { Outcome } from "../../plan/binding";
import type { Rows } from "../rows";

/** A result, or one file's share of it. */
export interface NamedResult {
  name: string;
  result: Outcome<Rows>;
}

/** As many as are turned into text at once. */
export const CELLS_PER_PIECE = 200_000;
