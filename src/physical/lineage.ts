import type { NamedExpr, Plan } from "../plan/plan";

/** A column of one of a node's inputs. */
export interface Source {
  input: number;
  name: string;
}

function copiedBy(exprs: NamedExpr[], name: string): Source | null {
  const expr = exprs.find((made) => made.name === name)?.expr;
  if (expr === undefined) return { input: 0, name };
  return expr.kind === "column" ? { input: 0, name: expr.name } : null;
}

/** The column whose values a node's column repeats. Null if the node makes it. */
export function sourceOf({ operation, schema }: Plan, name: string): Source | null {
  switch (operation.kind) {
    case "select":
    case "withColumns":
      return copiedBy(operation.exprs, name);
    case "aggregate":
      return operation.keys.some((key) => key.name === name) ? copiedBy(operation.keys, name) : null;
    case "join": {
      const { left, right } = operation.outputs[schema.findIndex((field) => field.name === name)];
      if (right === null) return left === null ? null : { input: 0, name: left };
      return left === null ? { input: 1, name: right } : null;
    }
    case "rowIndex":
      return name === operation.name ? null : { input: 0, name };
    case "filter":
    case "sort":
    case "slice":
    case "unique":
    case "reverse":
    case "cache":
      return { input: 0, name };
    case "scan":
    case "table":
    case "unpivot":
    case "explode":
    case "union":
      return null;
  }
}
