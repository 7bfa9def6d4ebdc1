import { rewrite, rowsInWords, type Rule, sharedPlans, withOrigins } from "./rule";

export const topK: Rule = {
  title: "Keep only the top rows",
  help: "A sort of which only the first rows are wanted keeps the best so far, and never orders the rest.",
  apply(root, { note }) {
    const shared = sharedPlans(root);
    return rewrite(root, (plan, original) => {
      const { operation } = plan;
      if (operation.kind !== "slice" || operation.offset < 0 || operation.length === null) return plan;
      const [input] = plan.inputs;
      if (input.operation.kind !== "sort" || shared.has(original.inputs[0])) return plan;
      const limit = Math.min(operation.offset + operation.length, input.operation.limit ?? Infinity);
      note(() => `The sort keeps only the best ${rowsInWords(limit)} as it goes, and never orders the rest.`);
      const top = withOrigins({ ...input, operation: { ...input.operation, limit } }, plan.origins);
      return operation.offset === 0 ? top : { ...plan, inputs: [top] };
    });
  },
};
