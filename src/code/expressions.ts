import type { Expr } from "../plan/expr";
import type { Step } from "../plan/step";

export function stepExpressions(step: Step): Expr[] {
  switch (step.kind) {
    case "filter":
      return step.predicate ? [step.predicate] : [];
    case "fillNull":
      return step.value ? [step.value] : [];
    case "select":
    case "withColumns":
      return step.exprs;
    case "sort":
    case "topK":
      return step.keys.map(({ expr }) => expr);
    case "groupBy":
      return [...step.keys, ...step.aggregates];
    case "join":
      return step.keys.flatMap(({ left, right }) => [left, right]);
    case "scan":
    case "table":
    case "dropNulls":
    case "unique":
    case "limit":
    case "tail":
    case "slice":
    case "reverse":
    case "drop":
    case "rename":
    case "cast":
    case "rowIndex":
    case "summarize":
    case "pivot":
    case "unpivot":
    case "explode":
    case "concat":
      return [];
  }
}

export function mapOperands(expr: Expr, change: (operand: Expr) => Expr): Expr {
  switch (expr.kind) {
    case "alias":
    case "affix":
      return { ...expr, input: change(expr.input) };
    case "when": {
      const branches = expr.branches.map(({ condition, value }) => ({
        condition: change(condition),
        value: change(value),
      }));
      return { kind: "when", branches, otherwise: expr.otherwise && change(expr.otherwise) };
    }
    case "over":
      return { ...expr, input: change(expr.input), keys: expr.keys.map(change), orderBy: expr.orderBy?.map(change) };
    case "call":
      return { ...expr, args: expr.args.map(change) };
    case "column":
    case "columns":
    case "all":
    case "literal":
      return expr;
  }
}
