import { TriangleAlert } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { NodeId } from "../../../plan/query";
import { Button } from "../../controls/Button";
import { useView, useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { targetOf } from "../../state/workspace";
import { Remedies } from "../../widgets/Remedies";
import { ViewSkippedRows } from "../../widgets/SkippedRows";

/** The notices that bear on the figures of a result, from the scans among `nodes`. The worst is spelled out. */
export function Warnings({ nodes }: { nodes: Set<NodeId> }): ReactElement | null {
  const { host } = usePage();
  const [showsAll, setShowsAll] = useState(false);
  const reports = usePaced(({ analysis }) => analysis.scans);
  const target = useWorkspace(targetOf);
  // A scan's own form lists its notices.
  const hasForm = useView(({ tab }) => tab === "build") && !host.isEmbedded;
  const warnings = Object.entries(reports)
    .filter(([scan]) => nodes.has(scan) && !(hasForm && scan === target))
    .flatMap(([scan, report]) =>
      report.notices.filter(({ level }) => level === "warning").map((notice) => ({ scan, report, notice })),
    );
  if (warnings.length === 0) return null;
  return (
    <div className="warnings" role="group" aria-label="Notices that bear on these figures">
      <ul>
        {(showsAll ? warnings : warnings.slice(0, 1)).map(({ scan, report, notice }) => (
          <li key={`${scan} ${notice.id}`}>
            <TriangleAlert aria-hidden />
            <p>{notice.message}</p>
            <Remedies scan={scan} remedies={notice.remedies}>
              {notice.skipped && <ViewSkippedRows report={report} reason={notice.skipped} />}
            </Remedies>
          </li>
        ))}
      </ul>
      {warnings.length > 1 && (
        <Button size="small" variant="ghost" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Fewer" : `${warnings.length - 1} more`}
        </Button>
      )}
    </div>
  );
}
