import { call, type Expr, type Literal, type OptionValue } from "../../../../plan/expr";
import type { FunctionName } from "../../../../plan/functions";
import { isDateLike } from "../../../../plan/functions/signatures";
import { type DataType, sameType } from "../../../../table/types";
import { lookOf } from "../../../controls/type-looks";
import { BLANK_CHAIN, type Chain, readChain, writeChain } from "./chain";
import { type Formula, formulaOf } from "./formula";
import type { Keeps } from "./kept";
import { allOf, NO_OPERAND, type Operand, readOperand, typedOperand, typesLike } from "./operand";

export interface Test {
  title: string;
  /** Its title for dates. */
  dateTitle?: string;
  /** Null tests the value itself. */
  fn: FunctionName | null;
  negated?: boolean;
  options?: Record<string, OptionValue>;
  /** How many values it takes, or a list of any length. */
  takes: 0 | 1 | 2 | "list";
  fits: (type: DataType) => boolean;
}

const isOrdered = (type: DataType): boolean => lookOf(type).tests === "ordered";
const isText = (type: DataType): boolean => lookOf(type).tests === "text";
const isBoolean = (type: DataType): boolean => lookOf(type).tests === "boolean";
const hasValues = (type: DataType): boolean => isOrdered(type) || isText(type);
const isEquatable = (type: DataType): boolean => hasValues(type) || lookOf(type).tests === "equality";
const PLAINLY = { literal: true };

export const TESTS: Test[] = [
  { title: "is", fn: "equal", takes: 1, fits: isEquatable },
  { title: "is not", fn: "notEqual", takes: 1, fits: isEquatable },
  { title: "is more than", dateTitle: "is after", fn: "greater", takes: 1, fits: isOrdered },
  { title: "is at least", dateTitle: "is on or after", fn: "greaterEqual", takes: 1, fits: isOrdered },
  { title: "is less than", dateTitle: "is before", fn: "less", takes: 1, fits: isOrdered },
  { title: "is at most", dateTitle: "is on or before", fn: "lessEqual", takes: 1, fits: isOrdered },
  { title: "is between", fn: "is_between", takes: 2, fits: isOrdered },
  { title: "is one of", fn: "is_in", takes: "list", fits: hasValues },
  { title: "is none of", fn: "is_in", negated: true, takes: "list", fits: hasValues },
  { title: "contains", fn: "str.contains", options: PLAINLY, takes: 1, fits: isText },
  { title: "does not contain", fn: "str.contains", negated: true, options: PLAINLY, takes: 1, fits: isText },
  { title: "starts with", fn: "str.starts_with", takes: 1, fits: isText },
  { title: "ends with", fn: "str.ends_with", takes: 1, fits: isText },
  { title: "matches the pattern", fn: "str.contains", takes: 1, fits: isText },
  { title: "is true", fn: null, takes: 0, fits: isBoolean },
  { title: "is false", fn: null, negated: true, takes: 0, fits: isBoolean },
  { title: "is empty", fn: "is_null", takes: 0, fits: () => true },
  { title: "is not empty", fn: "is_not_null", takes: 0, fits: () => true },
];

/** It keeps both operands and a list whatever its test, so that trying another test loses nothing. */
export interface Comparison extends Keeps<Expr> {
  kind: "comparison";
  subject: Chain;
  test: Test;
  operands: Operand[];
  list: Literal[];
}

export interface Group {
  kind: "group";
  joiner: "and" | "or";
  conditions: Condition[];
}

export type Condition = Comparison | Group | Formula;

export const BLANK_COMPARISON: Comparison = {
  kind: "comparison",
  subject: BLANK_CHAIN,
  test: TESTS[0],
  operands: [NO_OPERAND, NO_OPERAND],
  list: [],
};

export function testsFor(type: DataType | undefined): Test[] {
  return TESTS.filter(({ fits }) => type === undefined || fits(type));
}

export function testTitle({ title, dateTitle }: Test, type: DataType | undefined): string {
  if (dateTitle === undefined || type === undefined) return title;
  return isDateLike(type) ? dateTitle : type.kind === "Time" ? dateTitle.replace(" on ", " at ") : title;
}

/** Moves a comparison to another subject, and adapts its test and values to that subject's type. */
export function withSubject(
  comparison: Comparison,
  subject: Chain,
  [before, type]: (DataType | undefined)[],
): Comparison {
  if (sameType(type, before) || type === undefined) return { ...comparison, subject };
  const tests = testsFor(type);
  return {
    ...comparison,
    subject,
    test: tests.includes(comparison.test) && before !== undefined ? comparison.test : tests[0],
    operands: comparison.operands.map(({ text, expr }) =>
      typedOperand(expr?.kind === "column" ? "" : text, typesLike(type)),
    ),
    list: [],
  };
}

function readWith(test: Test, whole: Expr): Comparison | null {
  const isNegation = whole.kind === "call" && whole.fn === "not";
  if (isNegation !== (test.negated ?? false)) return null;
  const expr = isNegation ? whole.args[0] : whole;
  if (test.fn === null) {
    const subject = readChain(expr);
    return subject && { ...BLANK_COMPARISON, subject, test };
  }
  if (expr.kind !== "call" || expr.fn !== test.fn) return null;
  const { other, ...options } = expr.options;
  if (JSON.stringify(options) !== JSON.stringify(test.options ?? {})) return null;
  const subject = readChain(expr.args[0]);
  const operands = allOf(expr.args.slice(1).map(readOperand));
  const list = Array.isArray(other) ? other : [];
  // A null, or an empty list, would look like a field that is not filled in.
  const literals = [...list, ...expr.args.flatMap((arg) => (arg.kind === "literal" ? [arg.literal] : []))];
  if (literals.some(({ type }) => type === "Null") || (test.takes === "list" && list.length === 0)) return null;
  if (!subject || !operands) return null;
  return { kind: "comparison", subject, test, list, operands: [...operands, NO_OPERAND, NO_OPERAND].slice(0, 2) };
}

export function readCondition(expr: Expr): Condition {
  if (expr.kind === "call" && (expr.fn === "and" || expr.fn === "or")) {
    const [first, second] = expr.args.map(readCondition);
    const earlier = first.kind === "group" && first.joiner === expr.fn ? first.conditions : [first];
    return { kind: "group", joiner: expr.fn, conditions: [...earlier, second] };
  }
  return TESTS.map((test) => readWith(test, expr)).find((found) => found !== null) ?? formulaOf(expr);
}

export function readGroup(expr: Expr | null): Group {
  const condition = expr === null ? BLANK_COMPARISON : readCondition(expr);
  return condition.kind === "group" ? condition : { kind: "group", joiner: "and", conditions: [condition] };
}

function writeComparison({ subject, test, operands, list }: Comparison): Expr | null {
  const { fn, takes, negated, options } = test;
  const used = takes === "list" ? [] : operands.slice(0, takes);
  const args = allOf([writeChain(subject), ...used.map(({ expr }) => expr)]);
  if (args === null || (takes === "list" && list.length === 0)) return null;
  const plain = fn === null ? args[0] : call(fn, args, takes === "list" ? { other: list } : options);
  return negated ? call("not", [plain]) : plain;
}

/** Null until it is filled in. A group is made of those of its conditions that are, or once were. */
export function writeCondition(condition: Condition): Expr | null {
  if (condition.kind === "formula") return condition.expr;
  if (condition.kind === "comparison") return writeComparison(condition);
  const parts = condition.conditions.flatMap(
    (part) => writeCondition(part) ?? (part.kind === "group" ? null : part.kept) ?? [],
  );
  return parts.length === 0 ? null : parts.reduce((left, right) => call(condition.joiner, [left, right]));
}
