import type { OperationOf } from "../../../plan/plan";
import type { JoinKind } from "../../../plan/step";
import { type Item, selectList, where } from "../block";
import { writeExpr } from "../expressions";
import { FILE, type Names } from "../names";
import { type Draft, type FileList, type Relation, scopeOf, type StepContext } from "../relation";
import { ascending, bare, fn, isPresent, listed, nested, op, type OrderKey, over, type Sql, when } from "../syntax";

type Join = OperationOf<"join">;

interface Side {
  from: string;
  keys: Sql[];
  order: OrderKey[];
  hasFile: boolean;
  /** Null on the rows that a full join adds for the other side. */
  marker: Sql;
  column(name: Sql): Sql;
}

const KEYWORDS: Record<JoinKind, string> = {
  inner: "JOIN",
  left: "LEFT JOIN",
  right: "RIGHT JOIN",
  full: "FULL JOIN",
  semi: "SEMI JOIN",
  anti: "ANTI JOIN",
  cross: "CROSS JOIN",
};

function prepare(join: Join, side: "left" | "right", given: Relation, files: FileList | null, names: Names): Side {
  const { how } = join;
  // In per-file mode, a one-table side whose unmatched rows reach the result must be repeated for each file.
  const standsAlone = how === "full" || how === side || (side === "left" && (how === "semi" || how === "anti"));
  const isRepeated = files !== null && given.files === null && standsAlone;
  const from = isRepeated
    ? nested(`SELECT ${given.from}.*, ${FILE}\nFROM ${given.from} CROSS JOIN ${files()}`)
    : given.from;
  const input = isRepeated ? { ...given, from, files } : given;
  const scope = scopeOf(input, names);
  const { block, dialect } = scope;
  const keys = join.keys.map((key) => block.hoist(writeExpr(key[side], scope)));
  const marker = how === "full" && side === "left" ? block.hoist("TRUE") : "";
  const alias = side[0];
  const column = (name: Sql): Sql => `${alias}.${name}`;
  const checked = (): string => {
    if (how === "cross" || join.validate.at(side === "left" ? 0 : -1) !== "1") return block.from;
    const copies = block.hoist(over("count(*)", [...scope.partition, ...keys]));
    const repeats = op("AND", `${copies} > 1`, ...(join.nullsEqual ? [] : keys.map(isPresent)));
    const failure = dialect.fail(dialect.text(`the join is not ${join.validate}: a key repeats in the ${side} table`));
    return nested(`SELECT *\nFROM ${block.from}\n${where(when(repeats, failure, "TRUE"))}`);
  };
  return {
    from: `${checked()} AS ${alias}`,
    keys: keys.map(column),
    order: input.order.map((key) => ({ ...key, sql: column(key.sql) })),
    hasFile: input.files !== null,
    marker: column(marker),
    column,
  };
}

/** Rows come in the left side's order, and in a right join the right's. A full join's unmatched right rows come last. */
function orderOf(how: JoinKind, left: Side, right: Side): OrderKey[] {
  if (how === "semi" || how === "anti") return left.order;
  if (how === "right") return [...right.order, ...left.order];
  return [...(how === "full" ? [ascending(`(${left.marker} IS NULL)`)] : []), ...left.order, ...right.order];
}

export function writeJoin(join: Join, inputs: Relation[], { plan, names, isOrdered }: StepContext): Draft {
  const files = inputs[0].files ?? inputs[1].files;
  const left = prepare(join, "left", inputs[0], files, names);
  const right = prepare(join, "right", inputs[1], files, names);
  const either = (a: Sql, b: Sql): Sql => fn("coalesce", left.column(a), right.column(b));
  const items = join.outputs.map((output, index): Item => {
    const [fromLeft, fromRight] = [output.left, output.right].map((name) =>
      name === null ? null : names.column(name),
    );
    const single = fromLeft === null ? right.column(fromRight ?? "") : left.column(fromLeft);
    return [
      names.column(plan.schema[index].name),
      fromLeft !== null && fromRight !== null ? either(fromLeft, fromRight) : single,
    ];
  });
  if (files) {
    const owner = join.how === "right" || !left.hasFile ? right : left;
    items.push([FILE, join.how === "full" ? either(FILE, FILE) : owner.column(FILE)]);
  }
  const sources = isOrdered ? orderOf(join.how, left, right) : [];
  const order = sources.map((key) => ({ ...key, sql: names.helper("row") }));
  items.push(...order.map(({ sql }, index): Item => [sql, sources[index].sql]));

  const conditions = [
    ...(left.hasFile && right.hasFile ? [op("=", left.column(FILE), right.column(FILE))] : []),
    ...left.keys.map((key, index) => op(join.nullsEqual ? "IS NOT DISTINCT FROM" : "=", key, right.keys[index])),
  ];
  const keyword = KEYWORDS[join.how === "cross" && conditions.length > 0 ? "inner" : join.how];
  const on = conditions.length === 0 ? "" : ` ON ${bare(op("AND", ...conditions))}`;
  const list = selectList(items).map((item) => item.replace(/^([lr]\.(.+)) AS \2$/, "$1"));
  const text = `${listed("SELECT", list)}\nFROM ${left.from}\n${keyword} ${right.from}${on}`;
  return { text, columns: items.length > 0 ? items.map(([alias]) => alias) : ["_none"], order, files };
}
