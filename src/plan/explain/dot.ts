import type { Plan } from "../plan";
import { planLabel } from "./label";

/** Graphviz cannot read a longer quoted string, nor lay out a much wider box. */
const MAX_LINE = 2000;

function dotString(label: string): string {
  const lines = label.split("\n").map((line) => {
    const characters = Array.from(line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line, (character) =>
      character < " " || /\p{Cs}/u.test(character) ? "\ufffd" : character,
    );
    // Graphviz reads `&amp;` and its like in any label.
    return characters
      .join("")
      .replaceAll(/[\\"]/g, "\\$&")
      .replaceAll(/&(?=#?\w+;)/g, "&amp;");
  });
  return `"${lines.join("\\n")}"`;
}

/** The graph as `show_graph(raw_output=True)` gives it. Several plans, one a file, go under one sink. */
export function toDot(plans: Plan[], perFile = plans.length !== 1): string {
  const lines = ["digraph polars_query {", '  rankdir="BT"', '  node [fontname="Monospace", shape="box"]'];
  const names = new Map<Plan, string>();
  let count = perFile ? 1 : 0;
  const visit = (plan: Plan, reader: string | null): void => {
    const known = names.get(plan);
    const name = known ?? `p${++count}`;
    if (reader !== null) lines.push(`  ${name} -> ${reader}`);
    if (known !== undefined) return;
    names.set(plan, name);
    for (const input of plan.inputs) visit(input, name);
    lines.push(`  ${name}[label=${dotString(planLabel(plan))}]`);
  };
  for (const plan of plans) visit(plan, perFile ? "p1" : null);
  if (perFile) lines.push('  p1[label="SINK MULTIPLE"]');
  return [...lines, "}"].join("\n");
}
