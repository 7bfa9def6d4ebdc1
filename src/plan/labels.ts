import { DEFAULT_FORMAT, type FormatName } from "../formats/options";
import { formatDuration, formatFloat } from "../table/format";
import { NULL, typeName } from "../table/types";
import { type Call, col, type Expr, type Literal, type OptionValue } from "./expr";
import { FUNCTIONS, optionParameters } from "./functions";
import { dataTypeOption } from "./functions/signatures";
import { literalValue } from "./literal";
import type { ExplodeOptions, JoinKind, SomeStep, Step, StepKind, StepOf } from "./step";

// Labels in the words of Polars' `show_graph`.

const MAX_LISTED_VALUES = 8;

export function quoted(text: string): string {
  return JSON.stringify(text);
}

function literalLabel(literal: Literal): string {
  switch (literal.type) {
    case "Null":
      return "null";
    case "String":
      return quoted(literal.value);
    case "Float64":
      return typeof literal.value === "number" ? formatFloat(literal.value) : literal.value;
    case "Datetime":
      return literal.value.replace("T", " ");
    case "Duration": {
      const micros = literalValue(literal);
      return typeof micros === "number" || typeof micros === "bigint" ? formatDuration(micros) : literal.value;
    }
    case "Boolean":
    case "Int64":
    case "Date":
    case "Time":
      return String(literal.value);
    case "List":
      return optionLabel(literal.items);
  }
}

function optionLabel(value: OptionValue): string {
  if (!Array.isArray(value)) return typeof value === "string" ? quoted(value) : String(value);
  const more = value.length > MAX_LISTED_VALUES ? [`… ${value.length - MAX_LISTED_VALUES} more`] : [];
  return `[${[...value.slice(0, MAX_LISTED_VALUES).map(literalLabel), ...more].join(", ")}]`;
}

/** With brackets round an operator's operands, as it stands inside another expression. */
function operand(expr: Expr): string {
  const isBinary = expr.kind === "call" && FUNCTIONS[expr.fn].syntax.form === "binary" && expr.fn !== "power";
  return isBinary ? `(${exprLabel(expr)})` : exprLabel(expr);
}

export function listLabel(exprs: Expr[]): string {
  return `[${exprs.map(operand).join(", ")}]`;
}

function argumentsLabel({ fn, options }: Call, args: Expr[]): string {
  const parameters = FUNCTIONS[fn].parameters.filter((parameter) => parameter.kind === "expression");
  const written = args.map(operand);
  const isDefault = (index: number): boolean => {
    const fallback = parameters[index]?.default;
    return fallback !== undefined && literalLabel(fallback) === written[index];
  };
  while (written.length > 0 && isDefault(written.length - 1)) written.pop();
  const named: string[] = [];
  for (const { name, default: fallback } of optionParameters(fn)) {
    const value = options[name];
    if (value === undefined || value === fallback) continue;
    if (fallback === undefined) written.push(optionLabel(value));
    else named.push(`${name}=${optionLabel(value)}`);
  }
  return [...(written.length > 0 ? [`[${written.join(", ")}]`] : []), ...named].join(", ");
}

function callLabel(call: Call): string {
  const { syntax } = FUNCTIONS[call.fn];
  const [first, ...rest] = call.args;
  if (first === undefined) return `${"path" in syntax ? syntax.path : call.fn}()`;
  if (call.fn === "power") return `${operand(first)}.pow(${listLabel(rest)})`;
  if (call.fn === "filter") return `${operand(first)}.filter(${rest.map(exprLabel).join(", ")})`;
  if (call.fn === "cast") {
    return `${operand(first)}.${call.options.strict === false ? "" : "strict_"}cast(${typeName(dataTypeOption(call.options.dtype) ?? NULL)})`;
  }
  switch (syntax.form) {
    case "binary":
      return call.args.map(operand).join(` ${syntax.symbol} `);
    case "unary":
      return `${operand(first)}.${call.fn}()`;
    case "method":
      return `${operand(first)}.${call.fn === "not_" ? "not" : syntax.path}(${argumentsLabel(call, rest)})`;
    case "root":
      return `${syntax.path}(${argumentsLabel(call, call.args)})`;
  }
}

export function exprLabel(expr: Expr): string {
  switch (expr.kind) {
    case "column":
      return `col(${quoted(expr.name)})`;
    case "columns":
      return `cols([${expr.names.map(quoted).join(", ")}])`;
    case "all": {
      const chosen = expr.types ? `dtype_columns([${expr.types.join(", ")}])` : "all()";
      return expr.exclude.length === 0 ? chosen : `${chosen}.exclude([${expr.exclude.map(quoted).join(", ")}])`;
    }
    case "literal":
      return literalLabel(expr.literal);
    case "alias":
      return `${operand(expr.input)}.alias(${quoted(expr.name)})`;
    case "affix":
      return `${operand(expr.input)}.name.${expr.side}(${quoted(expr.text)})`;
    case "when": {
      const branches = expr.branches.map(
        ({ condition, value }) => `when(${exprLabel(condition)}).then(${exprLabel(value)})`,
      );
      return `${branches.join(".")}.otherwise(${expr.otherwise ? exprLabel(expr.otherwise) : "null"})`;
    }
    case "over": {
      const keys = listLabel(expr.keys);
      const order = expr.orderBy?.map(operand).join(", ");
      return `${operand(expr.input)}.over(${order ? `partition_by: ${keys}, order_by: ${order}` : keys})`;
    }
    case "call":
      return callLabel(expr);
  }
}

const SCAN_TITLES: Record<FormatName, string> = { csv: "Csv", ipc: "Ipc" };

export function scanTitle(format: FormatName, paths: string[]): string {
  return `${SCAN_TITLES[format]} SCAN [${paths.length > 2 ? `${paths[0]}, ... ${paths.length - 1} other sources` : paths.join(", ")}]`;
}

export function aggregateLabel(keys: Expr[], aggregates: Expr[]): string {
  return `AGG ${listLabel(aggregates)}\nBY\n${listLabel(keys)}`;
}

export function sliceLabel(offset: number, length: number | null): string {
  return `SLICE offset: ${offset}; len: ${length ?? "all"}`;
}

export function joinLabel(how: JoinKind, keys: { left: Expr; right: Expr }[]): string {
  const title = `JOIN ${how.toUpperCase()}`;
  const side = (name: "left" | "right"): string => `${name}: ${listLabel(keys.map((key) => key[name]))}`;
  return how === "cross" ? title : `${title}\n${side("left")};\n${side("right")}`;
}

export function unpivotLabel(on: string[], index: string[], variable: string, value: string): string {
  return `UNPIVOT on: [${on.join(", ")}][${index.join(", ")}], variable_name: ${variable}, value_name: ${value}`;
}

/** Polars lists the two settings when they are false. */
export function explodeLabel({ columns, emptyAsNull, keepNulls }: ExplodeOptions): string {
  return `EXPLODE [${columns.join(", ")}]${emptyAsNull ? "" : ", empty_as_null: false"}${keepNulls ? "" : ", keep_nulls: false"}`;
}

export interface LabelContext {
  inputWidth?: number;
  outputWidth?: number;
  /** The files that a scan matches. */
  paths?: string[];
}

function columnsLabel(names: string[] | null): string {
  if (names === null) return exprLabel({ kind: "all", exclude: [] });
  return exprLabel(names.length === 1 ? col(names[0]) : { kind: "columns", names });
}

function widthsLabel(_step: Step, { inputWidth, outputWidth }: LabelContext): string {
  return `π ${outputWidth ?? "?"}/${inputWidth ?? "?"}`;
}

const STEP_LABELS: { [Kind in StepKind]: (step: StepOf<Kind>, context: LabelContext) => string } = {
  scan: ({ format, sources }, { paths, outputWidth }) =>
    scanTitle(format ?? DEFAULT_FORMAT, paths?.length ? paths : sources) +
    (outputWidth === undefined ? "" : `\nπ */${outputWidth};`),
  table: ({ columns }) => `TABLE\nπ */${columns.length}`,
  filter: ({ predicate }) => `FILTER BY ${predicate === null ? "…" : exprLabel(predicate)}`,
  dropNulls: ({ subset }) => `FILTER BY ${columnsLabel(subset)}.is_not_null()`,
  unique: ({ subset }) => (subset === null ? "DISTINCT" : `DISTINCT BY ${subset.join(", ")}`),
  sort: ({ keys }) => `SORT BY ${listLabel(keys.map((key) => key.expr))}`,
  topK: ({ end, count, keys }) => `${end.toUpperCase()} ${count} BY ${listLabel(keys.map((key) => key.expr))}`,
  limit: ({ count }) => sliceLabel(0, count),
  tail: ({ count }) => sliceLabel(-count, count),
  slice: ({ offset, length }) => sliceLabel(offset, length),
  reverse: () => "REVERSE",
  select: widthsLabel,
  drop: widthsLabel,
  rename: widthsLabel,
  withColumns: ({ exprs }) => `WITH COLUMNS ${listLabel(exprs)}`,
  cast: ({ columns, strict }) => {
    const method = strict ? "strict_cast" : "cast";
    const casts = columns.map(({ name, type }) => `${columnsLabel(name === null ? null : [name])}.${method}(${type})`);
    return `WITH COLUMNS [${casts.join(", ")}]`;
  },
  fillNull: ({ value, strategy }) => {
    const filler = value ? listLabel([value]) : strategy ? `strategy=${quoted(strategy)}` : "…";
    return `WITH COLUMNS [all().fill_null(${filler})]`;
  },
  rowIndex: ({ name, offset }) => `ROW INDEX name: ${name}, offset: ${offset}`,
  groupBy: ({ keys, aggregates }) => aggregateLabel(keys, aggregates),
  summarize: ({ fn, quantile }) =>
    `AGG [all().${fn}(${fn === "quantile" && quantile !== null ? `[${quantile}]` : ""})]`,
  pivot: ({ on, index, values, aggregate }) => {
    const names = (list: string[] | null): string => (list === null ? "*" : `[${list.join(", ")}]`);
    const cells = `values: ${names(values)}${aggregate === null ? "" : `.${aggregate}()`}`;
    return `PIVOT on: ${names(on)};\nindex: ${names(index)};\n${cells}`;
  },
  unpivot: ({ on, index, variableName, valueName }) => unpivotLabel(on ?? ["*"], index, variableName, valueName),
  explode: explodeLabel,
  join: ({ how, keys }) => joinLabel(how, keys),
  concat: () => "UNION",
};

/** The label of a step as written. */
export function stepLabel<Kind extends StepKind>(step: SomeStep<Kind>, context: LabelContext = {}): string {
  const kind: Kind = step.kind;
  return STEP_LABELS[kind](step, context);
}
