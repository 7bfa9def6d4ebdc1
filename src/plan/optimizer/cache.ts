import { inWords, rewrite, type Rule, sharedPlans } from "./rule";

export const cache: Rule = {
  title: "Run shared inputs once",
  help: "A result that several steps read is worked out once and kept.",
  apply(root, { note }) {
    const shared = sharedPlans(root);
    return rewrite(root, (plan, original) => {
      if (!shared.has(original) || plan.operation.kind === "cache") return plan;
      note(() => `The result of ${inWords(plan)} has several readers, so it is worked out once and kept.`);
      return { operation: { kind: "cache" }, inputs: [plan], schema: plan.schema, origins: plan.origins };
    });
  },
};
