import { alias, call, type Expr } from "../../../../plan/expr";
import { FUNCTIONS } from "../../../../plan/functions";
import {
  type Action,
  applyActions,
  BLANK_CHAIN,
  type Chain,
  newAction,
  peelActions,
  readChain,
  writeChain,
} from "./chain";
import { type Group, readGroup, writeCondition } from "./condition";
import { type Formula, formulaOf } from "./formula";
import type { Keeps } from "./kept";
import { allOf, NO_OPERAND, type Operand, readOperand } from "./operand";

/** Many rows made into one value: the sum of a chain, say, then rounded. `pl.len` ignores `of`. */
export interface Summary {
  kind: "summary";
  aggregate: Action;
  of: Chain;
  after: Action[];
}

/** If, then, otherwise. An empty `otherwise` is null. */
export interface Cases {
  kind: "cases";
  branches: { condition: Group; value: Operand }[];
  otherwise: Operand;
}

export type Body = Chain | Summary | Cases | Formula;

/** One column of a step's result. With an empty name it takes the one that Polars would give it. */
export interface Item extends Keeps<Expr> {
  name: string;
  body: Body;
}

/** Where an expression stands, which decides the shape of its form. */
export type Role = "column" | "key" | "summary";

export const BLANK_BRANCH = { condition: readGroup(null), value: NO_OPERAND };
export const BLANK_CASES: Cases = { kind: "cases", branches: [BLANK_BRANCH], otherwise: NO_OPERAND };
export const BLANK_SUMMARY: Summary = { kind: "summary", aggregate: newAction("sum"), of: BLANK_CHAIN, after: [] };

function readSummary(expr: Expr): Summary | null {
  const { core, actions } = peelActions(expr);
  if (core.kind === "call" && core.fn === "pl.len") {
    return { kind: "summary", aggregate: newAction("pl.len"), of: BLANK_CHAIN, after: actions };
  }
  const at = actions.findIndex(({ fn }) => FUNCTIONS[fn].scope === "aggregate");
  if (core.kind !== "column" || at < 0) return null;
  const of: Chain = { kind: "chain", column: core.name, actions: actions.slice(0, at) };
  return { kind: "summary", aggregate: actions[at], of, after: actions.slice(at + 1) };
}

function readCases(expr: Expr): Cases | null {
  if (expr.kind !== "when") return null;
  const branches = allOf(
    expr.branches.map((branch) => {
      const value = readOperand(branch.value);
      return value && { condition: readGroup(branch.condition), value };
    }),
  );
  const otherwise = expr.otherwise === null ? NO_OPERAND : readOperand(expr.otherwise);
  return branches && otherwise && { kind: "cases", branches, otherwise };
}

/** The simplest form that shows all of the expression. */
export function readBody(expr: Expr, role: Role): Body {
  return (role === "summary" ? readSummary(expr) : (readChain(expr) ?? readCases(expr))) ?? formulaOf(expr);
}

export function readItem(expr: Expr, role: Role): Item {
  if (expr.kind === "alias" && expr.name !== "") return { name: expr.name, body: readBody(expr.input, role) };
  return { name: "", body: readBody(expr, role) };
}

/** Null until it is filled in. */
export function writeBody(body: Body): Expr | null {
  switch (body.kind) {
    case "formula":
      return body.expr;
    case "chain":
      return writeChain(body);
    case "summary":
      return body.aggregate.fn === "pl.len"
        ? applyActions(call("pl.len", []), body.after)
        : applyActions(writeChain(body.of), [body.aggregate, ...body.after]);
    case "cases": {
      const branches = allOf(
        body.branches.map((branch) => {
          const condition = writeCondition(branch.condition);
          return condition && branch.value.expr && { condition, value: branch.value.expr };
        }),
      );
      return branches && { kind: "when", branches, otherwise: body.otherwise.expr };
    }
  }
}

/** The name that Polars gives an expression's one column; null if it may give several. */
function ownName(expr: Expr): string | null {
  switch (expr.kind) {
    case "column":
    case "alias":
      return expr.name;
    case "literal":
      return "literal";
    case "when":
      return ownName(expr.branches[0].value);
    case "over":
      return ownName(expr.input);
    case "call":
      if (expr.fn === "pl.date" || expr.fn === "pl.time") return null;
      return expr.fn === "pl.len" ? "len" : ownName(expr.args[0]);
    case "columns":
    case "all":
    case "affix":
      return null;
  }
}

export function unusedName(wanted: string, taken: Iterable<string>): string {
  const names = new Set(taken);
  let name = wanted;
  for (let serial = 2; names.has(name); serial++) name = `${wanted}_${serial}`;
  return name;
}

export interface Written {
  /** Null until the item has first been filled in. */
  expr: Expr | null;
  name: string | null;
}

/** The items of one step. An unnamed item whose default name is taken gets another, such as `qty_mean` after `qty`. */
export function writeItems(items: Item[]): Written[] {
  const taken = new Set(items.map(({ name }) => name));
  return items.map(({ name: chosen, body, kept = null }) => {
    const expr = writeBody(body) ?? kept;
    if (expr === null) return { expr, name: null };
    if (chosen !== "") return { expr: alias(expr.kind === "alias" ? expr.input : expr, chosen), name: chosen };
    const own = ownName(expr);
    if (own === null || expr.kind === "alias") return { expr, name: own };
    const last = body.kind === "summary" ? body.aggregate.fn : expr.kind === "call" ? expr.fn : null;
    const telling = last === null || last === "pl.len" ? own : `${own}_${last.split(".").at(-1)}`;
    const name = taken.has(own) ? unusedName(telling, taken) : own;
    taken.add(name);
    return { expr: name === own ? expr : alias(expr, name), name };
  });
}

export function filledIn(written: Written[]): Expr[] {
  return written.flatMap(({ expr }) => expr ?? []);
}
