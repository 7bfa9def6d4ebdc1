import { stepLabel } from "../../../plan/labels";
import type { NodeId, QueryNode } from "../../../plan/query";
import { usePaced } from "../../state/use-paced";

export function useLabel({ id, step, inputs }: QueryNode): string {
  return usePaced(({ analysis }) => {
    const widthOf = (node: NodeId | null | undefined): number | undefined => {
      const report = analysis.nodes[node ?? ""];
      return report?.state === "ready" ? report.schema.length : undefined;
    };
    const paths = analysis.scans[id]?.files.map(({ path }) => path);
    const label = stepLabel(step, { inputWidth: widthOf(inputs[0]), outputWidth: widthOf(id), paths });
    // This saves a line, since the canvas is short of height.
    return label.replace("\nBY\n", "\nBY ");
  });
}
