import { Scissors } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type { NodeId } from "../../../plan/query";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";

/** Marks rows that come, through any of these nodes, from a sample. */
export function SampleBadge({ nodes }: { nodes: Set<NodeId> }): ReactElement | null {
  const { files } = usePage();
  const scans = usePaced(({ analysis }) => analysis.scans);
  const isSample = useMemo(() => files.readBy(scans, nodes).some((file) => file.isSample), [files, scans, nodes]);
  if (!isSample) return null;
  return (
    <span className="sample-badge" title="Worked out from only the first rows of the files">
      <Scissors aria-hidden />
      Sample
    </span>
  );
}
