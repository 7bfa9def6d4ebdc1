import { QueryError } from "../../plan/problem";
import type { ResolvedScan } from "../files/scan";
import type { MemoryLimit, Pipeline } from "../worker/tasks";
import type { RunContext } from "./context";
import { readTable } from "./read-table";

const UNLIMITED: MemoryLimit = {
  bytes: Infinity,
  budget: Infinity,
  mayDrop: false,
  refusal: { kind: "memory", message: "Type inference keeps no rows." },
};
const NO_OUTPUT: Pipeline = {
  steps: [{ kind: "pick", indices: [] }],
  schema: [],
  reducer: null,
  dealing: null,
  wanted: Infinity,
  memoryLimit: UNLIMITED,
};

/** Looks at every cell that has not been seen, so that the scans' types are final. False if there was none. */
export async function inferTypesFully(scans: ResolvedScan[], context: RunContext): Promise<boolean> {
  const tables = scans
    .flatMap(({ configs }) => configs)
    .filter(({ files }) => files.some(({ inspected }) => !inspected.isFullyInferred));
  const reading = tables.map(async (table) => {
    try {
      await readTable(
        table.files,
        { table, columns: null, pipeline: NO_OUTPUT, nextOrder: () => 0, keep: async () => undefined },
        context,
      );
    } catch (error) {
      // A fault in a file is reported later, by the run that needs its rows.
      if (!(error instanceof QueryError)) throw error;
    }
    for (const { inspected } of table.files) inspected.isFullyInferred = true;
  });
  await Promise.all(reading);
  return tables.length > 0;
}
