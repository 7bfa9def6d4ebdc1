import { columnFromValues } from "../../table/build";
import { STRING, type Value } from "../../table/types";
import { allOf, columnsIn, conjunctsOf } from "../bound";
import { boundLabel } from "../explain/unbind";
import type { BoundExpr, ScanOperation } from "../plan";
import { type Evaluate, rewrite, type Rule } from "./rule";

function evaluateOnPaths(condition: BoundExpr, { paths, table }: ScanOperation, evaluate: Evaluate): Value[] | null {
  const batch = { length: paths.length, columns: [columnFromValues(STRING, paths)] };
  try {
    return evaluate(condition, { schema: [{ name: table.fileColumn ?? "", type: STRING }], batches: [batch] });
  } catch {
    // Leave the condition in the scan, where it fails only if a row of that file reaches it.
    return null;
  }
}

export const skipFiles: Rule = {
  title: "Skip files by name",
  help: "A filter on the column of file names is tried on the names, and files that fail it are not read.",
  apply: (root, { evaluate, note }) =>
    rewrite(root, (plan) => {
      let scan = plan.operation;
      // A limit counts the rows of the files that the filter would leave out.
      if (scan.kind !== "scan" || scan.predicate === null || scan.limit !== null || evaluate === undefined) return plan;
      // Rows that are held in memory have no files.
      if (scan.paths.length === 0) return plan;
      const { fileColumn } = scan.table;
      const left: BoundExpr[] = [];
      for (const condition of conjunctsOf(scan.predicate)) {
        const isOnName = [...columnsIn([condition])].every((name) => name === fileColumn);
        const passes: Value[] | null = isOnName ? evaluateOnPaths(condition, scan, evaluate) : null;
        if (passes === null) {
          left.push(condition);
          continue;
        }
        const paths: string[] = scan.paths.filter((_, index) => passes[index] === true);
        note(() => `${paths.length} of ${passes.length} files pass ${boundLabel(condition)}, and only those are read.`);
        scan = { ...scan, paths };
      }
      if (scan === plan.operation) return plan;
      return { ...plan, operation: { ...scan, predicate: left.length > 0 ? allOf(left) : null } };
    }),
};
