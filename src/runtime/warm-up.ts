import { madeUpFile } from "../formats/registry";
import { call, col, type Expr, lit } from "../plan/expr";
import type { Query } from "../plan/query";
import type { Step } from "../plan/step";
import { Catalog } from "./files/catalog";
import { FileRegistry } from "./files/registry";
import { ResultCache } from "./query/result-cache";
import { QueryRun, type RunSetting } from "./query/run";

function chain(...steps: Step[]): Query {
  const scan: Step = { kind: "scan", sources: ["*"], mode: "oneTable", options: { parseDates: true } };
  const nodes = [scan, ...steps].map((step, index) => ({
    id: String(index),
    step,
    inputs: index > 0 ? [String(index - 1)] : [],
  }));
  return { nodes, output: String(steps.length) };
}

const positive: Expr = call("greater", [col("count"), lit({ type: "Int64", value: "0" })]);
const recent: Expr = call("greaterEqual", [col("day"), lit({ type: "Date", value: "2024-02-01" })]);
const aggregates = [
  call("pl.len", []),
  call("sum", [col("count")]),
  call("mean", [call("multiply", [col("amount"), col("count")])]),
];

/** The rows joined to a table of their own keys, and then grouped. */
function joined(): Query {
  const { nodes } = chain({ kind: "groupBy", keys: [col("key")], aggregates: [call("pl.len", [])] });
  const keys = [{ left: col("key"), right: col("key") }];
  const join: Step = {
    kind: "join",
    how: "inner",
    keys,
    suffix: "_right",
    nullsEqual: false,
    coalesce: null,
    validate: "m:m",
  };
  const margin = call("multiply", [col("count"), call("subtract", [col("amount"), col("len")])]);
  const summary: Step = { kind: "groupBy", keys: [col("group")], aggregates: [call("sum", [margin])] };
  return {
    nodes: [
      ...nodes,
      { id: "join", step: join, inputs: ["0", "1"] },
      { id: "summary", step: summary, inputs: ["join"] },
    ],
    output: "summary",
  };
}

const QUERIES = [
  chain(
    { kind: "filter", predicate: call("and", [recent, positive]) },
    { kind: "groupBy", keys: [col("group"), col("flag")], aggregates },
  ),
  chain({ kind: "groupBy", keys: [col("key")], aggregates }),
  chain(),
  joined(),
];
/** Large chunks get the loops compiled, and small ones the code round them, which takes hundreds of calls. */
const CHUNK_BYTES = [512 * 1024, 8 * 1024, 128 * 1024];

/**
 * Runs a few small queries on made-up rows while the page is still empty, so that the JavaScript engine has compiled the
 * scanner and the common kernels by the time real files come.
 */
export async function warmUp(setting: Omit<RunSetting, "catalog" | "resultCache" | "options">): Promise<void> {
  const registry = new FileRegistry(setting.readers, false);
  const blob = madeUpFile();
  const catalog = new Catalog(registry);
  for (const chunkBytes of CHUNK_BYTES) {
    const settings = { ...setting.settings, chunkBytes };
    const own: RunSetting = { ...setting, settings, catalog, resultCache: new ResultCache(), options: {} };
    // Added anew, so that they are parsed anew.
    await registry.add(Array.from({ length: setting.readers.size }, (_, index) => ({ path: String(index), blob })));
    for (const query of QUERIES) await new QueryRun(query, own, null).to(query.output ?? "");
  }
}
