import { DEFAULT_FORMAT, type FormatName } from "../formats/options";
import { formatDuration, formatFloat } from "../table/format";
import { NULL, typeName } from "../table/types";
import type { Call, Expr, Literal, OptionValue } from "./expr";
import { FUNCTIONS, optionParameters } from "./functions";
import { dataTypeOption } from "./functions/signatures";
import { literalValue } from "./literal";
import type { ExplodeOptions, JoinKind, Step } from "./step";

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

export function joinLabel(how: JoinKind, left: Expr[], right: Expr[]): string {
  const title = `JOIN ${how.toUpperCase()}`;
  return how === "cross" ? title : `${title}\nleft: ${listLabel(left)};\nright: ${listLabel(right)}`;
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

const EVERY_COLUMN: Expr = { kind: "all", exclude: [] };

/** The label of a step as written. */
export function stepLabel(step: Step, { inputWidth, outputWidth, paths }: LabelContext = {}): string {
  const widths = `π ${outputWidth ?? "?"}/${inputWidth ?? "?"}`;
  const columns = (names: string[] | null): string =>
    exprLabel(
      names === null
        ? EVERY_COLUMN
        : names.length === 1
          ? { kind: "column", name: names[0] }
          : { kind: "columns", names },
    );
  switch (step.kind) {
    case "scan":
      return (
        scanTitle(step.format ?? DEFAULT_FORMAT, paths?.length ? paths : step.sources) +
        (outputWidth === undefined ? "" : `\nπ */${outputWidth};`)
      );
    case "table":
      return `TABLE\nπ */${step.columns.length}`;
    case "filter":
      return `FILTER BY ${step.predicate === null ? "…" : exprLabel(step.predicate)}`;
    case "dropNulls":
      return `FILTER BY ${columns(step.subset)}.is_not_null()`;
    case "unique":
      return step.subset === null ? "DISTINCT" : `DISTINCT BY ${step.subset.join(", ")}`;
    case "sort":
      return `SORT BY ${listLabel(step.keys.map((key) => key.expr))}`;
    case "topK":
      return `${step.end.toUpperCase()} ${step.count} BY ${listLabel(step.keys.map((key) => key.expr))}`;
    case "limit":
      return sliceLabel(0, step.count);
    case "tail":
      return sliceLabel(-step.count, step.count);
    case "slice":
      return sliceLabel(step.offset, step.length);
    case "reverse":
      return "REVERSE";
    case "select":
    case "drop":
    case "rename":
      return widths;
    case "withColumns":
      return `WITH COLUMNS ${listLabel(step.exprs)}`;
    case "cast": {
      const method = step.strict ? "strict_cast" : "cast";
      const casts = step.columns.map(
        ({ name, type }) => `${columns(name === null ? null : [name])}.${method}(${type})`,
      );
      return `WITH COLUMNS [${casts.join(", ")}]`;
    }
    case "fillNull": {
      const filler = step.value ? listLabel([step.value]) : step.strategy ? `strategy=${quoted(step.strategy)}` : "…";
      return `WITH COLUMNS [all().fill_null(${filler})]`;
    }
    case "rowIndex":
      return `ROW INDEX name: ${step.name}, offset: ${step.offset}`;
    case "groupBy":
      return aggregateLabel(step.keys, step.aggregates);
    case "summarize":
      return `AGG [all().${step.fn}(${step.fn === "quantile" && step.quantile !== null ? `[${step.quantile}]` : ""})]`;
    case "pivot": {
      const names = (list: string[] | null): string => (list === null ? "*" : `[${list.join(", ")}]`);
      const values = `values: ${names(step.values)}${step.aggregate === null ? "" : `.${step.aggregate}()`}`;
      return `PIVOT on: ${names(step.on)};\nindex: ${names(step.index)};\n${values}`;
    }
    case "unpivot":
      return unpivotLabel(step.on ?? ["*"], step.index, step.variableName, step.valueName);
    case "explode":
      return explodeLabel(step);
    case "join":
      return joinLabel(
        step.how,
        step.keys.map((key) => key.left),
        step.keys.map((key) => key.right),
      );
    case "concat":
      return "UNION";
  }
}
