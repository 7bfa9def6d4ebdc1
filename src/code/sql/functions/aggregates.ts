import { textOption } from "../../../plan/bound";
import type { AggregateName } from "../../../plan/functions";
import type { BoundCall } from "../../../plan/plan";
import type { DataType } from "../../../table/types";
import { type Dialect, float, literal } from "../dialect";
import { type Groups, knownNumber, positionIn, type Scope, share } from "../scope";
import { bare, cast, fn, isNull, isPresent, op, over, type Sql, when } from "../syntax";
import { fromFloat, NAN, toFloat, toNumber } from "./arithmetic";
import { largest } from "./general";

/** What an aggregate takes in. Where `condition` does not hold, `value` is null and its row does not count. */
export interface AggregateInput extends Groups {
  value: Sql;
  condition: Sql | null;
}

/** `scope` is that of the aggregate's result. */
type AggregateWriter = (input: AggregateInput, scope: Scope, call: BoundCall) => Sql;

function countRows({ reduce, condition }: AggregateInput): Sql {
  return reduce(fn("count", condition === null ? "*" : when(condition, "1")));
}

function countValues({ reduce, value }: AggregateInput): Sql {
  return reduce(fn("count", value));
}

function hasNulls(input: AggregateInput): Sql {
  return op(">", countRows(input), countValues(input));
}

function shared(input: AggregateInput): AggregateInput {
  return { ...input, value: share(input.value, input.rows) };
}

/** DuckDB adds whole numbers in 128 bits, and the cast makes an overflow the error that it is in Floe. */
export function narrowSum(sum: Sql, type: DataType, dialect: Dialect): Sql {
  return type.kind !== "Float64" && dialect.target === "duckdb" ? cast(sum, "BIGINT") : sum;
}

export function pickEnd(end: "first" | "last", { reduce, rows, value, condition }: AggregateInput): Sql {
  const [side, position] = [end === "first" ? "min" : "max", positionIn(rows)];
  if (rows.dialect.target === "spark")
    return reduce(fn(`${side}_by`, value, condition === null ? position : when(condition, position)));
  return reduce(
    fn(`arg_${side}_null`, value, position) + (condition === null ? "" : ` FILTER (WHERE ${bare(condition)})`),
  );
}

function atEnd(end: "first" | "last"): AggregateWriter {
  return (input, { dialect }, { options }) => {
    if (options.single) {
      const failure = dialect.fail(dialect.text("one cell of the pivot has two values"));
      return when(`${countRows(input)} > 1`, failure, input.reduce(fn("min", input.value)));
    }
    if (!options.ignore_nulls) return pickEnd(end, input);
    const present = shared(input);
    return pickEnd(end, { ...present, condition: isPresent(present.value) });
  };
}

const mean: AggregateWriter = (input, scope, { type }) => {
  if (type.kind === "Float64") return input.reduce(fn("avg", input.value));
  const exact = shared(input);
  const total = input.reduce(fn("sum", cast(toNumber(exact.value, type, input.rows), "DECIMAL(38, 0)")));
  return fromFloat(op("/", cast(total, "DOUBLE"), fn("nullif", countValues(exact), 0)), type, scope);
};

/** Numbers each group's values in order and picks by number, which neither engine needs to hold a group in memory for. */
const quantile: AggregateWriter = ({ value, reduce, rows }, scope, call) => {
  const { block, partition } = rows;
  const x = block.hoist(toFloat(value, call.type, rows));
  const index = block.hoist(
    op("-", over("row_number()", partition, [{ sql: x, descending: false, nullsLast: true }]), 1),
  );
  const count = block.hoist(over(fn("count", x), partition));
  const part = float(knownNumber(call, 1) ?? 0.5);
  const place = op("*", op("-", count, 1), part);
  const at = (wanted: Sql): Sql => reduce(fn("max", when(op("=", index, wanted), x)));
  const between = (blend: (lower: Sql, upper: Sql) => Sql): Sql => {
    const [lower, upper] = [at(fn("floor", place)), at(fn("ceil", place))].map((end) => share(end, scope));
    return when(op("=", lower, upper), lower, blend(lower, upper));
  };
  const pick = (): Sql => {
    switch (textOption(call, "interpolation")) {
      case "nearest":
        return at(fn("floor", op("+", place, float(0.5))));
      case "lower":
        return at(fn("floor", place));
      case "higher":
        return at(fn("ceil", place));
      case "equiprobable":
        return at(fn("greatest", op("-", fn("ceil", op("*", count, part)), 1), 0));
      case "midpoint":
        return between((lower, upper) => `(${lower} + ${upper}) / 2`);
      default:
        return between((lower, upper) => {
          const rest = reduce(fn("max", op("-", place, fn("floor", place))));
          return `${lower} + (${upper} - ${lower}) * ${rest}`;
        });
    }
  };
  return fromFloat(pick(), call.type, scope);
};

const variance: AggregateWriter = (given, scope, { fn: name, type, options }) => {
  const input = shared({ ...given, value: toFloat(given.value, type, given.rows) });
  const ddof = Number(options.ddof);
  const spread = input.reduce(fn(ddof === 1 ? "var_samp" : "var_pop", input.value));
  const adjusted = (): Sql => {
    // DuckDB gives 0 for one value, even if that is NaN or infinite.
    if (ddof === 0)
      return when(`${input.reduce(fn("max", fn("abs", input.value)))} >= ${float(Infinity)}`, NAN, spread);
    const count = countValues(input);
    return when(`${count} > ${ddof}`, `${spread} * ${count} / nullif(${count} - ${ddof}, 0)`);
  };
  const result = ddof === 1 ? spread : adjusted();
  return fromFloat(name === "std" ? fn("sqrt", result) : result, type, scope);
};

const countUnique: AggregateWriter = (given, scope) => {
  const input = shared(given);
  const { value, rows, reduce } = input;
  const withNull = (count: Sql): Sql => op("+", count, when(hasNulls(input), "1", "0"));
  if (scope.groups || scope.dialect.target === "duckdb") return withNull(reduce(`count(DISTINCT ${bare(value)})`));
  // Spark has no DISTINCT in a window.
  const x = rows.block.hoist(value);
  const copy = rows.block.hoist(
    over("row_number()", [...rows.partition, x], [{ sql: x, descending: false, nullsLast: null }]),
  );
  return withNull(reduce(fn("count", when(`${copy} = 1`, x))));
};

function search(sought: boolean): AggregateWriter {
  return (given, _, { options }) => {
    const input = options.ignore_nulls ? given : shared(given);
    const [found, missed] = sought ? ["TRUE", "FALSE"] : ["FALSE", "TRUE"];
    const answer = fn("coalesce", input.reduce(fn(sought ? "bool_or" : "bool_and", input.value)), missed);
    return options.ignore_nulls ? answer : when(`${answer} = ${found} OR NOT ${hasNulls(input)}`, answer);
  };
}

const joinText: AggregateWriter = (given, { dialect }, call) => {
  const input = shared(given);
  const [separator, position] = [dialect.text(textOption(call, "delimiter")), positionIn(input.rows)];
  const sorted = (): Sql => fn("sort_array", input.reduce(fn("collect_list", dialect.tuple([position, input.value]))));
  const text =
    dialect.target === "duckdb"
      ? fn("coalesce", input.reduce(`string_agg(${bare(input.value)}, ${separator} ORDER BY ${position})`), "''")
      : fn("coalesce", dialect.joinList(`${sorted()}.k1`, separator), "''");
  return call.options.ignore_nulls ? text : when(`NOT ${hasNulls(input)}`, text);
};

export const AGGREGATE_WRITERS: Record<AggregateName, AggregateWriter> = {
  "pl.len": countRows,
  len: countRows,
  count: countValues,
  null_count: (input) => op("-", countRows(input), countValues(input)),
  sum: ({ reduce, value }, { dialect }, { type }) =>
    narrowSum(fn("coalesce", reduce(fn("sum", value)), 0), type, dialect),
  mean,
  min: ({ reduce, value }) => reduce(fn("min", value)),
  max: ({ reduce, value, rows }, _, { type }) =>
    largest([type.kind === "Float64" ? share(value, rows) : value], type, ([x]) => reduce(fn("max", x))),
  median: quantile,
  quantile,
  std: variance,
  var: variance,
  n_unique: countUnique,
  first: atEnd("first"),
  last: atEnd("last"),
  any: search(true),
  all: search(false),
  "str.join": joinText,
};

/** An aggregate of a value that is single already, as in `pl.lit(1).sum()`. */
export function ofSingleValue(name: AggregateName, value: Sql, scope: Scope, { type, options }: BoundCall): Sql {
  const typed = (constant: number | string | boolean | null): Sql => literal(constant, type, scope.dialect);
  switch (name) {
    case "pl.len":
    case "len":
    case "n_unique":
      return typed(1);
    case "count":
    case "null_count":
      return cast((name === "count" ? isPresent : isNull)(value), "BIGINT");
    case "sum":
      return fn("coalesce", value, typed(0));
    case "std":
    case "var":
      return options.ddof === 0 ? op("*", fn("abs", value), 0) : typed(null);
    case "any":
    case "all":
    case "str.join":
      return options.ignore_nulls ? fn("coalesce", value, typed(name === "str.join" ? "" : name === "all")) : value;
    case "mean":
    case "min":
    case "max":
    case "median":
    case "quantile":
    case "first":
    case "last":
      return value;
  }
}
