import { type DataType, type Schema, typeName } from "../../table/types";
import { col, type Expr, MAX_EXPRESSION_DEPTH, operandsOf } from "../expr";
import { FUNCTIONS } from "../functions";
import { queryError } from "./errors";

/** Variables can reuse one expression many times, so short code can describe a huge tree. */
const MAX_EXPRESSION_PARTS = 100_000;

function checkSize(root: Expr): void {
  let parts = 0;
  const visit = (expr: Expr, depth: number): void => {
    if (depth > MAX_EXPRESSION_DEPTH || ++parts > MAX_EXPRESSION_PARTS) {
      const excess =
        depth > MAX_EXPRESSION_DEPTH ? `${MAX_EXPRESSION_DEPTH} deep` : `${MAX_EXPRESSION_PARTS} parts long`;
      throw queryError(`an expression is more than ${excess}; split it over several steps`);
    }
    for (const part of operandsOf(expr))
      visit(part, depth + (expr.kind === "when" ? Math.max(1, expr.branches.length) : 1));
  };
  visit(root, 1);
}

/** Zips the lists. A list of one item is repeated to the length of the others. */
function zip(lists: Expr[][]): Expr[][] {
  const lengths = new Set(lists.map((list) => list.length).filter((length) => length !== 1));
  if (lengths.size > 1) throw queryError(`cannot pair off lists of ${[...lengths].join(" and ")} columns`);
  const [count = 1] = lengths;
  return Array.from({ length: count }, (_, index) => lists.map((list) => list[list.length === 1 ? 0 : index]));
}

/** One expression for each column that `expr` stands for. `pl.all()` leaves out the `hidden` columns. */
export function expand(root: Expr, schema: Schema, hidden?: ReadonlySet<string>): Expr[] {
  const visit = (expr: Expr): Expr[] => {
    switch (expr.kind) {
      case "column":
      case "literal":
        return [expr];
      case "columns":
        return expr.names.map(col);
      case "all": {
        const excluded = new Set(expr.exclude);
        const isPicked = (type: DataType): boolean =>
          expr.types?.some((one) => one === type.kind || one === typeName(type)) ?? true;
        return schema
          .filter(({ name, type }) => !excluded.has(name) && !hidden?.has(name) && isPicked(type))
          .map(({ name }) => col(name));
      }
      case "alias":
      case "affix":
        return visit(expr.input).map((input) => ({ ...expr, input }));
      case "when":
        return zip(operandsOf(expr).map(visit)).map((parts) => ({
          kind: "when",
          branches: expr.branches.map((_, index) => ({ condition: parts[2 * index], value: parts[2 * index + 1] })),
          otherwise: parts[2 * expr.branches.length] ?? null,
        }));
      case "over": {
        const frame = { keys: expr.keys.flatMap(visit), orderBy: expr.orderBy?.flatMap(visit) };
        return visit(expr.input).map((input) => ({ ...expr, ...frame, input }));
      }
      case "call": {
        const { syntax, parameters } = FUNCTIONS[expr.fn];
        const gathers = syntax.form === "root" && parameters.some((one) => one.kind === "expression" && one.variadic);
        if (gathers) return [{ ...expr, args: expr.args.flatMap(visit) }];
        return zip(expr.args.map(visit)).map((args) => ({ ...expr, args }));
      }
    }
  };
  checkSize(root);
  return visit(root);
}

/** The name that Polars gives an expression's column: that of its leftmost part. */
export function outputName(expr: Expr): string {
  switch (expr.kind) {
    case "column":
    case "alias":
      return expr.name;
    case "affix":
      return expr.side === "prefix" ? expr.text + outputName(expr.input) : outputName(expr.input) + expr.text;
    case "when":
      return expr.branches.length === 0 ? "literal" : outputName(expr.branches[0].value);
    case "over":
      return outputName(expr.input);
    case "call":
      if (expr.fn === "pl.date" || expr.fn === "pl.time") return expr.fn.slice("pl.".length);
      return expr.args.length === 0 ? "len" : outputName(expr.args[0]);
    case "literal":
    case "columns":
    case "all":
      return "literal";
  }
}
