import { fingerprint } from "../fingerprint";
import type { Plan } from "../plan";
import { inWords, readersFirst, rewrite, type Rule, sharedPlans, withOrigins } from "./rule";

/** Bigger files stream to each reader, as holding all their rows would cost more than reading them again. */
const MAX_HELD_BYTES = 16 * 2 ** 20;

function isSmallScan({ operation }: Plan): boolean {
  return operation.kind === "scan" && (operation.table.bytes ?? Infinity) <= MAX_HELD_BYTES;
}

/** Makes one node of small scans that give the same rows. */
function joinEqualScans(root: Plan): Plan {
  const scans = readersFirst(root).filter(isSmallScan);
  if (scans.length < 2) return root;
  const joined = new Map<string, Plan>();
  for (const scan of scans)
    joined.set(fingerprint(scan), withOrigins(joined.get(fingerprint(scan)) ?? scan, scan.origins));
  return rewrite(root, (plan) => (isSmallScan(plan) ? (joined.get(fingerprint(plan)) ?? plan) : plan));
}

export const cache: Rule = {
  title: "Run shared inputs once",
  help: "A result that several steps read is worked out once and kept. Big files are read again instead.",
  apply(written, { note }) {
    const root = joinEqualScans(written);
    const shared = sharedPlans(root);
    return rewrite(root, (plan, original) => {
      if (!shared.has(original) || plan.operation.kind === "cache") return plan;
      note(() => `The result of ${inWords(plan)} has several readers, so it is worked out once and kept.`);
      return { operation: { kind: "cache" }, inputs: [plan], schema: plan.schema, origins: plan.origins };
    });
  },
};
