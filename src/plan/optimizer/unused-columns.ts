import { prune } from "./prune";
import type { Rule } from "./rule";

export const unusedColumns: Rule = {
  title: "Drop unused formulas",
  help: "A new column or summary that no later step uses is not worked out.",
  apply: (plan, context) => prune(plan, "formulas", context),
};
