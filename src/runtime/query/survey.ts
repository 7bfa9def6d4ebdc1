import { QueryError } from "../../plan/problem";
import type { ResolvedScan } from "../files/scan";
import type { Allowance, Pipeline } from "../worker/tasks";
import type { RunContext } from "./context";
import { readTable } from "./read-table";

const UNLIMITED: Allowance = {
  bytes: Infinity,
  mayDrop: false,
  refusal: { kind: "memory", message: "A survey keeps no rows." },
};
const NO_OUTPUT: Pipeline = {
  stages: [{ kind: "pick", indices: [] }],
  schema: [],
  reducer: null,
  partitions: 1,
  wanted: Infinity,
  allowance: UNLIMITED,
};

/** Looks at every cell that has not been seen, so that the scans' types are final. False if there was none. */
export async function surveyScans(scans: ResolvedScan[], context: RunContext): Promise<boolean> {
  const tables = scans
    .flatMap(({ recipes }) => recipes)
    .filter(({ files }) => files.some(({ study }) => !study.isSurveyed));
  const surveying = tables.map(async (table) => {
    try {
      await readTable(
        table.files,
        { table, columns: null, pipeline: NO_OUTPUT, nextOrder: () => 0, keep: async () => undefined },
        context,
      );
    } catch (error) {
      // A fault in a file is for the run that needs its rows to report.
      if (!(error instanceof QueryError)) throw error;
    }
    for (const { study, known } of table.files) study.isSurveyed = study.holds(known);
  });
  await Promise.all(surveying);
  return tables.length > 0;
}
