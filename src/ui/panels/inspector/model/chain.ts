import { call, col, type Expr, lit, type OptionValue } from "../../../../plan/expr";
import {
  FUNCTION_NAMES,
  type FunctionName,
  FUNCTIONS,
  optionParameters,
  withDefaults,
} from "../../../../plan/functions";
import type { ExpressionParameter } from "../../../../plan/functions/definition";
import {
  type DataType,
  DURATION,
  includesType,
  isNested,
  NULL,
  type Schema,
  STRING,
  TIME,
} from "../../../../table/types";
import { allOf, ANY_TYPE, NO_OPERAND, type Operand, readOperand, typeOfOperand } from "./operand";

/** One thing done to a value: times a column, round to two places, month of. `operands` leave out the receiver. */
export interface Action {
  fn: FunctionName;
  operands: Operand[];
  options: Record<string, OptionValue>;
}

/** A column and what is done to it, in order. */
export interface Chain {
  kind: "chain";
  column: string | null;
  actions: Action[];
  /** The columns whose groups a running total, rank or the like starts afresh in. */
  within?: string[];
}

export const BLANK_CHAIN: Chain = { kind: "chain", column: null, actions: [] };

const ARITHMETIC: FunctionName[] = ["multiply", "divide", "add", "subtract", "floorDivide", "modulo"];

/** Conditions have a form of their own for these. */
const TESTS: FunctionName[] = [
  "is_null",
  "is_not_null",
  "is_between",
  "not_",
  "str.contains",
  "str.starts_with",
  "str.ends_with",
];

function hasForm(fn: FunctionName): boolean {
  const { syntax, parameters } = FUNCTIONS[fn];
  const needsList = parameters.some((parameter) =>
    parameter.kind === "expression" ? parameter.variadic : parameter.kind === "literals" && !("default" in parameter),
  );
  return syntax.form === "method" && !needsList && !TESTS.includes(fn);
}

/** Every function that a form can show, which follows from its definition. */
export const ACTION_NAMES: FunctionName[] = [...ARITHMETIC, ...FUNCTION_NAMES.filter(hasForm)];

/** Where a spreadsheet user would expect other than Polars' default, or Polars has none. */
const FIRST_OPTIONS: Partial<Record<FunctionName, Action["options"]>> = {
  cast: { dtype: "Float64" },
  round: { decimals: 2 },
  rank: { method: "min", descending: true },
  rolling_mean: { window_size: 3 },
  rolling_sum: { window_size: 3 },
  "dt.truncate": { every: "1mo" },
  "dt.strftime": { format: "%Y-%m" },
  "str.join": { delimiter: ", " },
  "str.replace": { literal: true },
  "str.replace_all": { literal: true },
};

export function operandParameters(fn: FunctionName): ExpressionParameter[] {
  const { syntax, parameters } = FUNCTIONS[fn];
  if (syntax.form === "binary") return [{ kind: "expression", name: "value", text: "literal" }];
  return parameters.filter((parameter) => parameter.kind === "expression");
}

/** What an empty field means; null where it means that the action is not filled in. */
export function emptyMeaning(fn: FunctionName, parameter: ExpressionParameter): Expr | null {
  if (fn.startsWith("str.replace") && parameter.name === "value") return lit({ type: "String", value: "" });
  return parameter.default?.type === "Null" ? lit(parameter.default) : null;
}

export function newAction(fn: FunctionName, options = FIRST_OPTIONS[fn] ?? {}): Action {
  const operands = operandParameters(fn).map((parameter) => {
    const first = parameter.default ? lit(parameter.default) : emptyMeaning(fn, parameter);
    return (first && readOperand(first)) ?? NO_OPERAND;
  });
  return { fn, operands, options };
}

export function withOption(action: Action, name: string, value: OptionValue): Action {
  const others = Object.entries(action.options).filter(([other]) => other !== name);
  const isDefault = optionParameters(action.fn).find((parameter) => parameter.name === name)?.default === value;
  return { ...action, options: Object.fromEntries(isDefault ? others : [...others, [name, value]]) };
}

/** Unwraps the outer calls that a form can show, and returns them with the expression inside. */
export function peelActions(expr: Expr): { core: Expr; actions: Action[] } {
  if (expr.kind === "call" && ACTION_NAMES.includes(expr.fn) && !Object.values(expr.options).some(Array.isArray)) {
    const operands = allOf(expr.args.slice(1).map(readOperand));
    if (operands) {
      const { core, actions } = peelActions(expr.args[0]);
      return { core, actions: [...actions, { fn: expr.fn, operands, options: expr.options }] };
    }
  }
  return { core: expr, actions: [] };
}

export function looksAcrossRows({ actions }: Chain): boolean {
  return actions.some(({ fn }) => FUNCTIONS[fn].scope !== "row");
}

export function readChain(expr: Expr): Chain | null {
  if (expr.kind === "over") {
    const chain = readChain(expr.input);
    const within = allOf(expr.keys.map((key) => (key.kind === "column" ? key.name : null)));
    const isPlain = !expr.orderBy && !expr.descending && !expr.nullsLast;
    return chain && !chain.within && looksAcrossRows(chain) && within?.length && isPlain ? { ...chain, within } : null;
  }
  const { core, actions } = peelActions(expr);
  return core.kind === "column" ? { kind: "chain", column: core.name, actions } : null;
}

/** Null until every action is filled in. */
export function applyActions(start: Expr | null, actions: Action[]): Expr | null {
  return actions.reduce((receiver, { fn, operands, options }) => {
    const args = allOf([receiver, ...operands.map(({ expr }) => expr)]);
    const lacksOption = optionParameters(fn).some(
      (option) => option.default === undefined && !(option.name in options),
    );
    const lacksFiller = fn === "fill_null" && operands[0].text === "" && !options.strategy && isNull(operands[0].expr);
    return args === null || lacksOption || lacksFiller ? null : call(fn, args, options);
  }, start);
}

function isNull(expr: Expr | null): boolean {
  return expr?.kind === "literal" && expr.literal.type === "Null";
}

export function writeChain(chain: Chain): Expr | null {
  const { column, actions, within = [] } = chain;
  const input = applyActions(column === null ? null : col(column), actions);
  return input && within.length > 0 && looksAcrossRows(chain) ? { kind: "over", input, keys: within.map(col) } : input;
}

function outputType({ fn, options }: Action, types: DataType[]): DataType | undefined {
  const signature = FUNCTIONS[fn].resolve(types, withDefaults(fn, options));
  return typeof signature === "string" ? undefined : signature.output;
}

const OPERAND_TYPES: DataType[] = [...ANY_TYPE, DURATION, TIME];

/** The types that one operand can have, in the order in which typed text is tried as each. */
export function operandTypes(action: Action, index: number, receiver: DataType | undefined): DataType[] {
  if (receiver === undefined) return ANY_TYPE;
  const fitting = (isNested(receiver) ? [receiver] : OPERAND_TYPES).filter((type) =>
    outputType(action, [receiver, ...action.operands.map((_, other) => (other === index ? type : NULL))]),
  );
  // Text is allowed only with text, so that a mistyped number cannot turn a numeric column into text.
  if (receiver.kind === "String") return includesType(fitting, STRING) ? [STRING] : fitting;
  return fitting.length > 1 ? fitting.filter((type) => type.kind !== "String") : fitting;
}

export function fitsType(action: Action, receiver: DataType | undefined): boolean {
  if (receiver === undefined) return true;
  if (action.operands.length > 0) return operandTypes(action, 0, receiver).length > 0;
  return outputType(action, [receiver]) !== undefined;
}

/** The type after the actions; undefined where it is not known. */
export function typeAfter(start: DataType | undefined, actions: Action[], schema: Schema): DataType | undefined {
  return actions.reduce((receiver, action) => {
    if (receiver === undefined) return undefined;
    const operands = action.operands.map(
      ({ expr }, index) => typeOfOperand(expr, schema) ?? operandTypes(action, index, receiver).at(0) ?? NULL,
    );
    return outputType(action, [receiver, ...operands]);
  }, start);
}

export function typeOfColumn(column: string | null, schema: Schema): DataType | undefined {
  return schema.find(({ name }) => name === column)?.type;
}

export function typeOfChain({ column, actions }: Chain, schema: Schema): DataType | undefined {
  return typeAfter(typeOfColumn(column, schema), actions, schema);
}

/** The chain on another column, keeping its actions if they still fit. */
export function withColumn(chain: Chain, column: string, schema: Schema): Chain {
  const changed = { ...chain, column };
  const fits = typeOfColumn(column, schema) === undefined || typeOfChain(changed, schema) !== undefined;
  return fits ? changed : { ...changed, actions: [] };
}
