import { expressionsOf, isRowWise, mayFail } from "../plan/bound";
import type { OperationOf } from "../plan/plan";
import { sourceOf } from "./lineage";
import type { PhysicalPlan } from "./plan";

type Join = OperationOf<"join">;

/** Keeps only the rows whose keys `build` has. They are about `share` of all. */
export interface KeyFilter extends Pick<Join, "keys" | "nullsEqual"> {
  build: PhysicalPlan;
  share: number;
  origins: PhysicalPlan["origins"];
}

export function withKeyFilter(
  input: PhysicalPlan,
  { keys, nullsEqual, build, share, origins }: KeyFilter,
): PhysicalPlan {
  const outputs = input.schema.map(({ name }) => ({ left: name, right: null }));
  return {
    operation: { kind: "join", how: "semi", keys, nullsEqual, validate: "m:m", outputs },
    inputs: [input, build],
    schema: input.schema,
    origins,
    method: "keyFilter",
    estimatedRows: input.estimatedRows * share,
    keepsOrder: input.keepsOrder,
    logical: null,
    isSwapped: false,
  };
}

/** Whether dropping rows of that input early only drops the rows that come of them, and hides no error. */
function letsFilterPass({ operation }: PhysicalPlan, input: number): boolean {
  const exprs = expressionsOf(operation);
  if (exprs.some(mayFail)) return false;
  switch (operation.kind) {
    case "filter":
    case "select":
    case "withColumns":
      return exprs.every(isRowWise);
    case "sort":
      return operation.limit === null && exprs.every(isRowWise);
    case "join":
      if (operation.validate !== "m:m" || operation.how === "full") return false;
      return operation.how === "inner" || operation.how === "cross" || input === (operation.how === "right" ? 1 : 0);
    case "rowIndex":
    case "aggregate":
    case "scan":
    case "table":
    case "slice":
    case "unique":
    case "reverse":
    case "unpivot":
    case "explode":
    case "union":
    case "cache":
      return false;
  }
}

/** The plan with the filter below its lowest join or sort that it can pass. Null if it can pass none. */
export function pushKeyFilter(plan: PhysicalPlan, filter: KeyFilter): PhysicalPlan | null {
  const sources = filter.keys.map(({ left }) => (left.kind === "column" ? sourceOf(plan, left.name) : null));
  const input = sources[0]?.input;
  if (input === undefined || !letsFilterPass(plan, input)) return null;
  const keys = sources.flatMap((source, index): Join["keys"] => {
    const { left, right } = filter.keys[index];
    return source?.input === input ? [{ left: { kind: "column", name: source.name, type: left.type }, right }] : [];
  });
  if (keys.length < sources.length) return null;
  const below = { ...filter, keys };
  const isCostly = (plan.operation.kind === "join" && plan.method !== "keyFilter") || plan.operation.kind === "sort";
  const filtered =
    pushKeyFilter(plan.inputs[input], below) ?? (isCostly ? withKeyFilter(plan.inputs[input], below) : null);
  if (!filtered) return null;
  return { ...plan, inputs: plan.inputs.with(input, filtered), estimatedRows: plan.estimatedRows * filter.share };
}
