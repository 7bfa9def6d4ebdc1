import { partitionKeysOf } from "../exec/exchange/partition-keys";
import { executionOf } from "../exec/operators";
import { isRowWise } from "../plan/bound";
import { type Operator, operatorOf, type Plan } from "../plan/plan";
import type { Estimator } from "./estimate";
import type { Method, PhysicalPlan } from "./plan";

function methodOf(operator: Operator): Method {
  const { operation } = operator;
  const { kind } = operation;
  if (kind === "scan") return "scan";
  if (kind === "union" || kind === "cache" || kind === "slice" || kind === "rowIndex") return "coordinate";
  const execution = executionOf(operator);
  if (execution !== "blocking") return execution;
  if (kind === "sort")
    return operation.keys.length > 0 && operation.keys.every(({ expr }) => isRowWise(expr)) ? "range" : "single";
  return partitionKeysOf(operator) ? "hash" : "single";
}

/** A node with the usual method for its operation. */
export function physicalNode(
  plan: Plan & Pick<PhysicalPlan, "inputs">,
  estimator: Estimator,
  more: Partial<PhysicalPlan> = {},
): PhysicalPlan {
  const { operation, inputs, schema, origins } = plan;
  return {
    operation,
    inputs,
    schema,
    origins,
    method: methodOf(operatorOf(plan)),
    estimatedRows: estimator.rows(operation, inputs),
    keepsOrder: true,
    logical: null,
    isSwapped: false,
    ...more,
  };
}
