import { keptColumn } from "../../../plan/bound";
import { exactJson } from "../../../plan/fingerprint";
import { memoized } from "../../../plan/memoized";
import type { BoundExpr, NamedExpr, Plan } from "../../../plan/plan";
import type { Item } from "../block";
import { writeExpr } from "../expressions";
import { FILE } from "../names";
import { type Draft, type Relation, scopeOf, type StepContext } from "../relation";
import { ascending } from "../syntax";

/** Inputs of a union that are written as one: an ordinary input, or the files that go through the very same steps. */
export interface Branch {
  plans: Plan[];
  /** The expressions that map them to the union's columns. Null stands for the file's name. */
  exprs: { name: string; expr: BoundExpr | null }[];
  /** Counts the wires into the union; all the files of a per-file input share one. */
  wire: number;
}

/** Identifies a per-file plan by its file and its steps. */
export interface FileShape {
  path: string;
  /** Equal for plans that differ in nothing but their file. */
  id: number;
}

/** Gives the function that finds a plan's shape, which is null if it is not one file's. */
export function shapeFinder(isPerFile: (scan: Plan) => boolean): (plan: Plan) => FileShape | null {
  const ids = new Map<unknown, number>();
  const idOf = (key: unknown): number => ids.get(key) ?? ids.set(key, ids.size).size - 1;
  const shapeOf = memoized((plan: Plan): FileShape | null => {
    const { operation, inputs, schema, origins } = plan;
    if (operation.kind === "scan")
      return isPerFile(plan) ? { path: operation.paths[0], id: idOf(exactJson([origins, schema])) } : null;
    const below = operation.kind === "union" ? [] : inputs.map(shapeOf);
    const path = below.find((shape) => shape !== null)?.path;
    if (path === undefined) return null;
    const parts = below.map((shape, index) => shape?.id ?? idOf(inputs[index]));
    return { path, id: idOf(exactJson([origins, operation, schema, parts])) };
  });
  return shapeOf;
}

/** The binder puts a select above each input that needs fitting; it becomes the branch's own SELECT. */
function unwrap(input: Plan, union: Plan): { plan: Plan; exprs: NamedExpr[] } {
  const { operation, origins } = input;
  if (operation.kind === "select" && origins[0] === union.origins[0])
    return { plan: input.inputs[0], exprs: operation.exprs };
  return { plan: input, exprs: input.schema.map(keptColumn) };
}

export function branchesOf(union: Plan, shapeOf: (plan: Plan) => FileShape | null): Branch[] {
  const branches = new Map<string, Branch>();
  let wire = { index: -1, node: "", paths: new Set<string>() };
  for (const input of union.inputs) {
    const { plan, exprs } = unwrap(input, union);
    const shape = shapeOf(plan);
    const goesOn = shape !== null && wire.node === plan.origins[0] && !wire.paths.has(shape.path);
    if (!goesOn) wire = { index: wire.index + 1, node: shape ? plan.origins[0] : "", paths: new Set() };
    if (shape) wire.paths.add(shape.path);
    const key = `${wire.index} ${shape?.id}`;
    const fitting = (): Branch["exprs"] =>
      exprs.map(({ name, expr }) => ({
        name,
        expr: expr.kind === "literal" && expr.value === shape?.path ? null : expr,
      }));
    const branch = branches.get(key) ?? { plans: [], exprs: fitting(), wire: wire.index };
    branch.plans.push(plan);
    branches.set(key, branch);
  }
  return [...branches.values()];
}

/** The order is by wire, then by file, then by each input's own columns, which are null in the others' rows. */
export function writeUnion(branches: Branch[], inputs: Relation[], { names, isOrdered }: StepContext): Draft {
  const wires = isOrdered && branches.some(({ wire }) => wire > 0) ? [names.helper("input")] : [];
  const ranks = isOrdered && inputs.some(({ files }) => files !== null) ? [names.helper("rank")] : [];
  const slots = (isOrdered ? inputs : []).flatMap(({ order }, owner) =>
    order.map((key) => ({ key, owner, name: names.helper("row") })),
  );
  const selects = inputs.map((input, index) => {
    const { exprs, wire } = branches[index];
    const from = isOrdered && input.files ? `${input.from} JOIN ${input.files()} USING (${FILE})` : input.from;
    const scope = scopeOf({ ...input, from }, names);
    return scope.block.spelledOut([
      ...exprs.map(({ name, expr }): Item => [names.column(name), expr === null ? FILE : writeExpr(expr, scope)]),
      ...wires.map((name): Item => [name, String(wire)]),
      ...ranks.map((name): Item => [name, input.files ? "_rank" : "0"]),
      ...slots.map(({ key, owner, name }): Item => [name, owner === index ? key.sql : "NULL"]),
    ]);
  });
  const order = [...[...wires, ...ranks].map(ascending), ...slots.map(({ key, name }) => ({ ...key, sql: name }))];
  return {
    text: selects.map(({ text }) => text).join("\nUNION ALL\n"),
    columns: selects[0].columns,
    order,
    files: null,
  };
}
