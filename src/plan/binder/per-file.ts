import type { Schema } from "../../table/types";
import type { Binding, OneOrPerFile, Outcome, ScanTable } from "../binding";
import type { Plan } from "../plan";
import { QueryError } from "../problem";
import type { NodeId } from "../query";
import type { ConcatInput } from "./concat";
import { attempt, queryError } from "./errors";
import type { ValuesRequest } from "./pivot";
import { bindStep } from "./steps";

// Binds one step for each file of a per-file input.

type FileOutcome = { path: string; outcome: Outcome<Plan> };

export function ready(plans: OneOrPerFile<Plan>): Binding {
  return { state: "ready", plans, passedOver: false };
}

export function scanPlans(tables: OneOrPerFile<ScanTable>, node: NodeId): OneOrPerFile<Plan> {
  // Files with equal columns share one schema object, so that later steps can be bound once for all of them.
  const schemas = new Map<string, Schema>();
  const scan = (table: ScanTable): Plan => {
    const key = JSON.stringify(table.schema);
    const schema = schemas.get(key) ?? table.schema;
    schemas.set(key, schema);
    const operation = {
      kind: "scan",
      table,
      paths: table.paths,
      columns: schema,
      predicate: null,
      limit: null,
    } as const;
    const read: Plan = { operation, inputs: [], schema, origins: [node] };
    return (table.steps ?? []).reduce((input, step) => bindStep(step, [input], node), read);
  };
  if (tables.mode === "oneTable") return { mode: "oneTable", value: scan(tables.value) };
  const files = tables.files.map(({ path, outcome }): FileOutcome => ({
    path,
    outcome: outcome.ok ? { ok: true, value: scan(outcome.value) } : outcome,
  }));
  return { mode: "perFile", files };
}

export function concatInputsOf(input: OneOrPerFile<Plan>): ConcatInput[] {
  if (input.mode === "oneTable") return [{ plan: input.value, path: null }];
  return input.files.map(({ path, outcome }) => {
    if (outcome.ok) return { plan: outcome.value, path };
    throw new QueryError({ ...outcome.problem, path });
  });
}

function graft(plan: Plan, from: Plan[], to: Plan[]): Plan {
  const index = from.indexOf(plan);
  return index >= 0 ? to[index] : { ...plan, inputs: plan.inputs.map((input) => graft(input, from, to)) };
}

/** Binds once for each set of input schemas, and moves that plan onto the inputs of the other files. */
export function oncePerSchema(bind: (inputs: Plan[]) => Plan): (inputs: Plan[]) => Plan {
  const ids = new Map<Schema, number>();
  const templates = new Map<string, { inputs: Plan[]; outcome: Outcome<Plan> }>();
  return (inputs) => {
    for (const { schema } of inputs) if (!ids.has(schema)) ids.set(schema, ids.size);
    const key = inputs.map(({ schema }) => ids.get(schema)).join();
    const template = templates.get(key) ?? { inputs, outcome: attempt(() => bind(inputs)) };
    templates.set(key, template);
    if (!template.outcome.ok) throw new QueryError(template.outcome.problem);
    return template.inputs === inputs ? template.outcome.value : graft(template.outcome.value, template.inputs, inputs);
  };
}

function lookUp(input: OneOrPerFile<Plan>, node: NodeId): (path: string) => Outcome<Plan> {
  if (input.mode === "oneTable") return () => ({ ok: true, value: input.value });
  const outcomes = new Map(input.files.map(({ path, outcome }) => [path, outcome]));
  return (path) => {
    const message = `${path} is in only one of the two per-file inputs; read the other as one table`;
    return outcomes.get(path) ?? { ok: false, problem: { kind: "query", message, node, path } };
  };
}

export function bindPerFile(
  inputs: OneOrPerFile<Plan>[],
  node: NodeId,
  bind: (inputs: Plan[]) => Plan | ValuesRequest,
): Binding {
  const lists = inputs.flatMap((input) => (input.mode === "perFile" ? [input.files.map(({ path }) => path)] : []));
  if (lists.length === 0) {
    const bound = bind(inputs.flatMap((input) => (input.mode === "oneTable" ? [input.value] : [])));
    return "key" in bound ? { state: "needsValues", requests: [bound] } : ready({ mode: "oneTable", value: bound });
  }
  const paths = lists.length === 1 ? lists[0] : [...new Set(lists.flat())];
  if (paths.length > 0 && lists.length > 1 && paths.length === lists.flat().length) {
    throw queryError("the two per-file inputs have no file in common; read one of them as one table");
  }
  const finders = inputs.map((input) => lookUp(input, node));
  const requests: ValuesRequest[] = [];
  const files: FileOutcome[] = [];
  const faults: Extract<Outcome<Plan>, { ok: false }>[] = [];
  for (const path of paths) {
    const found = finders.map((find) => find(path));
    const failed = found.find((outcome) => !outcome.ok);
    const outcome = failed ?? attempt(() => bind(found.flatMap((one) => (one.ok ? [one.value] : []))), node);
    if (!outcome.ok) {
      if (failed === undefined) faults.push(outcome);
      files.push({ path, outcome: { ok: false, problem: { path, ...outcome.problem } } });
    } else if ("key" in outcome.value) requests.push(outcome.value);
    else files.push({ path, outcome: { ok: true, value: outcome.value } });
  }
  if (requests.length > 0) return { state: "needsValues", requests };
  // If the step fails for every file, the error is the step's and not the files'.
  if (faults.length > 0 && files.every(({ outcome }) => !outcome.ok))
    return { state: "error", problem: faults[0].problem };
  return ready({ mode: "perFile", files });
}
