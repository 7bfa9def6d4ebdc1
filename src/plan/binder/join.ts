import type { Schema } from "../../table/types";
import { isRowWise, positionOf } from "../bound";
import { describeType } from "../functions/signatures";
import { mergeTypes } from "../literal";
import type { NamedExpr, OperationOf, Plan } from "../plan";
import { QueryError } from "../problem";
import type { NodeId } from "../query";
import type { JoinStep } from "../step";
import { coerce } from "./coerce";
import { attempt, checkNames, queryError, shown, typeError } from "./errors";
import { bindExprs } from "./expressions";

type Join = OperationOf<"join">;

function bindSide(step: JoinStep, side: "left" | "right", schema: Schema): NamedExpr[] {
  const keys = step.keys.map((key) => key[side]);
  const outcome = attempt(() => bindExprs(keys, schema));
  if (outcome.ok) return outcome.value;
  throw new QueryError({ ...outcome.problem, message: `in the ${side} table, ${outcome.problem.message}` });
}

function bindKeys(step: JoinStep, leftSchema: Schema, rightSchema: Schema): Join["keys"] {
  if (step.how === "cross") return [];
  const lefts = bindSide(step, "left", leftSchema);
  const rights = bindSide(step, "right", rightSchema);
  if (lefts.length !== rights.length || lefts.length === 0)
    throw queryError("a join needs as many left keys as right keys");
  return lefts.map(({ name, expr: left }, index) => {
    const right = rights[index].expr;
    if (!isRowWise(left) || !isRowWise(right)) {
      throw queryError("a join key cannot hold a summary or a window; work it out in a step before the join");
    }
    const type = mergeTypes(left.type, right.type);
    if (type === undefined) {
      const sides = `${shown(name)} holds ${describeType(left.type)} and ${shown(rights[index].name)} ${describeType(right.type)}`;
      throw typeError(`the join keys differ in type: ${sides}; cast one to the other's type`);
    }

    return { left: coerce(left, type), right: coerce(right, type) };
  });
}

/** Left key to right key, for the keys that become one column. Polars merges keys only when all are plain columns. */
function mergedKeys(step: JoinStep, keys: Join["keys"]): [string, string][] {
  const pairs = keys.flatMap(({ left, right }): [string, string][] =>
    left.kind === "column" && right.kind === "column" ? [[left.name, right.name]] : [],
  );
  return (step.coalesce ?? step.how !== "full") && pairs.length === keys.length ? pairs : [];
}

export function bindJoin(step: JoinStep, left: Plan, right: Plan, node: NodeId): Plan {
  const { how, nullsEqual, validate } = step;
  const keys = bindKeys(step, left.schema, right.schema);
  const merged = mergedKeys(step, keys);
  const partners = new Map(merged);
  const rightKeys = new Set(merged.map(([, name]) => name));
  const fromLeft = left.schema.filter(({ name }) => how !== "right" || !partners.has(name));
  const fromRight =
    how === "semi" || how === "anti" ? [] : right.schema.filter(({ name }) => how === "right" || !rightKeys.has(name));
  const schema = [
    ...fromLeft,
    ...fromRight.map(({ name, type }) => ({ name: positionOf(fromLeft, name) < 0 ? name : name + step.suffix, type })),
  ];
  checkNames(schema, "choose another suffix, or rename one before the join");
  const outputs = [
    ...fromLeft.map(({ name }) => ({ left: name, right: how === "full" ? (partners.get(name) ?? null) : null })),
    ...fromRight.map(({ name }) => ({ left: null, right: name })),
  ];
  const operation: Join = { kind: "join", how, keys, nullsEqual, validate, outputs };
  return { operation, inputs: [left, right], schema, origins: [node] };
}
