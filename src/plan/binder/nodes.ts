import type { Schema } from "../../table/types";
import { positionOf, schemaOf } from "../bound";
import type { NamedExpr, Operation, Plan } from "../plan";
import type { NodeId } from "../query";
import { checkNames } from "./errors";

// The plan nodes that several steps are made of.

export function above(input: Plan, node: NodeId, operation: Operation, schema: Schema = input.schema): Plan {
  return { operation, inputs: [input], schema, origins: [node] };
}

export function selectPlan(input: Plan, node: NodeId, exprs: NamedExpr[], advice?: string): Plan {
  checkNames(exprs, advice);
  return above(input, node, { kind: "select", exprs }, schemaOf(exprs));
}

function withColumnsSchema(input: Schema, exprs: NamedExpr[]): Schema {
  const schema = [...input];
  for (const field of schemaOf(exprs)) {
    const position = positionOf(input, field.name);
    schema[position < 0 ? schema.length : position] = field;
  }
  return schema;
}

export function withColumnsPlan(input: Plan, node: NodeId, exprs: NamedExpr[]): Plan {
  checkNames(exprs);
  return above(input, node, { kind: "withColumns", exprs }, withColumnsSchema(input.schema, exprs));
}

export function aggregatePlan(
  input: Plan,
  node: NodeId,
  keys: NamedExpr[],
  aggregates: NamedExpr[],
  advice?: string,
): Plan {
  const columns = [...keys, ...aggregates];
  checkNames(columns, advice);
  return above(input, node, { kind: "aggregate", keys, aggregates }, schemaOf(columns));
}
