import { madeUpFile } from "../formats/registry";
import { alias, call, col, type Expr, lit } from "../plan/expr";
import type { FunctionName } from "../plan/functions";
import type { Query } from "../plan/query";
import { scanOfDrop } from "../plan/scan-step";
import type { Step } from "../plan/step";
import { STEPS } from "../plan/steps";
import { Catalog } from "./files/catalog";
import { FileRegistry } from "./files/registry";
import { ResultCache } from "./query/result-cache";
import { QueryRun, type RunSetting } from "./query/run";

// Between them, these queries call every reader loop and the common kernels of each family: comparison, arithmetic,
// the streaming aggregates, each way of encoding keys, the join probe and collecting rows.

const NUMBERS = [col("count"), col("amount")];
const COMPARISONS: FunctionName[] = ["greater", "greaterEqual"];
const ARITHMETIC: FunctionName[] = ["add", "subtract", "multiply"];
const AGGREGATES: FunctionName[] = ["sum", "mean", "max"];
const KEYS = [[col("group"), col("flag")], [col("key")]];

const named = (exprs: Expr[]): Expr[] => exprs.map((input, index) => alias(input, String(index)));

function groupBy(keys: Expr[]): Step {
  const results = ARITHMETIC.map((fn, index) => call(AGGREGATES[index], [call(fn, NUMBERS)]));
  return { kind: "groupBy", keys, aggregates: named([call("pl.len", []), call("sum", [NUMBERS[0]]), ...results]) };
}

/** Each step reads the one before it, and a join also reads the scan. */
function chain(...steps: Step[]): Query {
  const nodes = [scanOfDrop(["*"]), ...steps].map((step, index) => ({
    id: String(index),
    step,
    inputs: index === 0 ? [] : [...(step.kind === "join" ? ["0"] : []), String(index - 1)],
  }));
  return { nodes, output: String(steps.length) };
}

function queries(): Query[] {
  const predicate = call(
    "and",
    COMPARISONS.map((fn, index) => call(fn, [NUMBERS[index], lit({ type: "Int64", value: "1" })])),
  );
  const join: Step = { ...STEPS.join.create(), how: "inner", keys: KEYS[1].map((key) => ({ left: key, right: key })) };
  return [
    chain({ kind: "filter", predicate }, groupBy(KEYS[0])),
    chain(),
    chain(groupBy(KEYS[1]), join, groupBy(KEYS[0])),
  ];
}

const SMALL_FILES = 96;
const SMALL_FILE_ROWS = 360;

/** Runs the kernels on made-up rows while the page is empty, so that they are compiled by the time real files come. */
export async function warmUp(setting: Omit<RunSetting, "catalog" | "resultCache" | "options">): Promise<void> {
  const run = async (blobs: Blob[], some: Query[]): Promise<void> => {
    const registry = new FileRegistry(setting.readers, null);
    const catalog = new Catalog(registry, { hasNotices: false });
    await registry.add(blobs.map((blob, index) => ({ path: String(index), blob })));
    for (const query of some) {
      const own: RunSetting = { ...setting, catalog, resultCache: new ResultCache(), options: {} };
      const outcome = await new QueryRun(query, own, null).to(query.output ?? "");
      if (outcome.state === "failed" || !outcome.parts[0].result?.ok) throw new Error("A warm-up query failed.");
    }
  };
  // Large files get the loops compiled. Many small ones do so for the code round them, which takes hundreds of calls.
  const large = Array<Blob>(setting.readers.size).fill(madeUpFile(0, 1500, 20));
  await run(large, queries());
  const small = Array.from({ length: SMALL_FILES }, (_, at) => madeUpFile(at * SMALL_FILE_ROWS, SMALL_FILE_ROWS, 1));
  await run(small, queries().slice(0, 1));
  await run(large, queries());
}
