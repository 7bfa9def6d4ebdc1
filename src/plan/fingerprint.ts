import { memoized } from "./memoized";
import type { Operation, Plan } from "./plan";

/** JSON that tells apart the values JSON loses: big integers, NaN, the infinities and -0. */
export function exactJson(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => {
    if (Object.is(value, -0)) return { number: "-0" };
    const isLost = typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
    return isLost ? { number: String(value) } : value;
  });
}

const MULTIPLIERS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d];

export function digest(text: string): string {
  const lanes = MULTIPLIERS.map((multiplier) => {
    let hash = multiplier;
    for (let i = 0; i < text.length; i++) {
      hash = Math.imul(hash ^ text.charCodeAt(i), multiplier);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(36);
  });
  return lanes.join("-");
}

/** Plans of files with equal columns share their operation and schema objects, so each is hashed only once. */
const partName = memoized((part: object) => digest(exactJson(part)));

function operationName(operation: Operation): string {
  if (operation.kind !== "scan") return partName(operation);
  const { table, paths, columns, predicate, limit } = operation;
  return JSON.stringify([table.key, paths, partName(columns), predicate && partName(predicate), limit]);
}

/** A short name that is equal for plans that do the same to the same data, whichever steps they came from. */
export const fingerprint = memoized((plan: Plan): string =>
  digest([operationName(plan.operation), partName(plan.schema), ...plan.inputs.map(fingerprint)].join()),
);
