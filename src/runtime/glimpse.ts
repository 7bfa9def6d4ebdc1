import type { NodeId, Query } from "../plan/query";
import { Catalog } from "./files/catalog";
import type { Library } from "./files/library";
import { leadingFiles } from "./files/sources";
import type { ResultTable, RunState } from "./protocol";
import { HeldResults } from "./query/held";
import { QueryRun, type RunSetting } from "./query/run";
import type { ResultStore } from "./results";

/** The query with each scan cut down to its first files, so that no other needs to be sniffed. */
function narrowed(query: Query, library: Library): Query {
  const nodes = query.nodes.map((node) => {
    if (node.step.kind !== "scan") return node;
    const sources = leadingFiles(node.step, (source) => library.match(source)).map(({ path }) => path);
    return { ...node, step: { ...node.step, sources } };
  });
  return { ...query, nodes };
}

/** What the query makes of the first rows of its first files, as a run that has not ended. Null if that is nothing. */
export async function glimpse(
  query: Query,
  target: NodeId,
  library: Library,
  setting: Omit<RunSetting, "catalog" | "held">,
  store: ResultStore,
): Promise<RunState | null> {
  const own = { ...setting, catalog: new Catalog(library), held: new HeldResults() };
  const run = new QueryRun(narrowed(query, library), own, null);
  const outcome = await run.layOut(target);
  if (outcome.state === "failed") return null;
  const previewing = outcome.parts.map(async ({ name, plan }): Promise<ResultTable[]> => {
    const rows = plan.ok ? await run.preview(plan.value, outcome.snapshot) : null;
    return rows && rows.count > 0 ? [{ name, state: "partial", problem: null, ...store.publish(rows) }] : [];
  });
  const tables = (await Promise.all(previewing)).flat();
  if (tables.length === 0) return null;
  const { perFile } = outcome;
  return {
    revision: 0,
    target,
    state: "running",
    perFile,
    tables,
    problem: null,
    rowCounts: {},
    seconds: 0,
    workers: 0,
  };
}
