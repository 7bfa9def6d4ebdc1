import { listLabel, quoted, scanTitle } from "../labels";
import type { NamedExpr, OperationOf, Plan } from "../plan";
import { columnsRead, namesLabel, planLabel } from "./label";
import { boundLabel, unbind, unbindNamed } from "./unbind";

/** A line of text, or an input to be written at a deeper indent. */
type Item = string | Plan | Item[];

function named(exprs: NamedExpr[]): string {
  return listLabel(exprs.map(unbindNamed));
}

function sortLine({ keys, limit }: OperationOf<"sort">): string {
  const flags = (title: string, flag: "descending" | "nullsLast"): string[] =>
    keys.some((key) => key[flag]) ? [`${title}: [${keys.map((key) => key[flag]).join(", ")}]`] : [];
  const slice = limit === null ? [] : [`slice: (0, ${limit})`];
  const settings = [...slice, ...flags("descending", "descending"), ...flags("nulls_last", "nullsLast")];
  return `SORT BY ${settings.length > 0 ? `[${settings.join(", ")}] ` : ""}${listLabel(keys.map(({ expr }) => unbind(expr)))}`;
}

function numbered(title: string, plans: Plan[]): Item[] {
  return [title, plans.flatMap((plan, index) => [`PLAN ${index}:`, plan]), `END ${title}`];
}

function itemsOf(plan: Plan): Item[] {
  const { operation, inputs, schema } = plan;
  switch (operation.kind) {
    case "scan":
      return [
        scanTitle(operation.table.format, operation.paths),
        `PROJECT ${columnsRead(operation)} COLUMNS`,
        ...(operation.predicate === null ? [] : [`SELECTION: ${boundLabel(operation.predicate)}`]),
        ...(operation.limit === null ? [] : [`SLICE: Positive { offset: 0, len: ${operation.limit} }`]),
      ];
    case "table":
      return [`DF ${namesLabel(schema)}; PROJECT */${schema.length} COLUMNS`];
    case "filter":
      return [`FILTER ${boundLabel(operation.predicate)}`, "FROM", ...inputs];
    case "select":
      if (operation.simple) return [`simple π ${schema.length}/${schema.length} ${namesLabel(schema)}`, ...inputs];
      return [`SELECT ${named(operation.exprs)}`, ...inputs];
    case "withColumns":
      return [" WITH_COLUMNS:", ` ${named(operation.exprs)} `, ...inputs];
    case "aggregate":
      if (operation.keys.length === 0) return [`SELECT ${named(operation.aggregates)}`, ...inputs];
      return [
        "AGGREGATE[maintain_order: true]",
        [`${named(operation.aggregates)} BY ${named(operation.keys)}`, "FROM"],
        ...inputs,
      ];
    case "sort":
      return [sortLine(operation), ...inputs];
    case "slice":
      return [`SLICE[offset: ${operation.offset}, len: ${operation.length ?? "all"}]`, ...inputs];
    case "unique": {
      const keep = operation.keep[0].toUpperCase() + operation.keep.slice(1);
      return [
        `UNIQUE[maintain_order: true, keep_strategy: ${keep}] BY Some([${operation.subset.map(quoted).join(", ")}])`,
        ...inputs,
      ];
    }
    case "join": {
      const title = `${operation.how.toUpperCase()} JOIN`;
      const side = (name: "left" | "right", input: Plan): Item[] => [
        `${name.toUpperCase()} PLAN ON: ${listLabel(operation.keys.map((key) => unbind(key[name])))}`,
        input,
      ];
      return [`${title}:`, ...side("left", inputs[0]), ...side("right", inputs[1]), `END ${title}`];
    }
    case "union":
      return numbered("UNION", inputs);
    case "reverse":
    case "rowIndex":
    case "unpivot":
    case "explode":
    case "cache":
      return [planLabel(plan), ...inputs];
  }
}

/** The plan as Polars' `explain()` writes it. A shared node's inputs are written once. */
export function toExplainText(plans: Plan[], perFile = plans.length !== 1): string {
  const lines: string[] = [];
  const seen = new Set<Plan>();
  const cacheIds = new Map<Plan, number>();
  const expand = (plan: Plan): Item[] => {
    const isRepeat = seen.has(plan) && plan.inputs.length > 0;
    seen.add(plan);
    if (plan.operation.kind !== "cache")
      return isRepeat ? [`${planLabel(plan).replaceAll("\n", " ")} (as above)`] : itemsOf(plan);
    if (!isRepeat) cacheIds.set(plan, cacheIds.size);
    return [`CACHE[id: ${cacheIds.get(plan)}]`, ...(isRepeat ? [] : plan.inputs)];
  };
  const write = (items: Item[], indent: string): void => {
    for (const item of items) {
      if (typeof item === "string") lines.push(indent + item);
      else write(Array.isArray(item) ? item : expand(item), `${indent}  `);
    }
  };
  write(perFile ? numbered("SINK_MULTIPLE", plans) : expand(plans[0]), "");
  return lines.join("\n");
}
