import { stepLabel } from "../../plan/labels";
import type { NodeId, QueryNode } from "../../plan/query";
import { useEngine } from "../state/engine";

export function useLabel({ id, step, inputs }: QueryNode): string {
  const analysis = useEngine((state) => state.analysis);
  const widthOf = (node: NodeId | null | undefined): number | undefined => {
    const report = analysis.nodes[node ?? ""];
    return report?.state === "ready" ? report.schema.length : undefined;
  };
  const paths = analysis.scans[id]?.files.map(({ path }) => path);
  return stepLabel(step, { inputWidth: widthOf(inputs[0]), outputWidth: widthOf(id), paths }).replace(
    "\nBY\n",
    "\nBY ",
  );
}
