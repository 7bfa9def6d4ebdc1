import { type DataType, namesOf, type Schema, STRING } from "../../table/types";
import { columnOf, constant, positionOf, sameSchema, schemaOf } from "../bound";
import { describeType, supertype } from "../functions/signatures";
import { mergeTypes } from "../literal";
import type { NamedExpr, Plan } from "../plan";
import type { NodeId } from "../query";
import type { ConcatKind, StepOf } from "../step";
import { coerce } from "./coerce";
import { checkNames, listed, queryError, shown, typeError } from "./errors";
import { above } from "./nodes";

export interface ConcatInput {
  plan: Plan;
  /** The file's path, if this comes from a per-file input. */
  path: string | null;
}

function stackedSchema(how: ConcatKind, parts: ConcatInput[]): Schema {
  const first = parts[0].plan.schema;
  const types = new Map<string, DataType>();
  const seen = new Set<Schema>();
  for (const [index, { plan, path }] of parts.entries()) {
    const { schema } = plan;
    if (seen.has(schema)) continue;
    seen.add(schema);
    const title = path ?? `input ${index + 1}`;
    const sameNames = schema.length === first.length && schema.every(({ name }, at) => name === first[at].name);
    if (how.startsWith("vertical") && !sameNames) {
      const columns = `${title} has the columns ${listed(namesOf(schema))}, and the first has ${listed(namesOf(first))}`;
      throw queryError(`${columns}; stack them by name, with how="diagonal"`);
    }
    for (const { name, type } of schema) {
      const before = types.get(name) ?? type;
      const common = supertype(before, type);
      const isExact = mergeTypes(before, type) !== undefined;
      if (common === undefined || (!isExact && !how.endsWith("relaxed"))) {
        const advice = common === undefined ? "cast one first" : `cast one first, or use how="${how}_relaxed"`;
        throw typeError(
          `${shown(name)} holds ${describeType(type)} in ${title} and ${describeType(before)} before it; ${advice}`,
        );
      }
      types.set(name, common);
    }
  }
  return [...types].map(([name, type]) => ({ name, type }));
}

function conform(from: Schema, to: Schema): NamedExpr[] {
  return to.map(({ name, type }) => {
    const position = positionOf(from, name);
    return { name, expr: position < 0 ? constant(type, null) : coerce(columnOf(from[position]), type) };
  });
}

export function bindConcat({ how, fileColumn }: StepOf<"concat">, parts: ConcatInput[], node: NodeId): Plan {
  if (parts.length === 0) throw queryError("there are no files to stack; add some");
  const stacked = stackedSchema(how, parts);
  const named = parts.some(({ path }) => path !== null) ? fileColumn : null;
  const fileExprs = (path: string | null): NamedExpr[] =>
    named ? [{ name: named, expr: constant(STRING, path) }] : [];
  const schema = [...stacked, ...schemaOf(fileExprs(null))];
  checkNames(schema, "choose another name for the file column");
  const conformed = new Map<Schema, NamedExpr[]>();
  const inputs = parts.map(({ plan, path }) => {
    if (sameSchema(plan.schema, schema) && !named) return plan;
    const exprs = conformed.get(plan.schema) ?? conform(plan.schema, stacked);
    conformed.set(plan.schema, exprs);
    return above(plan, node, { kind: "select", exprs: [...exprs, ...fileExprs(path)] }, schema);
  });
  return { operation: { kind: "union" }, inputs, schema, origins: [node] };
}
