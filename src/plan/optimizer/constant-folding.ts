import {
  allOf,
  childrenOf,
  conjunctsOf,
  constant,
  expressionsOf,
  mapChildren,
  mapExpressions,
  needsOtherRows,
} from "../bound";
import { boundLabel } from "../explain/unbind";
import type { BoundExpr } from "../plan";
import { rewrite, type Rule } from "./rule";

const ONE_ROW = { schema: [], batches: [{ length: 1, columns: [] }] };

function isFoldable(expr: BoundExpr): boolean {
  const isRowWise = expr.kind === "when" || (expr.kind === "call" && !needsOtherRows(expr));
  return isRowWise && childrenOf(expr).every(({ kind }) => kind === "literal");
}

export const constantFolding: Rule = {
  title: "Work out constants",
  help: "A part of a formula that reads no column is worked out once, before the run.",
  apply(root, { evaluate, note }) {
    const known = new Map<BoundExpr, BoundExpr>();
    const valueOf = (expr: BoundExpr): BoundExpr => {
      if (evaluate === undefined || !isFoldable(expr)) return expr;
      try {
        const folded = constant(expr.type, evaluate(expr, ONE_ROW)[0]);
        note(() => `${boundLabel(expr)} is always ${boundLabel(folded)}.`);
        return folded;
      } catch {
        // Leave it unfolded. The run reports the error on the right step, if any row reaches it.
        return expr;
      }
    };
    const fold = (expr: BoundExpr): BoundExpr => {
      const folded = known.get(expr) ?? valueOf(mapChildren(expr, fold));
      known.set(expr, folded);
      return folded;
    };
    return rewrite(root, (plan) => {
      const changes = expressionsOf(plan.operation).some((expr) => fold(expr) !== expr);
      const operation = changes ? mapExpressions(plan.operation, fold) : plan.operation;
      if (operation.kind === "filter") {
        const all = conjunctsOf(operation.predicate);
        const open = all.filter((condition) => condition.kind !== "literal" || condition.value !== true);
        if (open.length < all.length) {
          note(() => "A condition that is always true is left out.");
          const filter = { ...plan, operation: { ...operation, predicate: allOf(open) } };
          return open.length > 0 ? filter : plan.inputs[0];
        }
      }
      return changes ? { ...plan, operation } : plan;
    });
  },
};
