import * as edits from "../../../document/edits";
import { inputCount, readersOf, upstreamOf } from "../../../document/graph";
import { call } from "../../../plan/expr";
import type { NodeId, Query } from "../../../plan/query";
import type { Step, StepKind } from "../../../plan/step";
import { type StepDefinition, STEPS } from "../../../plan/steps";
import type { PickerItem } from "../../controls/Picker";
import { STEP_MENU_ENTRIES } from "../../controls/step-menu-entries";
import type { PageState } from "../../state/page";
import { focusForm, type Placement } from "../../state/view";

const COMMON: StepKind[] = ["filter", "groupBy", "withColumns", "select", "sort", "join", "limit"];
const GROUPS: Record<StepDefinition["category"], string> = {
  rows: "Rows",
  columns: "Columns",
  summary: "Summarize and reshape",
  combine: "Other tables",
  source: "Other tables",
};

const KINDS = Object.keys(STEP_MENU_ENTRIES).filter((kind): kind is StepKind => kind in STEPS);

function newStep(kind: StepKind): Step {
  if (kind === "groupBy") return { ...STEPS.groupBy.create(), aggregates: [call("pl.len", [])] };
  // A left join is the default since, like a spreadsheet's lookup, it loses no rows.
  if (kind === "join") return { ...STEPS.join.create(), how: "left" };
  return STEPS[kind].create();
}

function place(query: Query, step: Step, placement: Placement): edits.Added {
  if (placement.kind === "alone" || inputCount(step.kind) === 0) return edits.addNode(query, step);
  if (placement.kind === "wire") return edits.insertOnWire(query, placement.socket, step);
  if (placement.kind === "branch") return edits.addNode(query, step, placement.node);
  return edits.insertAfter(query, placement.node, step);
}

/** The unconnected table, if there is exactly one. A new join takes it as its second input. */
function spareTable(query: Query, join: NodeId): NodeId | null {
  const own = upstreamOf(query, join);
  const isApart = (id: NodeId): boolean => [...upstreamOf(query, id)].every((below) => !own.has(below));
  const spare = query.nodes.filter(({ id }) => readersOf(query, id).length === 0 && isApart(id));
  return spare.length === 1 ? spare[0].id : null;
}

function addStep({ workspace, view }: PageState, kind: StepKind, placement: Placement): void {
  const { query, id } = place(workspace.query, newStep(kind), placement);
  const second = kind === "join" ? spareTable(query, id) : null;
  workspace.commitAdded({ query: second === null ? query : edits.connect(query, second, { node: id, index: 1 }), id });
  focusForm(view, id);
}

/** The steps that can go in a place, as rows of a menu. */
export function stepItems(page: PageState, placement: Placement): PickerItem[] {
  const fits = (kind: StepKind): boolean =>
    placement.kind === "after" || (placement.kind === "alone") === (inputCount(kind) === 0);
  return KINDS.filter(fits).map((kind) => {
    const { title, polars, category } = STEPS[kind];
    const { icon, gloss, keywords } = STEP_MENU_ENTRIES[kind];
    return {
      label: title,
      gloss,
      icon,
      group: COMMON.includes(kind) ? "Common" : GROUPS[category],
      keywords: `${polars} ${gloss ?? ""} ${keywords}`,
      aside: <code>{polars}</code>,
      onPick: () => addStep(page, kind, placement),
    };
  });
}
