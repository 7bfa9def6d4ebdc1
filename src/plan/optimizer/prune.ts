import { namesOf, type Schema } from "../../table/types";
import { listed } from "../binder/errors";
import { columnsIn, expressionsOf, keptColumn, positionOf, sameSchema } from "../bound";
import type { NamedExpr, Operation, Plan } from "../plan";
import { inWords, readersFirst, rewrite, type RuleContext } from "./rule";

// Finds the columns that each node's readers need, and takes the others away. A node may keep more than is needed of it.

/** Both modes drop unused pass-through columns. `formulas` also drops computed ones, and `columns` scanned ones. */
export type Pruned = "formulas" | "columns";
type Names = ReadonlySet<string>;

/** The node's operation without the columns that it need not make. */
function trim({ operation, schema }: Plan, needed: Names, pruned: Pruned): Operation {
  const keep = (exprs: NamedExpr[]): NamedExpr[] =>
    exprs.filter(({ name, expr }) => needed.has(name) || (pruned === "columns" && expr.kind !== "column"));
  switch (operation.kind) {
    case "select":
    case "withColumns":
      return { ...operation, exprs: keep(operation.exprs) };
    case "aggregate":
      return { ...operation, aggregates: keep(operation.aggregates) };
    case "join":
      return { ...operation, outputs: operation.outputs.filter((_, index) => needed.has(schema[index].name)) };
    case "unpivot":
      return { ...operation, index: operation.index.filter((name) => needed.has(name)) };
    case "scan":
    case "table":
    case "filter":
    case "sort":
    case "slice":
    case "unique":
    case "reverse":
    case "rowIndex":
    case "explode":
    case "union":
    case "cache":
      return operation;
  }
}

/** The columns that a node needs from one input, including those that it passes on to its readers. */
function neededOf(operation: Operation, input: number, needed: Names): Iterable<string> {
  const used = (): string[] => [...columnsIn(expressionsOf(operation))];
  switch (operation.kind) {
    case "select":
    case "aggregate":
      return used();
    case "withColumns": {
      const made = new Set(operation.exprs.map(({ name }) => name));
      return [...used(), ...[...needed].filter((name) => !made.has(name))];
    }
    case "unique":
      return [...operation.subset, ...needed];
    case "rowIndex":
      return [...needed].filter((name) => name !== operation.name);
    case "unpivot":
      return [...operation.on, ...operation.index];
    case "join": {
      const side = input === 0 ? "left" : "right";
      const outputs = operation.outputs.filter((output) => output[side] !== null).map((output) => output[side] ?? "");
      return [...columnsIn(operation.keys.map((key) => key[side])), ...outputs];
    }
    case "explode":
      return [...operation.columns, ...needed];
    case "scan":
    case "table":
    case "filter":
    case "sort":
    case "slice":
    case "reverse":
    case "union":
    case "cache":
      return [...used(), ...needed];
  }
}

function picking(input: Plan, schema: Schema, reader: Plan): Plan {
  if (sameSchema(input.schema, schema)) return input;
  const operation: Operation = { kind: "select", exprs: schema.map(keptColumn), simple: true };
  return { operation, inputs: [input], schema, origins: reader.origins };
}

function pruneSource(plan: Plan, needed: Names, { note }: RuleContext): Plan {
  const { operation } = plan;
  const schema = plan.schema.filter(({ name }) => needed.has(name));
  if (schema.length === plan.schema.length) return plan;
  if (operation.kind === "scan") {
    const tested = columnsIn(expressionsOf(operation));
    const columns = operation.columns.filter(({ name }) => needed.has(name) || tested.has(name));
    note(() => `The scan converts ${columns.length} of its ${operation.table.schema.length} columns.`);
    return { ...plan, operation: { ...operation, columns }, schema };
  }
  // A table with no columns would forget how many rows it has.
  if (operation.kind !== "table" || schema.length === 0) return plan;
  note(() => `The table gives ${schema.length} of its ${plan.schema.length} columns.`);
  const columns = operation.columns.filter((_, index) => needed.has(plan.schema[index].name));
  return { ...plan, operation: { ...operation, columns }, schema };
}

/** Rebuilds a node's schema after its inputs may have lost columns. */
function rebuild(plan: Plan, operation: Operation, needed: Names, pruned: Pruned): Plan {
  const [input] = plan.inputs;
  const only = (test: (name: string, index: number) => boolean): Schema =>
    plan.schema.filter(({ name }, index) => test(name, index));
  switch (operation.kind) {
    case "select":
    case "aggregate": {
      const made = new Set(
        namesOf(operation.kind === "select" ? operation.exprs : [...operation.keys, ...operation.aggregates]),
      );
      return { ...plan, operation, schema: only((name) => made.has(name)) };
    }
    case "withColumns": {
      const made = new Set(namesOf(operation.exprs));
      const schema = plan.schema.flatMap((field) =>
        made.has(field.name) ? field : (input.schema[positionOf(input.schema, field.name)] ?? []),
      );
      return made.size === 0 ? input : { ...plan, operation, schema };
    }
    case "rowIndex":
      return pruned === "formulas" && !needed.has(operation.name)
        ? input
        : { ...plan, schema: [plan.schema[0], ...input.schema] };
    case "join":
      return { ...plan, operation, schema: only((name) => needed.has(name)) };
    case "unpivot":
      return {
        ...plan,
        operation,
        schema: only((name, index) => index >= plan.schema.length - 2 || operation.index.includes(name)),
      };
    case "union": {
      const schema = only((name) => needed.has(name));
      return { ...plan, inputs: plan.inputs.map((part) => picking(part, schema, plan)), schema };
    }
    case "sort":
    case "cache": {
      // These hold all their rows, so spare columns are dropped before them.
      const used = new Set(neededOf(operation, 0, needed));
      const kept = input.schema.filter(({ name }) => used.has(name));
      const narrow = pruned === "formulas" ? input : picking(input, kept, plan);
      return { ...plan, inputs: [narrow], schema: narrow.schema };
    }
    case "explode":
      return { ...plan, schema: input.schema.map(({ name }) => plan.schema[positionOf(plan.schema, name)]) };
    case "scan":
    case "table":
    case "filter":
    case "slice":
    case "unique":
    case "reverse":
      return { ...plan, schema: input.schema };
  }
}

function madeBy(operation: Operation): string[] {
  if (operation.kind === "rowIndex") return [operation.name];
  const exprs = operation.kind === "aggregate" ? operation.aggregates : "exprs" in operation ? operation.exprs : [];
  return exprs.filter(({ expr }) => expr.kind !== "column").map(({ name }) => name);
}

export function prune(root: Plan, pruned: Pruned, context: RuleContext): Plan {
  const needs = new Map<Plan, Set<string>>([[root, new Set(namesOf(root.schema))]]);
  const operations = new Map<Plan, Operation>();
  for (const plan of readersFirst(root)) {
    const needed = needs.get(plan) ?? new Set();
    const operation = trim(plan, needed, pruned);
    operations.set(plan, operation);
    plan.inputs.forEach((input, index) => {
      const names = needs.get(input) ?? new Set();
      for (const name of neededOf(operation, index, needed)) names.add(name);
      needs.set(input, names);
    });
  }
  return rewrite(root, (plan, original) => {
    const needed = needs.get(original) ?? new Set();
    if (plan.inputs.length === 0) return pruned === "columns" ? pruneSource(plan, needed, context) : plan;
    const rebuilt = rebuild(plan, operations.get(original) ?? plan.operation, needed, pruned);
    const kept = new Set(rebuilt === plan.inputs[0] ? [] : madeBy(rebuilt.operation));
    const dropped = madeBy(plan.operation).filter((name) => !kept.has(name));
    if (dropped.length > 0 && pruned === "formulas")
      context.note(() => `Nothing uses ${listed(dropped)}, so it is not worked out.`);
    else if (pruned === "columns" && rebuilt.schema.length < plan.schema.length) {
      context.note(() => `Only ${rebuilt.schema.length} of ${plan.schema.length} columns go through ${inWords(plan)}.`);
    }
    return rebuilt;
  });
}
