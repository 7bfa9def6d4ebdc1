import { parseProgram } from "../../../src/code/parse";
import { hasTimeOfDay } from "../../../src/code/vocabulary";
import type { ColumnChoice } from "../../../src/formats/csv/options";
import type { ScanOptions } from "../../../src/formats/options";
import type { Query } from "../../../src/plan/query";

export function parsed(code: string): Query {
  const result = parseProgram(code);
  if (!result.ok) throw new Error(`${result.error.line}:${result.error.column} ${result.error.message}\n${code}`);
  return result.query;
}

function sortedJson(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** Choices for columns are a set; a date format implies a type; one for a name that is merged away has no effect. */
function plainOptions(options: ScanOptions): ScanOptions {
  const columns = (options.columns ?? [])
    .filter(({ name }) => !options.merges?.some(({ from }) => from === name))
    .map((choice): ColumnChoice => {
      if (choice.dateFormat === undefined) return choice;
      return { ...choice, type: choice.type ?? (hasTimeOfDay(choice.dateFormat) ? "Datetime" : "Date") };
    });
  return { ...options, columns: columns.toSorted((a, b) => (a.name < b.name ? -1 : 1)) };
}

/** A query without its ids or the order of its nodes: each node, with all that feeds it and how many read it. */
export function shapeOf({ nodes, output }: Query) {
  const describe = (id: string | null): string => {
    const node = nodes.find((other) => other.id === id);
    if (!node) return "unwired";
    const { step } = node;
    const own = step.kind === "scan" ? { ...step, options: plainOptions(step.options) } : step;
    const readers = nodes.flatMap(({ inputs }) => inputs).filter((input) => input === id).length;
    return `${sortedJson(own)}${node.disabled ? " off" : ""} read by ${readers} (${node.inputs.map(describe).join(", ")})`;
  };
  return { output: describe(output), nodes: nodes.map(({ id }) => describe(id)).sort() };
}
