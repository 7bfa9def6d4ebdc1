import type { NodeId, Query } from "../plan/query";
import { Catalog } from "./files/catalog";
import type { Library } from "./files/library";
import { leadingFiles } from "./files/sources";
import type { ResultTable, RunState } from "./protocol";
import { HeldResults } from "./query/held";
import { QueryRun, type RunSetting } from "./query/run";
import type { ResultStore } from "./results";
import type { Rows } from "./rows";

/** The query with each scan cut down to its first files, so that no other needs to be sniffed. */
function narrowed(query: Query, library: Library): Query {
  const nodes = query.nodes.map((node) => {
    if (node.step.kind !== "scan") return node;
    const sources = leadingFiles(node.step, (source) => library.match(source)).map(({ path }) => path);
    return { ...node, step: { ...node.step, sources } };
  });
  return { ...query, nodes };
}

/** What the query makes of the first rows of its first files, by table, and as a run that has not ended. */
export async function glimpse(
  query: Query,
  target: NodeId,
  library: Library,
  setting: Omit<RunSetting, "catalog" | "held">,
  store: ResultStore,
): Promise<{ run: RunState | null; rows: Map<string, Rows> }> {
  const own = { ...setting, catalog: new Catalog(library), held: new HeldResults() };
  const run = new QueryRun(narrowed(query, library), own, null);
  const outcome = await run.layOut(target);
  if (outcome.state === "failed") return { run: null, rows: new Map() };
  const previewing = outcome.parts.map(async ({ name, plan }): Promise<[string, Rows][]> => {
    const first = plan.ok ? await run.preview(plan.value, outcome.snapshot) : null;
    return first && first.count > 0 ? [[name, first]] : [];
  });
  const previews = (await Promise.all(previewing)).flat();
  const tables = previews.map(([name, rows]): ResultTable => ({
    name,
    state: "partial",
    problem: null,
    ...store.publish(rows),
  }));
  const state: RunState = {
    revision: 0,
    target,
    state: "running",
    perFile: outcome.perFile,
    tables,
    problem: null,
    rowCounts: {},
    seconds: 0,
    workers: 0,
  };
  return { run: tables.length > 0 ? state : null, rows: new Map(previews) };
}
