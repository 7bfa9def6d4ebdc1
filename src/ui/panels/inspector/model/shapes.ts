import * as v from "valibot";
import { callOptions, dataType, expr, functionName, literal, names } from "../../../../document/expr-schema";
import { type Action, type Chain, operandParameters } from "./chain";
import { type Comparison, type Group, TESTS } from "./condition";
import type { Formula } from "./formula";
import type { Body, Item } from "./item";
import type { Operand } from "./operand";
import type { DraftColumn } from "./table-draft";

// What the parts of a draft look like once stored. `draftHook` checks them as they come back.

type Shape<Part> = v.GenericSchema<unknown, Part>;

const kept = v.optional(expr);

export const operandShape: Shape<Operand> = v.object({ text: v.string(), expr: v.nullable(expr) });

export const formulaShape: Shape<Formula> = v.object({
  kind: v.literal("formula"),
  text: v.nullable(v.string()),
  expr: v.nullable(expr),
  kept,
});

const action: Shape<Action> = v.pipe(
  v.object({ fn: functionName, operands: v.array(operandShape), options: callOptions }),
  v.check(({ fn, operands }) => operands.length === operandParameters(fn).length),
);

export const chainShape: Shape<Chain> = v.object({
  kind: v.literal("chain"),
  column: v.nullable(v.string()),
  actions: v.array(action),
  within: v.optional(names),
});

const TITLES = TESTS.map(({ title }) => title);

const comparison: Shape<Comparison> = v.object({
  kind: v.literal("comparison"),
  subject: chainShape,
  test: v.pipe(
    v.object({ title: v.picklist(TITLES) }),
    v.transform(({ title }) => TESTS[TITLES.indexOf(title)]),
  ),
  operands: v.pipe(v.array(operandShape), v.length(2)),
  list: v.array(literal),
  kept,
});

export const groupShape: Shape<Group> = v.object({
  kind: v.literal("group"),
  joiner: v.picklist(["and", "or"]),
  conditions: v.array(v.union([comparison, formulaShape, v.lazy(() => groupShape)])),
});

const body: Shape<Body> = v.union([
  chainShape,
  formulaShape,
  v.object({ kind: v.literal("summary"), aggregate: action, of: chainShape, after: v.array(action) }),
  v.object({
    kind: v.literal("cases"),
    branches: v.array(v.object({ condition: groupShape, value: operandShape })),
    otherwise: operandShape,
  }),
]);

export const itemShape: Shape<Item> = v.object({ name: v.string(), body, kept });

export const tableShape: Shape<DraftColumn[]> = v.array(
  v.object({
    name: v.string(),
    type: dataType,
    cells: v.array(v.object({ text: v.string(), literal: v.nullable(literal) })),
  }),
);
