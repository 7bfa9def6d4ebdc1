import type { Expr } from "../plan/expr";
import type { Step } from "../plan/step";

export function operandsOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "column":
    case "columns":
    case "all":
    case "literal":
      return [];
    case "alias":
    case "affix":
      return [expr.input];
    case "when": {
      const operands = expr.branches.flatMap(({ condition, value }) => [condition, value]);
      return expr.otherwise ? [...operands, expr.otherwise] : operands;
    }
    case "over":
      return [expr.input, ...expr.keys, ...(expr.orderBy ?? [])];
    case "call":
      return expr.args;
  }
}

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
    default:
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
    default:
      return expr;
  }
}
