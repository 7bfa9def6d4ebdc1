import { someExpr } from "../bound";
import type { BoundCall, BoundExpr } from "../plan";

function callMayFail({ fn, type, args, options }: BoundCall): boolean {
  switch (fn) {
    case "add":
    case "subtract":
    case "multiply":
    case "divide":
    case "floorDivide":
    case "power":
    case "pow":
    case "negate":
    case "abs":
    case "pl.sum_horizontal":
      return type.kind !== "Float64" && type.kind !== "String";
    case "cast": {
      const from = args[0].type;
      const alwaysFits =
        type.kind === "String" || type.kind === "Boolean" || (type.kind === "Float64" && from.kind !== "String");
      return (
        options.strict === true &&
        !alwaysFits &&
        from.kind !== "Boolean" &&
        from.kind !== "Date" &&
        from.kind !== "Null"
      );
    }
    case "str.to_date":
    case "str.to_datetime":
      return options.strict === true;
    case "pl.date":
      return true;
    // A pattern or length that is a constant is wrong for every row or for none.
    case "str.contains":
    case "str.replace":
    case "str.replace_all":
    case "str.extract":
    case "str.slice":
    case "str.zfill":
      return args.slice(1).some(({ kind }) => kind !== "literal");
    default:
      return false;
  }
}

/** Whether some row's values could make it raise an error. */
export function mayFail(expr: BoundExpr): boolean {
  return someExpr(expr, (part) => part.kind === "call" && callMayFail(part));
}
