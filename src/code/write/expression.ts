import type { Call, Expr, Literal, OptionValue } from "../../plan/expr";
import { FUNCTIONS } from "../../plan/functions";
import type { ExpressionParameter, OptionParameter } from "../../plan/functions/definition";
import { dataTypeOption } from "../../plan/functions/signatures";
import { typeName } from "../../table/types";
import {
  apply,
  chain,
  type Code,
  dict,
  invoke,
  joined,
  keyword,
  list,
  operation,
  parenthesize,
} from "../python/layout";
import { columnName, pythonBoolean, pythonValue, quote, typeCode } from "./literals";
import { isKeywordName } from "./names";

const COMPARISON = 1;
const UNARY = 6;
const POWER = 7;
const ATOM = 8;
const PRECEDENCE = new Map(
  Object.entries({ "|": 2, "&": 3, "+": 4, "-": 4, "*": 5, "/": 5, "//": 5, "%": 5, "**": POWER }),
);

function precedenceOf(expr: Expr): number {
  if (expr.kind !== "call") return ATOM;
  const { syntax } = FUNCTIONS[expr.fn];
  if (syntax.form === "binary") return PRECEDENCE.get(syntax.symbol) ?? COMPARISON;
  return syntax.form === "unary" ? UNARY : ATOM;
}

function operand(expr: Expr, least: number): Code {
  return precedenceOf(expr) < least ? parenthesize(writeExpr(expr)) : writeExpr(expr);
}

function method(receiver: Expr, path: string, args: Code[]): Code {
  return chain(operand(receiver, ATOM), apply(`.${path}`, args));
}

/** An argument, without `pl.lit` where Polars would read the bare value the same way. */
export function writeArgument(expr: Expr, text: ExpressionParameter["text"]): Code {
  const isBare =
    expr.kind === "literal" && expr.literal.type !== "List" && (expr.literal.type !== "String" || text === "literal");
  return isBare ? pythonValue(expr.literal) : writeExpr(expr);
}

/** One of a list of columns, where a bare string is a column. */
export function writeColumn(expr: Expr): Code {
  return expr.kind === "column" ? columnName(expr.name) : writeExpr(expr);
}

export function writeColumns(exprs: Expr[]): Code {
  return exprs.length === 1 ? writeColumn(exprs[0]) : list(exprs.map(writeColumn));
}

/** The aliases at the end of a list become keywords, which Python allows only there. */
export function writeNamed(exprs: Expr[]): Code[] {
  const names = new Set<string>();
  const firstKeyword =
    exprs.findLastIndex((expr) => {
      const fits = expr.kind === "alias" && isKeywordName(expr.name) && !names.has(expr.name);
      if (fits) names.add(expr.name);
      return !fits;
    }) + 1;
  return exprs.map((expr, index) =>
    index >= firstKeyword && expr.kind === "alias" ? keyword(expr.name, writeExpr(expr.input)) : writeColumn(expr),
  );
}

function writeBinary([left, right]: Expr[], symbol: string, precedence: number): Code {
  const isArithmetic = precedence > 3;
  const isNumber = (expr: Expr): boolean =>
    expr.kind === "literal" && (expr.literal.type === "Int64" || expr.literal.type === "Float64");
  const bareLeft = isArithmetic && precedence !== POWER && isNumber(left) && right.kind !== "literal";
  const bareRight =
    right.kind === "literal" &&
    (precedence === COMPARISON
      ? right.literal.type !== "Null"
      : isArithmetic && (precedence !== POWER || isNumber(right)));
  // Mixed & and | are bracketed for the reader, though Python does not need it.
  const least = precedence === 2 && precedenceOf(left) === 3 ? ATOM : precedence;
  const leftCode = bareLeft
    ? writeArgument(left, "literal")
    : operand(left, precedence === POWER || precedence === COMPARISON ? precedence + 1 : least);
  const rightCode = bareRight
    ? writeArgument(right, "literal")
    : operand(right, precedence === POWER ? UNARY : precedence === 2 ? 4 : precedence + 1);
  // `a == b & c` is right in Python and looks like its best-known trap.
  const guard = (expr: Expr, code: Code): Code =>
    precedence === COMPARISON && [2, 3].includes(precedenceOf(expr)) ? parenthesize(code) : code;
  return operation(guard(left, leftCode), symbol, guard(right, rightCode), precedenceOf(left) === precedence);
}

function writeOption({ kind }: OptionParameter, value: OptionValue): Code {
  if (value === null) return "None";
  if (Array.isArray(value)) return list(value.map(pythonValue));
  if (typeof value !== "string") return typeof value === "boolean" ? pythonBoolean(value) : String(value);
  const type = kind === "dataType" ? dataTypeOption(value) : undefined;
  return type ? typeCode(typeName(type)) : quote(value);
}

function isDefault(expr: Expr, fallback: Literal | undefined): boolean {
  return fallback !== undefined && expr.kind === "literal" && pythonValue(expr.literal) === pythonValue(fallback);
}

/** `args` are the call's own, without its receiver. */
export function writeArguments({ fn, options }: Call, args: Expr[]): Code[] {
  const written: Code[] = [];
  const waiting = [...args];
  let byPosition = true;
  for (const [index, parameter] of FUNCTIONS[fn].parameters.entries()) {
    let code: Code | undefined;
    if (parameter.kind === "expression" && parameter.variadic) {
      const isName = (expr: Expr): boolean => expr.kind === "column" && parameter.text === "column";
      for (const expr of waiting) written.push(isName(expr) ? writeColumn(expr) : writeArgument(expr, parameter.text));
    } else if (parameter.kind === "expression") {
      const expr = waiting.shift();
      if (expr && !isDefault(expr, parameter.default)) code = writeArgument(expr, parameter.text);
    } else if (parameter.kind !== "fixed" && Object.hasOwn(options, parameter.name)) {
      code = writeOption(parameter, options[parameter.name]);
    }
    const readsWell =
      parameter.kind === "expression" ||
      (parameter.kind !== "fixed" && (parameter.default === undefined || index === 0));
    byPosition &&= code !== undefined && !parameter.keywordOnly && readsWell;
    if (code !== undefined) written.push(byPosition ? code : keyword(parameter.name, code));
  }
  return written;
}

/** `replace({old: new})`, where a Python dict can hold the pairs. */
function asMapping({ options: { old, new: fresh } }: Call): Code[] | null {
  if (!Array.isArray(old) || !Array.isArray(fresh) || old.length !== fresh.length || old.length === 0) return null;
  const keys = old.map(pythonValue);
  const types = new Set(old.map(({ type }) => type).filter((type) => type !== "Null"));
  if (new Set(keys).size < keys.length || types.size > 1 || types.has("Float64") || types.has("List")) return null;
  return [dict(keys.map((key, index) => `${key}: ${pythonValue(fresh[index])}`))];
}

function writeCall(expr: Call): Code {
  const { syntax } = FUNCTIONS[expr.fn];
  const [receiver, ...rest] = expr.args;
  switch (syntax.form) {
    case "binary":
      return writeBinary(expr.args, syntax.symbol, precedenceOf(expr));
    case "unary":
      return joined(syntax.symbol, operand(receiver, UNARY));
    case "root":
      return apply(`pl.${syntax.path}`, writeArguments(expr, expr.args));
    case "method": {
      const args = (expr.fn === "replace" && asMapping(expr)) || writeArguments(expr, rest);
      // Polars takes a bare None there for no value at all.
      const fillsWithNull = expr.fn === "fill_null" && isDefault(rest[0], { type: "Null" }) && !expr.options.strategy;
      return method(receiver, syntax.path, fillsWithNull ? ["pl.lit(None)", ...args] : args);
    }
  }
}

export function writeExpr(expr: Expr): Code {
  switch (expr.kind) {
    case "column":
      return `pl.col(${columnName(expr.name)})`;
    case "columns": {
      const names = expr.names.map(columnName);
      return apply("pl.col", names.length > 1 ? names : [list(names)]);
    }
    case "all": {
      const excluded = expr.exclude.map(columnName);
      if (!expr.types) return excluded.length > 0 ? apply("pl.exclude", excluded) : "pl.all()";
      const typed = apply("pl.col", expr.types.length > 0 ? expr.types.map(typeCode) : ["[]"]);
      return excluded.length > 0 ? chain(typed, apply(".exclude", excluded)) : typed;
    }
    case "literal":
      return `pl.lit(${pythonValue(expr.literal)})`;
    case "alias":
      return method(expr.input, "alias", [quote(expr.name)]);
    case "affix":
      return method(expr.input, `name.${expr.side}`, [quote(expr.text)]);
    case "when": {
      const [first = "pl.lit(None)", ...links] = expr.branches.flatMap(({ condition, value }, index) => [
        invoke(index === 0 ? "pl.when" : ".when", writeExpr(condition)),
        invoke(".then", writeArgument(value, "column")),
      ]);
      if (links.length === 0) return expr.otherwise ? writeExpr(expr.otherwise) : first;
      return chain(
        first,
        ...links,
        ...(expr.otherwise ? [invoke(".otherwise", writeArgument(expr.otherwise, "column"))] : []),
      );
    }
    case "over":
      return method(expr.input, "over", [
        ...expr.keys.map(writeColumn),
        ...(expr.orderBy?.length ? [keyword("order_by", writeColumns(expr.orderBy))] : []),
        ...(expr.descending ? ["descending=True"] : []),
        ...(expr.nullsLast ? ["nulls_last=True"] : []),
      ]);
    case "call":
      return writeCall(expr);
  }
}
