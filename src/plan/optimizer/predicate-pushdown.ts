import { leafType } from "../../table/types";
import {
  allOf,
  columnOf,
  columnsIn,
  conjunctsOf,
  expressionsOf,
  isRowWise,
  mapChildren,
  mayFail,
  positionOf,
} from "../bound";
import { boundLabel } from "../explain/unbind";
import { memoized } from "../memoized";
import type { BoundExpr, OperationOf, Plan } from "../plan";
import { inWords, mapInputs, type Rule, sharedPlans, withOrigins } from "./rule";

/** How a condition gets from a node's result to one of its inputs. */
interface Route {
  input: number;
  /** What a column of the result is in that input, if it is there unchanged. */
  source: (name: string) => BoundExpr | undefined;
  /** The input has rows that the result lacks. A condition that may fail must not see them. */
  seesMore: boolean;
}

function unchanged(plan: Plan, input: number, allows: (name: string) => boolean = () => true): Route {
  const { schema } = plan.inputs[input];
  const source = (name: string): BoundExpr | undefined =>
    allows(name) ? columnOf(schema[positionOf(schema, name)]) : undefined;
  return { input, source, seesMore: false };
}

function joinRoutes(plan: Plan, { how, outputs, validate }: OperationOf<"join">): Route[] {
  // Rows that a filter took away early could hide the repeats that `validate` looks for.
  if (how === "full" || validate !== "m:m") return [];
  const route = (side: "left" | "right", input: number): Route => {
    const source = (name: string): BoundExpr | undefined => {
      const position = positionOf(plan.schema, name);
      const own = outputs[position][side];
      return own === null ? undefined : columnOf({ name: own, type: plan.schema[position].type });
    };
    return { input, source, seesMore: how !== side };
  };
  const both = how === "inner" || how === "cross";
  return [...(how === "right" ? [] : [route("left", 0)]), ...(both || how === "right" ? [route("right", 1)] : [])];
}

/** Float keys are not exact: 0 and -0 fall in one group, but a condition can tell them apart. */
function isExactKey(expr: BoundExpr | undefined): boolean {
  return expr !== undefined && leafType(expr.type).kind !== "Float64";
}

function routesOf(plan: Plan): Route[] {
  const { operation } = plan;
  if (operation.kind !== "aggregate" && !expressionsOf(operation).every(isRowWise)) return [];
  switch (operation.kind) {
    case "select":
    case "withColumns": {
      const made = new Map(operation.exprs.map(({ name, expr }) => [name, expr]));
      const source = (name: string): BoundExpr | undefined => {
        const expr = made.get(name) ?? unchanged(plan, 0).source(name);
        // Stacked files carry their names as a text literal, so a filter on the name can be pushed down too.
        return expr?.kind === "column" || (expr?.kind === "literal" && expr.type.kind === "String") ? expr : undefined;
      };
      return [{ input: 0, source, seesMore: false }];
    }
    case "aggregate": {
      if (operation.keys.length === 0 || !operation.keys.every(({ expr }) => isRowWise(expr))) return [];
      const keys = new Map(
        operation.keys
          .filter(({ expr }) => expr.kind === "column" && isExactKey(expr))
          .map(({ name, expr }) => [name, expr]),
      );
      return [{ input: 0, source: (name) => keys.get(name), seesMore: false }];
    }
    case "unique": {
      const { source } = unchanged(plan, 0, (name) => operation.subset.includes(name));
      return [{ ...unchanged(plan, 0, (name) => isExactKey(source(name))), seesMore: operation.keep === "none" }];
    }
    case "unpivot":
      return [{ ...unchanged(plan, 0, (name) => operation.index.includes(name)), seesMore: operation.on.length === 0 }];
    case "explode":
      // A row whose list is empty, or null, may be missing from the result.
      return [{ ...unchanged(plan, 0, (name) => !operation.columns.includes(name)), seesMore: true }];
    case "sort":
      return operation.limit === null ? [unchanged(plan, 0)] : [];
    case "reverse":
      return [unchanged(plan, 0)];
    case "join":
      return joinRoutes(plan, operation);
    case "scan":
    case "table":
    case "filter":
    case "slice":
    case "rowIndex":
    case "union":
    case "cache":
      return [];
  }
}

function substitute(expr: BoundExpr, source: Route["source"]): BoundExpr {
  if (expr.kind !== "column") return mapChildren(expr, (child) => substitute(child, source));
  return { ...(source(expr.name) ?? expr), origin: expr.origin };
}

function originsOf(conditions: BoundExpr[]): string[] {
  return [...new Set(conditions.flatMap(({ origin }) => origin ?? []))];
}

function filtered(input: Plan, conditions: BoundExpr[]): Plan {
  if (conditions.length === 0) return input;
  const operation = { kind: "filter", predicate: allOf(conditions) } as const;
  return { operation, inputs: [input], schema: input.schema, origins: originsOf(conditions) };
}

export const predicatePushdown: Rule = {
  title: "Filter early",
  help: "A filter moves as near to the files as it safely can, so that later steps see fewer rows.",
  apply(root, { note }) {
    const shared = sharedPlans(root);
    const alone = memoized((plan: Plan) => pushInto(plan, []));
    // Conditions keep their written order, because an earlier one may rule out rows on which a later one would fail.
    const push = (plan: Plan, conditions: BoundExpr[]): Plan =>
      shared.has(plan) ? filtered(alone(plan), conditions) : pushInto(plan, conditions);

    function pushInto(plan: Plan, conditions: BoundExpr[]): Plan {
      const { operation } = plan;
      if (operation.kind === "filter" && isRowWise(operation.predicate)) {
        const own = conjunctsOf(operation.predicate).map((condition) => ({
          ...condition,
          origin: condition.origin ?? plan.origins[0],
        }));
        if (conditions.length > 0) note(() => "Two filters in a row become one.");
        return push(plan.inputs[0], [...own, ...conditions]);
      }
      if (conditions.length === 0) return mapInputs(plan, (input) => push(input, []));
      if (operation.kind === "scan") {
        note(() => `The scan itself keeps only the rows where ${boundLabel(allOf(conditions))}.`);
        const predicate = allOf([...(operation.predicate ? conjunctsOf(operation.predicate) : []), ...conditions]);
        return withOrigins({ ...plan, operation: { ...operation, predicate } }, originsOf(conditions));
      }
      if (operation.kind === "union") {
        note(() => `The filter ${boundLabel(allOf(conditions))} moves into each input of the union.`);
        return { ...plan, inputs: plan.inputs.map((input) => push(input, conditions)) };
      }
      const routes = routesOf(plan);
      const moved = plan.inputs.map((): BoundExpr[] => []);
      const staying: BoundExpr[] = [];
      for (const condition of conditions) {
        const names = [...columnsIn([condition])];
        const route = routes.find(({ source }) => names.every((name) => source(name) !== undefined));
        if (route === undefined || ((route.seesMore || staying.length > 0) && mayFail(condition)))
          staying.push(condition);
        else {
          note(() => `The filter ${boundLabel(condition)} moves before ${inWords(plan)}.`);
          moved[route.input].push(substitute(condition, route.source));
        }
      }
      const pushed = mapInputs(plan, (input, index) => push(input, moved[index]));
      return filtered(pushed, staying);
    }

    return push(root, []);
  },
};
