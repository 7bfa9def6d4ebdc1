import { storedSize } from "../../io/source";
import type { PhysicalPlan } from "../../physical/plan";
import { planPhysical } from "../../physical/planner";
import { JOB_ROWS } from "../../physical/sizes";
import type { Plan, ScanOperation } from "../../plan/plan";
import { rowCount } from "../../table/batch";
import type { RunContext } from "./context";

/** A guess for files whose rows have not been counted yet. */
const BYTES_PER_CELL = 8;

function rowsOfScan({ table, paths }: ScanOperation, tables: RunContext["tables"]): number {
  const known = tables.get(table.key) ?? [];
  if (Array.isArray(known)) return rowCount(known);
  const rowBytes = BYTES_PER_CELL * Math.max(1, table.schema.length);
  const rows = known.files.reduce(
    (sum, { file, metadata }) => sum + (metadata.rowCount ?? storedSize(file.source) / rowBytes),
    0,
  );
  return Math.min(known.options.rowLimit ?? Infinity, (rows * paths.length) / Math.max(1, known.files.length));
}

/** With `sharesBuildSides`, other plans run beside it and may join the same tables, so its joins stay as written. */
export function physicalPlanOf(
  optimized: Plan,
  { tables, settings }: Pick<RunContext, "tables" | "settings">,
  sharesBuildSides: boolean,
): PhysicalPlan {
  const leastRows = settings.partitions === undefined ? JOB_ROWS / 4 : 0;
  return planPhysical(optimized, {
    rowsOfScan: (scan) => rowsOfScan(scan, tables),
    leastRowsToArrange: sharesBuildSides ? Infinity : leastRows,
  });
}
