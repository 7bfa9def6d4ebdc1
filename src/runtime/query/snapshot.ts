import { DEFAULT_FORMAT } from "../../formats/options";
import { bindQuery } from "../../plan/bind";
import type { Binding, OneOrPerFile, Outcome, ScanTable } from "../../plan/binding";
import type { Plan } from "../../plan/plan";
import type { Problem } from "../../plan/problem";
import type { NodeId, Query } from "../../plan/query";
import type { ScanStep } from "../../plan/step";
import { type Field, type NamedField, resolveSchema, type Schema, type Value } from "../../table/types";
import type { Catalog } from "../files/catalog";
import type { ResolvedScan } from "../files/scan";
import type { Analysis, NodeReport, ShowOptions } from "../protocol";

export type PivotValues = Map<string, Outcome<Value[][]>>;

/** A query bound to its files as they are known at one moment. */
export interface Snapshot {
  scans: Map<NodeId, ResolvedScan>;
  bindings: Map<NodeId, Binding>;
  /** Scans that are bound to remembered columns, as their files are not here. */
  absent: Map<NodeId, Problem>;
  knownValues: number;
}

/** Gives `previous` itself if nothing has been learned since. */
export async function takeSnapshot(
  query: Query,
  catalog: Catalog,
  values: PivotValues,
  { knownScans = {} }: ShowOptions,
  previous?: Snapshot,
): Promise<Snapshot> {
  const resolving = query.nodes.flatMap(({ id, step }) =>
    step.kind === "scan" && step.sources.length > 0 ? [catalog.resolve(step).then((scan) => [id, scan] as const)] : [],
  );
  const scans = new Map(await Promise.all(resolving));
  const isSame =
    previous?.knownValues === values.size && [...scans].every(([id, scan]) => previous.scans.get(id) === scan);
  if (isSame) return previous;
  const absent = new Map<NodeId, Problem>();
  const scan = (node: NodeId): Outcome<OneOrPerFile<ScanTable>> => {
    const tables = scans.get(node)?.tables ?? {
      ok: false,
      problem: { kind: "missingFiles", message: "Choose files to read." },
    };
    const step = query.nodes.find(({ id }) => id === node)?.step;
    if (
      tables.ok ||
      tables.problem.kind !== "missingFiles" ||
      step?.kind !== "scan" ||
      !Object.hasOwn(knownScans, node)
    )
      return tables;
    absent.set(node, { ...tables.problem, node });
    return { ok: true, value: rememberedTables(node, step, knownScans[node]) };
  };
  const bindings = bindQuery(query, { scan, values: (key) => values.get(key) });
  return { scans, bindings, absent, knownValues: values.size };
}

function rememberedTables(
  node: NodeId,
  { mode, sources, options, format = DEFAULT_FORMAT }: ScanStep,
  known: { paths: string[]; schema: NamedField[] },
): OneOrPerFile<ScanTable> {
  const paths = known.paths.length > 0 ? known.paths : sources;
  const fileColumn = options.rowLimit === undefined ? options.fileColumn || undefined : undefined;
  const schema = resolveSchema(known.schema);
  const tableOf = (own: string[]): ScanTable => ({
    key: `absent:${node}`,
    format,
    paths: own,
    schema,
    fileColumn,
  });
  if (mode === "oneTable") return { mode, value: tableOf(paths) };
  return { mode, files: paths.map((path) => ({ path, outcome: { ok: true, value: tableOf([path]) } })) };
}

function unitedSchema(plans: OneOrPerFile<Plan>): Schema {
  if (plans.mode === "oneTable") return plans.value.schema;
  const fields = new Map<string, Field>();
  const schemas = new Set(plans.files.flatMap(({ outcome }) => (outcome.ok ? [outcome.value.schema] : [])));
  for (const schema of schemas) for (const field of schema) if (!fields.has(field.name)) fields.set(field.name, field);
  return [...fields.values()];
}

function reportOf(binding: Binding, absence: Problem | undefined): NodeReport {
  if (absence) return { state: "error", problem: absence };
  if (binding.state === "needsValues") return { state: "pending" };
  if (binding.state !== "ready") return binding;
  const { plans, passedOver } = binding;
  return { state: "ready", schema: unitedSchema(plans), perFile: plans.mode === "perFile", passedOver };
}

export function analysisOf({ scans, bindings, absent }: Snapshot, revision: number): Analysis {
  return {
    revision,
    nodes: Object.fromEntries([...bindings].map(([id, binding]) => [id, reportOf(binding, absent.get(id))])),
    scans: Object.fromEntries([...scans].map(([id, { report }]) => [id, report])),
  };
}

/** A node's plans, or the fault that it or a node before it has. */
export function plansAt({ bindings }: Snapshot, target: NodeId): Outcome<OneOrPerFile<Plan>> {
  const binding = bindings.get(target);
  if (binding?.state === "ready") return { ok: true, value: binding.plans };
  const cause = binding?.state === "blocked" ? bindings.get(binding.cause) : binding;
  const message = binding?.state === "blocked" ? binding.reason : "The query has no such step.";
  const node = binding?.state === "blocked" ? binding.cause : target;
  return { ok: false, problem: cause?.state === "error" ? cause.problem : { kind: "query", message, node } };
}

/** The output's plans, unless a file that it reads has a row that cannot be read. */
export function soundPlans(snapshot: Snapshot, query: Query): Outcome<OneOrPerFile<Plan>> {
  for (const node of upstreamOf(query, query.output ?? "")) {
    const files = snapshot.scans.get(node)?.configs.flatMap((config) => config.files);
    const fault = files?.find(({ metadata }) => metadata.fault)?.metadata.fault;
    if (fault) return { ok: false, problem: { kind: "file", ...fault, node } };
  }
  return plansAt(snapshot, query.output ?? "");
}

/** The node and all that feeds it. */
export function upstreamOf(query: Query, target: NodeId): Set<NodeId> {
  const inputs = new Map(query.nodes.map((node) => [node.id, node.inputs]));
  const reached = new Set([target]);
  for (const id of reached) for (const input of inputs.get(id) ?? []) if (input !== null) reached.add(input);
  return reached;
}
