import type { WindowName } from "../../../plan/functions";
import { listOption } from "../../../plan/literal";
import type { BoundCall } from "../../../plan/plan";
import { float } from "../dialect";
import { isNullLiteral, type RowWriter, type Scope, share } from "../scope";
import { bare, fn, isNull, isPresent, op, over, refusal, reversed, type Sql, when } from "../syntax";
import { narrowSum } from "./aggregates";
import { divideFloats, fromFloat, toFloat, toNumber } from "./arithmetic";
import { largest } from "./general";

/** Spark counts a window's rows in 32 bits. */
const FARTHEST = 2 ** 31 - 1;
const MOST_WEIGHTS = 100;

function frame(before: number, after = 0): string {
  const start = before >= FARTHEST ? "UNBOUNDED" : before;
  const end = after === 0 ? "CURRENT ROW" : `${after >= FARTHEST ? "UNBOUNDED" : after} FOLLOWING`;
  return `ROWS BETWEEN ${start} PRECEDING AND ${end}`;
}

function running(name: "sum" | "min" | "max"): RowWriter {
  return ([value], scope, { type, options }) => {
    const x = share(value, scope);
    const order = options.reverse ? reversed(scope.order) : scope.order;
    const soFar = ([values]: Sql[]): Sql => over(fn(name, values), scope.partition, order, frame(Infinity));
    if (name === "max") return when(isPresent(x), largest([x], type, soFar));
    return when(isPresent(x), name === "sum" ? narrowSum(soFar([x]), type, scope.dialect) : soFar([x]));
  };
}

export const fillFromNeighbours: RowWriter = ([value], { order, partition, dialect }, { options }) => {
  const last = dialect.target === "duckdb" ? `last_value(${bare(value)} IGNORE NULLS)` : fn("last", value, "TRUE");
  const reach = frame(options.limit === null ? Infinity : Number(options.limit));
  return over(last, partition, options.strategy === "backward" ? reversed(order) : order, reach);
};

function shifted(value: Sql, by: number, { partition, order }: Scope): Sql {
  if (by === 0) return value;
  return over(fn(by > 0 ? "lag" : "lead", value, Math.min(Math.abs(by), FARTHEST)), partition, order);
}

const shift: RowWriter = ([value, filler], scope, call) => {
  const by = Number(call.options.n);
  const moved = shifted(value, by, scope);
  return isNullLiteral(call, 1) ? moved : when(isNull(shifted("TRUE", by, scope)), filler, moved);
};

const diff: RowWriter = ([value], scope, { args, options }) => {
  const x = share(toNumber(value, args[0].type, scope), scope);
  return op("-", x, shifted(x, Number(options.n), scope));
};

const rank: RowWriter = ([value], { block, partition, order, dialect }, { options: { method, descending } }) => {
  const x = block.hoist(value);
  const key = { sql: x, descending: descending === true, nullsLast: true };
  const least = dialect.widen(over(method === "dense" ? "dense_rank()" : "rank()", partition, [key]));
  const most = over("count(*)", partition, [key], "RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW");
  if (method === "ordinal") return when(isPresent(x), dialect.widen(over("row_number()", partition, [key, ...order])));
  if (method === "average") return when(isPresent(x), op("/", op("+", least, most), float(2)));
  return when(isPresent(x), method === "max" ? most : least);
};

function weighted(x: Sql, before: number, scope: Scope, { fn: name, options }: BoundCall): Sql {
  const weights = listOption(options.weights).map((weight) => float(Number(weight)));
  if (weights.length > MOST_WEIGHTS) throw refusal(`${name} has more than ${MOST_WEIGHTS} weights; use fewer`);
  const values = weights.map((_, index) => scope.block.hoist(shifted(x, before - index, scope)));
  const sum = op("+", 0, ...values.map((value, index) => fn("coalesce", op("*", weights[index], value), 0)));
  if (name === "rolling_sum") return sum;
  const weight = op("+", ...values.map((value, index) => when(isPresent(value), weights[index], "0")));
  return divideFloats(sum, weight, scope);
}

const rolling: RowWriter = ([value], scope, call) => {
  const { fn: name, type, options } = call;
  const isMean = name === "rolling_mean";
  const x = share(isMean ? toFloat(value, type, scope) : value, scope);
  const size = Number(options.window_size);
  const before = options.center ? Math.floor(size / 2) : size - 1;
  const within = (aggregate: string): Sql =>
    over(fn(aggregate, x), scope.partition, scope.order, frame(before, size - 1 - before));
  const unweighted = (): Sql =>
    isMean ? fromFloat(within("avg"), type, scope) : narrowSum(fn("coalesce", within("sum"), 0), type, scope.dialect);
  const least = Math.max(Number(options.min_samples ?? size), isMean ? 1 : 0);
  return when(
    `${within("count")} >= ${least}`,
    options.weights === null ? unweighted() : weighted(x, before, scope, call),
  );
};

export const WINDOW_WRITERS: Record<WindowName, RowWriter> = {
  cum_sum: running("sum"),
  cum_min: running("min"),
  cum_max: running("max"),
  shift,
  diff,
  rank,
  rolling_mean: rolling,
  rolling_sum: rolling,
};
