import { outputName } from "../binder/expand";
import { alias, call, col, type Expr, lit } from "../expr";
import { exprLabel } from "../labels";
import { toLiteral } from "../literal";
import type { BoundExpr, NamedExpr } from "../plan";

/** A bound expression as it would be written, without the casts that binding added. */
export function unbind(expr: BoundExpr): Expr {
  switch (expr.kind) {
    case "column":
      return col(expr.name);
    case "literal":
      return lit(toLiteral(expr.value, expr.type));
    case "call":
      return expr.options.implicit ? unbind(expr.args[0]) : call(expr.fn, expr.args.map(unbind), expr.options);
    case "when":
      return {
        kind: "when",
        branches: [{ condition: unbind(expr.condition), value: unbind(expr.value) }],
        otherwise: unbind(expr.otherwise),
      };
    case "over":
      return {
        kind: "over",
        input: unbind(expr.input),
        keys: expr.keys.map(unbind),
        orderBy: expr.orderBy.map((key) => unbind(key.expr)),
      };
  }
}

export function unbindNamed({ name, expr }: NamedExpr): Expr {
  const written = unbind(expr);
  return outputName(written) === name ? written : alias(written, name);
}

export function boundLabel(expr: BoundExpr): string {
  return exprLabel(unbind(expr));
}
