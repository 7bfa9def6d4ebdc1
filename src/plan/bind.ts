import type { Field, Schema } from "../table/types";
import { bindConcat } from "./binder/concat";
import { attempt } from "./binder/errors";
import { bindExprs } from "./binder/expressions";
import { bindPerFile, concatInputsOf, ready, scanPlans, oncePerSchema } from "./binder/per-file";
import { bindPivot } from "./binder/pivot";
import { bindStep } from "./binder/steps";
import type { Binding, OneOrPerFile, Outcome, Sources } from "./binding";
import { schemaOf } from "./bound";
import type { Expr } from "./expr";
import type { Plan } from "./plan";
import { MAX_NODES, type NodeId, type Query, type QueryNode } from "./query";
import { isIncomplete, STEPS } from "./steps";

/** The columns that an expression gives on a table with this schema. */
export function typeOfExpr(expr: Expr, schema: Schema): Outcome<Field[]> {
  return attempt(() => schemaOf(bindExprs([expr], schema)));
}

function bindWired({ id, step }: QueryNode, inputs: OneOrPerFile<Plan>[], sources: Sources): Binding {
  if (step.kind === "scan") {
    const tables = sources.scan(id);
    return tables.ok
      ? ready(scanPlans(tables.value, id))
      : { state: "error", problem: { node: id, ...tables.problem } };
  }
  if (step.kind === "concat")
    return ready({ mode: "oneTable", value: bindConcat(step, inputs.flatMap(concatInputsOf), id) });
  if (step.kind === "pivot") return bindPerFile(inputs, id, ([input]) => bindPivot(step, input, id, sources));
  return bindPerFile(
    inputs,
    id,
    oncePerSchema((plans) => bindStep(step, plans, id)),
  );
}

/** The inputs that a node needs. A concat's unconnected sockets are ignored. */
function neededInputs({ step, inputs }: QueryNode, passedOver: boolean): (NodeId | null)[] {
  const count = STEPS[step.kind].inputs;
  const wires = count === "many" ? inputs.filter((input) => input !== null) : inputs;
  const needed = count === "many" ? Math.max(1, wires.length) : count;
  return Array.from({ length: passedOver ? Math.min(1, needed) : needed }, (_, index) => wires[index] ?? null);
}

function failure(node: NodeId, message: string): Binding {
  return { state: "error", problem: { kind: "query", message, node } };
}

/** Resolves names and checks types for every node, or for `only` and the nodes upstream of it. It never throws. */
export function bindQuery(query: Query, sources: Sources, only?: NodeId): Map<NodeId, Binding> {
  const nodes = new Map(query.nodes.map((node) => [node.id, node]));
  const targets = query.nodes.filter(({ id }) => only === undefined || id === only);
  if (nodes.size > MAX_NODES) {
    const message = `the query has ${nodes.size} steps, and the limit is ${MAX_NODES}; remove some`;
    return new Map(targets.map(({ id }) => [id, failure(id, message)]));
  }
  const bindings = new Map<NodeId, Binding>();
  const open = new Set<NodeId>();

  const bindNode = (node: QueryNode): Binding => {
    const { id, step } = node;
    const blocked = (reason: string, cause = id): Binding => ({ state: "blocked", cause, reason });
    const passedOver = node.disabled === true || isIncomplete(step);
    const wires = neededInputs(node, passedOver).map((input) => (input === null ? undefined : nodes.get(input)));
    if (wires.some((wire) => wire !== undefined && open.has(wire.id))) {
      return failure(id, "this step feeds on its own result; remove a wire of the loop");
    }
    const upstream = wires.map((wire) => wire && { id: wire.id, binding: visit(wire) });
    const inputs: OneOrPerFile<Plan>[] = [];
    for (const input of upstream) {
      if (input === undefined) return blocked(wires.length > 1 ? "Connect two inputs." : "Connect an input.");
      const { binding } = input;
      if (binding.state === "blocked") return binding;
      if (binding.state === "error") return blocked("An earlier step has an error.", input.id);
      if (binding.state === "needsValues") return blocked("Waiting for a pivot's columns.", input.id);
      inputs.push(binding.plans);
    }
    if (passedOver && inputs.length === 0)
      return blocked(node.disabled ? "The source is switched off." : "Choose files to read.");
    if (passedOver) return { state: "ready", plans: inputs[0], passedOver };
    const outcome = attempt(() => bindWired(node, inputs, sources), id);
    return outcome.ok ? outcome.value : { state: "error", problem: outcome.problem };
  };

  const visit = (node: QueryNode): Binding => {
    let binding = bindings.get(node.id);
    if (binding === undefined) {
      open.add(node.id);
      binding = bindNode(node);
      open.delete(node.id);
      bindings.set(node.id, binding);
    }
    return binding;
  };

  for (const node of targets) visit(node);
  return bindings;
}
