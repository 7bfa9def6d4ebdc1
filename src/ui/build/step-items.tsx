import * as edits from "../../document/edits";
import { inputCount, readersOf, upstreamOf } from "../../document/graph";
import { call } from "../../plan/expr";
import type { NodeId, Query } from "../../plan/query";
import type { Step, StepKind } from "../../plan/step";
import { type StepDefinition, STEPS } from "../../plan/steps";
import type { PickerItem } from "../common/Picker";
import { commitAdded, currentQuery } from "../state/actions";
import { focusForm, type Placement } from "../state/view";
import { STEP_LOOKS } from "./step-look";

const COMMON: StepKind[] = ["filter", "groupBy", "withColumns", "select", "sort", "join", "limit"];
const GROUPS: Record<StepDefinition["category"], string> = {
  rows: "Rows",
  columns: "Columns",
  summary: "Summarize and reshape",
  combine: "Other tables",
  source: "Other tables",
};

const KINDS = Object.keys(STEP_LOOKS).filter((kind): kind is StepKind => kind in STEPS);

function newStep(kind: StepKind): Step {
  if (kind === "groupBy") return { ...STEPS.groupBy.create(), aggregates: [call("pl.len", [])] };
  // As a spreadsheet's look-up does, it loses no rows until asked to.
  if (kind === "join") return { ...STEPS.join.create(), how: "left" };
  return STEPS[kind].create();
}

function place(query: Query, step: Step, placement: Placement): edits.Added {
  if (placement.kind === "alone" || inputCount(step.kind) === 0) return edits.addNode(query, step);
  if (placement.kind === "wire") return edits.insertOnWire(query, placement.socket, step);
  if (placement.kind === "branch") return edits.addNode(query, step, placement.node);
  return edits.insertAfter(query, placement.node, step);
}

/** The table that nothing reads yet, if there is just one: the only thing that a new join could mean. */
function spareTable(query: Query, join: NodeId): NodeId | null {
  const own = upstreamOf(query, join);
  const isApart = (id: NodeId): boolean => [...upstreamOf(query, id)].every((below) => !own.has(below));
  const spare = query.nodes.filter(({ id }) => readersOf(query, id).length === 0 && isApart(id));
  return spare.length === 1 ? spare[0].id : null;
}

function addStep(kind: StepKind, placement: Placement): void {
  const { query, id } = place(currentQuery(), newStep(kind), placement);
  const second = kind === "join" ? spareTable(query, id) : null;
  commitAdded({ query: second === null ? query : edits.connect(query, second, { node: id, index: 1 }), id });
  focusForm(id);
}

/** The steps that can go in a place, as rows of a menu. */
export function stepItems(placement: Placement): PickerItem[] {
  const fits = (kind: StepKind): boolean =>
    placement.kind === "after" || (placement.kind === "alone") === (inputCount(kind) === 0);
  return KINDS.filter(fits).map((kind) => {
    const { title, polars, category } = STEPS[kind];
    const { icon, gloss, keywords } = STEP_LOOKS[kind];
    return {
      label: title,
      gloss,
      icon,
      group: COMMON.includes(kind) ? "Common" : GROUPS[category],
      keywords: `${polars} ${gloss ?? ""} ${keywords}`,
      aside: <code>{polars}</code>,
      onPick: () => addStep(kind, placement),
    };
  });
}
