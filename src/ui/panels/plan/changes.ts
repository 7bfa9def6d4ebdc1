import { planLabel } from "../../../plan/explain";
import type { Firing, RuleName } from "../../../plan/optimizer/optimize";
import { readersFirst } from "../../../plan/optimizer/rule";
import type { Operation, Plan } from "../../../plan/plan";
import { fullText, identityOf, notesOf, widthInWords } from "./describe";
import type { Change } from "./graph";

/** A node that these rules move keeps its text, so a change is recognized by its input. */
const MOVED_BY: Partial<Record<RuleName, Operation["kind"]>> = { predicatePushdown: "filter", slicePushdown: "slice" };

interface Look {
  plan: Plan;
  identity: string;
  lines: string[];
  text: string;
  footing: string;
}

function looksOf(root: Plan, moving: Operation["kind"] | undefined): Look[] {
  return readersFirst(root).map((plan) => {
    const identity = identityOf(plan);
    const lines = [...planLabel(plan).split("\n"), ...notesOf(plan), widthInWords(plan)];
    let below = plan;
    while (below.operation.kind === moving) below = below.inputs[0];
    const text = JSON.stringify([identity, lines, fullText(plan)]);
    return { plan, identity, lines, text, footing: text + identityOf(below) };
  });
}

type Words = Record<"alone" | "moved" | "changed", Change["word"]>;

function differences(own: Look[], other: Look[], words: Words): Map<Plan, Change> {
  const texts = new Set(other.map(({ text }) => text));
  const footings = new Set(other.map(({ footing }) => footing));
  const linesOf = new Map<string, Set<string>>();
  for (const { identity, lines } of other) {
    const known = linesOf.get(identity) ?? new Set();
    for (const line of lines) known.add(line);
    linesOf.set(identity, known);
  }
  const changes = new Map<Plan, Change>();
  for (const { plan, identity, lines, text, footing } of own) {
    if (footings.has(footing)) continue;
    const theirs = linesOf.get(identity);
    const word = texts.has(text) ? words.moved : theirs ? words.changed : words.alone;
    changes.set(plan, { word, lines: new Set(theirs ? lines.filter((line) => !theirs.has(line)) : []) });
  }
  return changes;
}

/** The nodes that a rule touched, in the plan before it and in the plan after it. */
export function changesOf({ rule, before, after }: Firing): Record<"before" | "after", Map<Plan, Change>> {
  const [was, is] = [before, after].map((root) => looksOf(root, MOVED_BY[rule]));
  return {
    before: differences(was, is, { alone: "removed", moved: "moves", changed: "changes" }),
    after: differences(is, was, { alone: "added", moved: "moved", changed: "changed" }),
  };
}
