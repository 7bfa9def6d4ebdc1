import { call } from "../../plan/expr";
import { FUNCTION_NAMES, FUNCTIONS, type FunctionName } from "../../plan/functions";
import { fail, type Span, spanning } from "../python/errors";
import type { Term } from "../python/syntax";
import { asExpr, exprValue } from "./columns";
import type { Graph } from "./graph";
import { combineMoments, negateDuration } from "./moments";
import { constant, describe, type Entry, isText, listValue, type Value } from "./value";

type Binary = Term & { kind: "binary" };

/** Python turns `1 < x` into `x > 1`, which takes its name from `x`. */
const REFLECTED = new Map(Object.entries({ "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" }));

const TRAPS = new Map(
  Object.entries({
    and: "Python's and does not work on expressions. Use &, with each condition in brackets: (a > 1) & (b < 2).",
    or: "Python's or does not work on expressions. Use |, with each condition in brackets: (a > 1) | (b < 2).",
    not: "Python's not does not work on expressions. Use ~, with the condition in brackets: ~(a > 1).",
    in: "Python's in does not work on expressions. Use .is_in([...]), or .str.contains(...) for text.",
    "not in": "Python's not in does not work on expressions. Use ~ and .is_in([...]).",
    is: "Python's is does not work on expressions. Use .is_null(), or ==.",
    "is not": "Python's is not does not work on expressions. Use .is_not_null(), or !=.",
    "^": "Floe has no ^. For a power use **; for one or the other but not both, use !=.",
    "<>": "Write != for is not.",
  }),
);

function operatorNamed(form: "binary" | "unary", symbol: string): FunctionName | undefined {
  return FUNCTION_NAMES.find((name) => {
    const { syntax } = FUNCTIONS[name];
    return syntax.form === form && syntax.symbol === symbol;
  });
}

/** Refuses what Python would read otherwise than it looks, before the operands are read. */
export function checkOperator(term: Term & { kind: "binary" | "unary" }): void {
  const trap = TRAPS.get(term.operator);
  if (trap) fail(term.kind === "binary" ? term.at : term, trap);
  if (term.kind === "unary" || !REFLECTED.has(term.operator)) return;
  const isLogical = (side: Term): boolean => side.kind === "binary" && (side.operator === "&" || side.operator === "|");
  const isChained = term.left.kind === "binary" && REFLECTED.has(term.left.operator);
  const hidesCondition = isChained && term.left.kind === "binary" && isLogical(term.left.right);
  const startsWithValue = (side: Term): boolean =>
    side.kind === "binary" ? startsWithValue(side.left) : side.kind === "constant" || side.kind === "text";
  if (hidesCondition || (isLogical(term.right) && startsWithValue(term.right))) {
    fail(term, "Python works out & and | before comparisons. Put each comparison in brackets: (a > 1) & (b < 2).");
  }
  if (isChained) fail(term, "Comparisons cannot be chained. Use .is_between(low, high), or (low < a) & (a < high).");
}

function floorModulo(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b;
}

function arithmetic({ operator, at }: Binary, left: bigint | number, right: bigint | number): bigint | number | null {
  if (Number(right) === 0 && ["/", "//", "%"].includes(operator)) fail(at, "This divides by zero.");
  if (typeof left === "bigint" && typeof right === "bigint") {
    if (operator === "+") return left + right;
    if (operator === "-") return left - right;
    if (operator === "*") return left * right;
    if (operator === "%") return floorModulo(left, right);
    if (operator === "//") return (left - floorModulo(left, right)) / right;
    if (operator === "**" && right > 1024n) fail(at, "This number is too large.");
    if (operator === "**" && right >= 0n) return left ** right;
  }
  const [a, b] = [Number(left), Number(right)];
  const rest = a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b;
  const results = {
    "+": a + b,
    "-": a - b,
    "*": a * b,
    "/": a / b,
    "//": Math.round((a - rest) / b),
    "%": rest,
    "**": a ** b,
  };
  return new Map(Object.entries(results)).get(operator) ?? null;
}

function numberIn(value: Value): bigint | number | null {
  return value.kind === "constant" && (typeof value.value === "bigint" || typeof value.value === "number")
    ? value.value
    : null;
}

/** Later entries replace earlier ones of the same key, in the earlier one's place. */
export function dictValue(entries: Entry[], at: Span): Value & { kind: "dict" } {
  const identity = (key: Value): unknown =>
    key.kind === "constant" ? key.value : key.kind === "moment" ? JSON.stringify(key.literal) : key;
  const byKey = new Map(entries.map((entry) => [identity(entry[0]), entry]));
  return { kind: "dict", ...spanning(at), entries: [...byKey.values()] };
}

function combinePlain(graph: Graph, term: Binary, left: Value, right: Value): Value | null {
  const { operator } = term;
  const [a, b] = [numberIn(left), numberIn(right)];
  if (a !== null && b !== null) {
    const result = arithmetic(term, a, b);
    if (typeof result === "bigint" && !Number.isFinite(Number(result))) fail(term, "This number is too large.");
    return result === null ? null : constant(result, term);
  }
  if (operator === "+" && isText(left) && isText(right)) {
    graph.spend(left.value.length + right.value.length, term);
    return constant(left.value + right.value, term);
  }
  if (operator === "+" && left.kind === "list" && right.kind === "list") {
    graph.spend(left.items.length + right.items.length, term);
    return listValue([...left.items, ...right.items], term);
  }
  if (operator === "*" && typeof b === "bigint" && (left.kind === "list" || isText(left))) {
    const count = Math.max(Number(b), 0);
    graph.spend(count * (1 + (left.kind === "list" ? left.items : left.value).length), term);
    if (left.kind !== "list") return constant(left.value.repeat(count), term);
    return listValue(Array.from({ length: count }, () => left.items).flat(), term);
  }
  if (operator === "|" && left.kind === "dict") {
    if (right.kind === "dict") return dictValue([...left.entries, ...right.entries], term);
    if (right.kind === "byFile")
      return { ...right, shared: dictValue([...left.entries, ...right.shared], term).entries };
  }
  return combineMoments(operator, left, right, term);
}

export function combine(graph: Graph, term: Binary, left: Value, right: Value): Value {
  const { operator, at } = term;
  if (left.kind !== "expr" && right.kind !== "expr") {
    const hint = isText(left) || isText(right) ? ' For a column, write pl.col("name").' : "";
    return (
      combinePlain(graph, term, left, right) ??
      fail(at, `Floe cannot use ${operator} on ${describe(left)} and ${describe(right)}.${hint}`)
    );
  }
  const reflected = left.kind === "expr" ? undefined : REFLECTED.get(operator);
  const name = operatorNamed("binary", reflected ?? operator) ?? fail(at, `Floe has no operator ${operator}.`);
  const text = ["**", "&", "|"].includes(operator) ? "column" : "literal";
  for (const operand of [left, right]) if (operand.kind === "list") graph.spendOn(operand, term);
  const operands = [asExpr(left, text), asExpr(right, text)];
  return exprValue(call(name, reflected ? operands.reverse() : operands), term);
}

export function prefix(term: Term & { kind: "unary" }, operand: Value): Value {
  const { operator } = term;
  const number = numberIn(operand);
  if (operator === "+" && (number !== null || operand.kind === "expr")) return operand;
  if (operator === "-" && number !== null) return constant(-number, term);
  const negated = operator === "-" && operand.kind === "moment" ? negateDuration(operand, term) : null;
  if (negated) return negated;
  const name = operatorNamed("unary", operator);
  if (name && operand.kind === "expr") return exprValue(call(name, [operand.expr]), term);
  return fail(term, `Floe cannot use ${operator} on ${describe(operand)}.`);
}
