import { expressionsOf, isRowWise } from "../bound";
import { memoized } from "../memoized";
import type { Plan } from "../plan";
import { inWords, mapInputs, rowsInWords, type Rule, sharedPlans, withOrigins } from "./rule";

/** A slice from the start, and the steps that asked for it. */
interface Wanted {
  offset: number;
  length: number;
  origins: string[];
}

function sliced(input: Plan, { offset, length, origins }: Wanted): Plan {
  return { operation: { kind: "slice", offset, length }, inputs: [input], schema: input.schema, origins };
}

export const slicePushdown: Rule = {
  title: "Stop early",
  help: "When only the first rows are wanted, the steps before make only those, and the scan stops once it has them.",
  apply(root, { note }) {
    const shared = sharedPlans(root);
    const visit = memoized((plan: Plan): Plan => {
      const { operation, inputs, origins } = plan;
      if (operation.kind !== "slice" || operation.offset < 0 || operation.length === null)
        return mapInputs(plan, visit);
      return push(inputs[0], { offset: operation.offset, length: operation.length, origins });
    });

    function push(plan: Plan, wanted: Wanted): Plan {
      const { operation, inputs } = plan;
      const end = wanted.offset + wanted.length;
      if (shared.has(plan)) return sliced(visit(plan), wanted);
      if (operation.kind === "scan" && operation.predicate === null) {
        note(() => `The scan stops after ${rowsInWords(end)}.`);
        const limit = Math.min(end, operation.limit ?? end);
        const scan = withOrigins({ ...plan, operation: { ...operation, limit } }, wanted.origins);
        return wanted.offset === 0 ? scan : sliced(scan, wanted);
      }
      if (operation.kind === "slice" && operation.offset >= 0) {
        note(() => "Two slices in a row become one.");
        const length = Math.max(0, Math.min(wanted.length, (operation.length ?? Infinity) - wanted.offset));
        return push(inputs[0], {
          offset: operation.offset + wanted.offset,
          length,
          origins: [...wanted.origins, ...plan.origins],
        });
      }
      if (operation.kind === "union") {
        note(() => `No input of the union needs to give more than ${rowsInWords(end)}.`);
        return sliced(
          { ...plan, inputs: inputs.map((input) => push(input, { ...wanted, offset: 0, length: end })) },
          wanted,
        );
      }
      const isProjection = operation.kind === "select" || operation.kind === "withColumns";
      if (operation.kind === "rowIndex" || (isProjection && expressionsOf(operation).every(isRowWise))) {
        note(() => `The slice moves before ${inWords(plan)}.`);
        const moved =
          operation.kind === "rowIndex" ? { ...operation, offset: operation.offset + wanted.offset } : operation;
        return { ...plan, operation: moved, inputs: [push(inputs[0], wanted)] };
      }
      return sliced(visit(plan), wanted);
    }

    return visit(root);
  },
};
