import type { OperationOf } from "../../../plan/plan";
import type { Item } from "../block";
import { columnsOf, derive, type Draft, type Relation, scopeOf, type StepContext } from "../relation";
import { ascending, fn, nested, op, when } from "../syntax";

/** Repeats each row once for each place in its first list, and then picks that item of each list. */
export function writeExplode(explode: OperationOf<"explode">, input: Relation, context: StepContext): Draft {
  const { names, plan, isOrdered } = context;
  const { dialect } = names;
  const isSpark = dialect.target === "spark";
  const lists = explode.columns.map((name) => names.column(name));
  const [first, ...others] = lists.map((list) => {
    const size = fn(isSpark ? "array_size" : "len", list);
    // As in Floe's own step, -1 stands for one row of nulls.
    const ofList = explode.emptyAsNull ? when(`${size} = 0`, "-1", size) : size;
    return fn("coalesce", ofList, explode.keepNulls ? -1 : 0);
  });
  const failure = dialect.fail(dialect.text("explode needs lists of equal length in each row"));
  const isEqual = others.map((other) => op("=", first, other));
  const count = fn("abs", others.length === 0 ? first : when(op("AND", ...isEqual), first, failure));
  const place = names.helper("place");
  const places = isSpark
    ? fn("explode", when(`${count} > 0`, fn("sequence", 1, count)))
    : fn("unnest", fn("generate_series", 1, count));
  const from = nested(`SELECT *, ${places} AS ${place}\nFROM ${input.from}`);
  const scope = scopeOf({ ...input, from, columns: [] }, names);
  const items = columnsOf(plan.schema, names).map(([column]): Item => [
    column,
    lists.includes(column) ? dialect.item(column, place) : column,
  ]);
  return derive({ ...input, order: isOrdered ? [...input.order, ascending(place)] : [] }, scope, context, items);
}
