import type { FunctionName } from "./functions";
import { memoized } from "./memoized";
import type { BoundExpr, NamedExpr, Plan } from "./plan";

// Which columns of a result are in a unit that the files gave, such as `$`. It is only shown, and where in doubt, not.

type Units = ReadonlyMap<string, string>;

/** These give a value in the unit of their first argument. */
const KEEPING: ReadonlySet<FunctionName> = new Set<FunctionName>([
  "sum",
  "mean",
  "min",
  "max",
  "median",
  "quantile",
  "std",
  "first",
  "last",
  "filter",
  "abs",
  "round",
  "floor",
  "ceil",
  "negate",
  "cum_sum",
  "cast",
]);

/** These do if all their arguments have the same. A product may be a change of currency, so it has none. */
const COMBINING: ReadonlySet<FunctionName> = new Set<FunctionName>(["add", "subtract", "fill_null", "pl.coalesce"]);

function shared(units: (string | undefined)[]): string | undefined {
  return units.every((unit) => unit === units[0]) ? units[0] : undefined;
}

function isNothing(expr: BoundExpr): boolean {
  return expr.kind === "literal" && (expr.value === null || expr.value === 0);
}

function unitOf(expr: BoundExpr, units: Units): string | undefined {
  if (expr.type.kind !== "Int64" && expr.type.kind !== "Float64") return undefined;
  const ofAll = (parts: BoundExpr[]): string | undefined =>
    shared(parts.filter((part) => !isNothing(part)).map((part) => unitOf(part, units)));
  switch (expr.kind) {
    case "column":
      return units.get(expr.name);
    case "literal":
      return undefined;
    case "over":
      return unitOf(expr.input, units);
    case "when":
      return ofAll([expr.value, expr.otherwise]);
    case "call":
      return KEEPING.has(expr.fn) ? unitOf(expr.args[0], units) : COMBINING.has(expr.fn) ? ofAll(expr.args) : undefined;
  }
}

/** In the order of the plan's columns. */
function ownUnits({ operation, schema }: Plan, inputs: Units[]): (string | undefined)[] {
  const [input] = inputs;
  const computed = (exprs: NamedExpr[]): (string | undefined)[] => {
    const byName = new Map(exprs.map(({ name, expr }) => [name, unitOf(expr, input)]));
    return schema.map(({ name }) => (byName.has(name) ? byName : input).get(name));
  };
  switch (operation.kind) {
    case "scan": {
      const units = new Map(operation.table.units);
      return schema.map(({ name }) => units.get(name));
    }
    case "table":
      return [];
    case "select":
    case "withColumns":
      return computed(operation.exprs);
    case "aggregate":
      return computed([...operation.keys, ...operation.aggregates]);
    case "join":
      return operation.outputs.map(({ left, right }) =>
        shared([left, right].flatMap((name, side) => (name === null ? [] : [inputs[side].get(name)]))),
      );
    case "unpivot":
      return [
        ...operation.index.map((name) => input.get(name)),
        undefined,
        shared(operation.on.map((name) => input.get(name))),
      ];
    case "union":
    case "filter":
    case "sort":
    case "slice":
    case "unique":
    case "reverse":
    case "rowIndex":
    case "explode":
    case "cache":
      return schema.map(({ name }) => shared(inputs.map((units) => units.get(name))));
  }
}

const NONE: Units = new Map();

const unitsOf = memoized((plan: Plan): Units => {
  const inputs = plan.inputs.map(unitsOf);
  const hasAny =
    plan.operation.kind === "scan" ? plan.operation.table.units?.length : inputs.some(({ size }) => size > 0);
  if (!hasAny) return NONE;
  const own = ownUnits(plan, inputs);
  return new Map(own.flatMap((unit, index) => (unit === undefined ? [] : [[plan.schema[index].name, unit]])));
});

/** In the order of the plan's columns, if any of them has one. */
export function columnUnits(plan: Plan): (string | undefined)[] | undefined {
  const units = unitsOf(plan);
  return units.size > 0 ? plan.schema.map(({ name }) => units.get(name)) : undefined;
}
