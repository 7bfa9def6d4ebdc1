import { typeOfLiterals } from "../../plan/literal";
import type { JoinStep, PivotStep, Step, StepOf } from "../../plan/step";
import { NULL, typeName } from "../../table/types";
import { apply, type Code, dict, joined, keyword, list, oneLine } from "../python/layout";
import { writeArgument, writeColumn, writeColumns, writeExpr, writeNamed } from "./expression";
import { columnName, columnNames, pythonBoolean, pythonValue, quote, textDict, typeCode } from "./literals";

/** The steps that are methods of a frame. */
export type MethodStep = Exclude<Step, { kind: "scan" | "table" | "concat" }>;

type Keywords = Record<string, Code | null | false | undefined>;

/** The keyword arguments whose values are not null or false. */
export function keywords(values: Keywords): Code[] {
  return Object.entries(values).flatMap(([name, value]) => (value ? [keyword(name, value)] : []));
}

function method(name: string, positional: Code[], named: Keywords = {}): Code {
  return apply(`.${name}`, [...positional, ...keywords(named)]);
}

function unless(value: string, usual: string): string | false {
  return value !== usual && quote(value);
}

function flags(values: boolean[]): Code | false {
  return values.includes(true) && (values.includes(false) ? list(values.map(pythonBoolean)) : "True");
}

export function writeTable({ columns }: StepOf<"table">, extra: Code[] = []): Code {
  const typed = columns.filter(({ type, values }) => typeName(typeOfLiterals(values) ?? NULL) !== type);
  return apply("pl.LazyFrame", [
    textDict(columns.map(({ name, values }) => [name, list(values.map(pythonValue))])),
    ...keywords({
      schema_overrides: typed.length > 0 && textDict(typed.map(({ name, type }) => [name, typeCode(type)])),
    }),
    ...extra,
  ]);
}

function writeJoin(step: JoinStep, other: string, isExport: boolean): Code {
  const keys = step.how === "cross" ? [] : step.keys;
  const left = keys.length > 0 && writeColumns(keys.map((key) => key.left));
  const right = keys.length > 0 && writeColumns(keys.map((key) => key.right));
  const isSame = left && right && oneLine(left) === oneLine(right);
  const order =
    step.how === "right" ? "right_left" : step.how === "semi" || step.how === "anti" ? "left" : "left_right";
  return method("join", [other], {
    ...(isSame ? { on: left } : { left_on: left, right_on: right }),
    how: unless(step.how, "inner"),
    suffix: unless(step.suffix, "_right"),
    validate: unless(step.validate, "m:m"),
    nulls_equal: step.nullsEqual && "True",
    coalesce: step.coalesce !== null && pythonBoolean(step.coalesce),
    maintain_order: isExport && quote(order),
  });
}

function writePivot(step: PivotStep): Code[] {
  const pivot = method("pivot", [columnNames(step.on)], {
    on_columns: step.onColumns && list(step.onColumns.map(pythonValue)),
    index: step.index && columnNames(step.index),
    values: step.values && columnNames(step.values),
    aggregate_function: step.aggregate && quote(step.aggregate),
    sort_columns: step.sortColumns && "True",
    separator: unless(step.separator, "_"),
  });
  return [".collect()", pivot, ".lazy()"];
}

function writeCast({ columns, strict }: StepOf<"cast">): Code {
  const entries = columns.map(({ name, type }) =>
    joined(`${name === null ? "pl.all()" : columnName(name)}: `, typeCode(type)),
  );
  const dtypes = columns.length === 1 && columns[0].name === null ? typeCode(columns[0].type) : dict(entries);
  return method("cast", [dtypes], { strict: !strict && "False" });
}

/**
 * A step's calls. `other` names a join's right input. An export spells out what Polars would otherwise do its own way,
 * such as the order of rows, which Floe always keeps.
 */
export function writeStep(step: MethodStep, other: string, isExport: boolean): Code[] {
  const ordered = { maintain_order: isExport && "True" };
  switch (step.kind) {
    case "filter":
      return [method("filter", step.predicate ? [writeExpr(step.predicate)] : [])];
    case "dropNulls":
      return [method("drop_nulls", step.subset ? [columnNames(step.subset)] : [])];
    case "unique": {
      const subset = step.subset && columnNames(step.subset);
      return [method("unique", [], { subset, keep: unless(step.keep, "any"), ...ordered })];
    }
    case "sort": {
      const by = step.keys.map(({ expr }) => writeColumn(expr));
      const descending = flags(step.keys.map((key) => key.descending));
      return [method("sort", by, { descending, nulls_last: flags(step.keys.map((key) => key.nullsLast)), ...ordered })];
    }
    case "topK": {
      const by = writeColumns(step.keys.map(({ expr }) => expr));
      const reverse = flags(step.keys.map((key) => key.reverse));
      return [method(`${step.end}_k`, [String(step.count)], { by, reverse })];
    }
    case "limit":
      return [method("head", [String(step.count)])];
    case "tail":
      return [method("tail", [String(step.count)])];
    case "slice":
      return [method("slice", [step.offset, ...(step.length === null ? [] : [step.length])].map(String))];
    case "reverse":
      return [".reverse()"];
    case "select":
      return [method("select", writeNamed(step.exprs))];
    case "withColumns":
      return [method("with_columns", writeNamed(step.exprs))];
    case "drop":
      return [method("drop", step.columns.map(columnName), { strict: !step.strict && "False" })];
    case "rename": {
      const mapping = textDict(step.names.map(({ from, to }) => [from, quote(to)]));
      return [method("rename", [mapping], { strict: !step.strict && "False" })];
    }
    case "cast":
      return [writeCast(step)];
    case "fillNull": {
      const isNull = step.value?.kind === "literal" && step.value.literal.type === "Null";
      const value = step.value ? [isNull ? writeExpr(step.value) : writeArgument(step.value, "literal")] : [];
      const limit = step.limit !== null && String(step.limit);
      return [method("fill_null", value, { strategy: step.strategy && quote(step.strategy), limit })];
    }
    case "rowIndex": {
      const name = step.name === "index" ? [] : [quote(step.name)];
      return [method("with_row_index", name, { offset: step.offset !== 0 && String(step.offset) })];
    }
    case "groupBy":
      return [method("group_by", step.keys.map(writeColumn), ordered), method("agg", writeNamed(step.aggregates))];
    case "summarize": {
      const { ddof, interpolation } = step.options;
      const options = {
        ddof: typeof ddof === "number" && String(ddof),
        interpolation: typeof interpolation === "string" && quote(interpolation),
      };
      return [
        method(step.fn, step.fn === "quantile" && step.quantile !== null ? [String(step.quantile)] : [], options),
      ];
    }
    case "pivot":
      return writePivot(step);
    case "unpivot": {
      const unpivot = method("unpivot", step.on ? [columnNames(step.on)] : [], {
        index: step.index.length > 0 && columnNames(step.index),
        variable_name: unless(step.variableName, "variable"),
        value_name: unless(step.valueName, "value"),
      });
      // Polars 2 interleaves the rows of a lazy unpivot.
      return isExport ? [".collect()", unpivot, ".lazy()"] : [unpivot];
    }
    case "explode": {
      // Polars 1 keeps an empty list as a null unless it is told otherwise.
      const emptyAsNull = (step.emptyAsNull || isExport) && pythonBoolean(step.emptyAsNull);
      const options = { empty_as_null: emptyAsNull, keep_nulls: !step.keepNulls && "False" };
      return [method("explode", [columnNames(step.columns)], options)];
    }
    case "join":
      return [writeJoin(step, other, isExport)];
  }
}
