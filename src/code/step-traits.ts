import type { Expr } from "../plan/expr";
import type { SomeStep, Step, StepKind, StepOf } from "../plan/step";
import { words } from "./write/names";

/**
 * What the Polars export must allow for. A step that `slices` keeps rows by their position, one that `reorders` needs
 * `maintain_order`, and one that `mixesWidths` may combine integers of different widths even without an expression.
 */
type Trait = "slices" | "reorders" | "mixesWidths";

/** What reading and writing code need to know of each kind of step. */
interface StepFacts<Kind extends StepKind> {
  exprs: (step: StepOf<Kind>) => Expr[];
  /** Names a variable that holds its result, after what its rows are about. */
  variable: (subject: string, step: StepOf<Kind>) => string;
  traits: Trait[];
}

const none = (): Expr[] => [];
const sortKeys = ({ keys }: StepOf<"sort" | "topK">): Expr[] => keys.map(({ expr }) => expr);
const joinKeys = ({ keys }: StepOf<"join">): Expr[] => keys.flatMap(({ left, right }) => [left, right]);
const same = (subject: string): string => subject;

function prefixed(word: string): (subject: string) => string {
  return (subject) => `${word}_${subject}`;
}

function byFirstKey(subject: string, { keys: [key] }: StepOf<"groupBy">): string {
  const name = key?.kind === "column" || key?.kind === "alias" ? words(key.name) : "";
  return name === "" ? `${subject}_groups` : `${subject}_by_${name}`;
}

const FACTS: { [Kind in StepKind]: StepFacts<Kind> } = {
  scan: { exprs: none, variable: same, traits: [] },
  table: { exprs: none, variable: same, traits: [] },
  filter: { exprs: ({ predicate }) => (predicate ? [predicate] : []), variable: prefixed("filtered"), traits: [] },
  dropNulls: { exprs: none, variable: prefixed("filtered"), traits: [] },
  unique: { exprs: none, variable: prefixed("unique"), traits: ["reorders"] },
  sort: { exprs: sortKeys, variable: prefixed("sorted"), traits: ["reorders"] },
  topK: { exprs: sortKeys, variable: (subject, { end }) => `${end}_${subject}`, traits: ["slices", "reorders"] },
  limit: { exprs: none, variable: same, traits: ["slices"] },
  tail: { exprs: none, variable: same, traits: ["slices"] },
  slice: { exprs: none, variable: same, traits: ["slices"] },
  reverse: { exprs: none, variable: same, traits: [] },
  select: { exprs: ({ exprs }) => exprs, variable: same, traits: [] },
  withColumns: { exprs: ({ exprs }) => exprs, variable: same, traits: [] },
  drop: { exprs: none, variable: same, traits: [] },
  rename: { exprs: none, variable: same, traits: [] },
  cast: { exprs: none, variable: same, traits: [] },
  fillNull: { exprs: ({ value }) => (value ? [value] : []), variable: same, traits: ["mixesWidths"] },
  rowIndex: { exprs: none, variable: same, traits: [] },
  groupBy: { exprs: ({ keys, aggregates }) => [...keys, ...aggregates], variable: byFirstKey, traits: ["reorders"] },
  summarize: { exprs: none, variable: (subject, { fn }) => `${subject}_${fn}`, traits: ["mixesWidths"] },
  pivot: { exprs: none, variable: prefixed("wide"), traits: ["mixesWidths"] },
  unpivot: { exprs: none, variable: prefixed("long"), traits: ["mixesWidths"] },
  explode: { exprs: none, variable: prefixed("exploded"), traits: [] },
  join: { exprs: joinKeys, variable: prefixed("joined"), traits: ["reorders", "mixesWidths"] },
  concat: { exprs: none, variable: prefixed("all"), traits: ["mixesWidths"] },
};

export function stepExpressions<Kind extends StepKind>(step: SomeStep<Kind>): Expr[] {
  const kind: Kind = step.kind;
  return FACTS[kind].exprs(step);
}

export function describeStep<Kind extends StepKind>(step: SomeStep<Kind>, subject: string): string {
  const kind: Kind = step.kind;
  return FACTS[kind].variable(subject, step);
}

export function hasTrait({ kind }: Step, trait: Trait): boolean {
  return FACTS[kind].traits.includes(trait);
}
