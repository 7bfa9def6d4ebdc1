import { prune } from "./prune";
import type { Rule } from "./rule";

export const projectionPushdown: Rule = {
  title: "Read only the needed columns",
  help: "Columns that no later step uses are not converted from the files, nor carried along.",
  apply: (plan, context) => prune(plan, "columns", context),
};
