import type { Step, StepKind } from "../../plan/step";

/**
 * What the export must allow for. A step that `slices` keeps rows by their position, one that `reorders` needs
 * `maintain_order`, and one that `mixesWidths` may combine integers of different widths even without an expression.
 */
type Trait = "slices" | "reorders" | "mixesWidths";

const STEP_TRAITS: Record<StepKind, Trait[]> = {
  scan: [],
  table: [],
  filter: [],
  dropNulls: [],
  unique: ["reorders"],
  sort: ["reorders"],
  topK: ["slices", "reorders"],
  limit: ["slices"],
  tail: ["slices"],
  slice: ["slices"],
  reverse: [],
  select: [],
  withColumns: [],
  drop: [],
  rename: [],
  cast: [],
  fillNull: ["mixesWidths"],
  rowIndex: [],
  groupBy: ["reorders"],
  summarize: ["mixesWidths"],
  pivot: ["mixesWidths"],
  unpivot: ["mixesWidths"],
  explode: [],
  join: ["reorders", "mixesWidths"],
  concat: ["mixesWidths"],
};

export function hasTrait({ kind }: Step, trait: Trait): boolean {
  return STEP_TRAITS[kind].includes(trait);
}
