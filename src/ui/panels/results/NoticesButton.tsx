import { Info, TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import type { NodeId } from "../../../plan/query";
import { Button } from "../../controls/Button";
import { FileName } from "../../controls/FileName";
import { plural } from "../../controls/format";
import { Popover } from "../../controls/Popover";
import { nameList, scansOf, sourcesInUse } from "../../state/files/placement";
import { useWorkspace } from "../../state/hooks";
import { usePaced } from "../../state/use-paced";
import { Notices } from "../../widgets/Notices";

/** Counts the notices of the scans among `nodes`, and opens them. Nothing when there are none. */
export function NoticesButton({ nodes }: { nodes: Set<NodeId> }): ReactElement | null {
  const query = useWorkspace((state) => state.document.query);
  const reports = usePaced(({ analysis }) => analysis.scans);
  const scans = scansOf(query)
    .flatMap(({ id, step }) => {
      const report = reports[id];
      if (!nodes.has(id) || !report) return [];
      const { notices } = report;
      const offers = Number("comment" in report.skipped.counts);
      const warns = offers > 0 || notices.some(({ level }) => level === "warning");
      return { id, name: nameList(sourcesInUse(step)), report, count: notices.length + offers, warns };
    })
    .filter(({ count }) => count > 0);
  if (scans.length === 0) return null;

  const warns = scans.some((scan) => scan.warns);
  const count = scans.reduce((sum, scan) => sum + scan.count, 0);
  const skipped = scans.reduce((sum, { report }) => sum + report.skipped.count, 0);
  const trigger = (
    <Button
      size="small"
      variant="ghost"
      icon={warns ? TriangleAlert : Info}
      className="notices-button"
      data-warns={warns}
    >
      {plural(count, "notice")}
      {skipped > 0 && ` · ${plural(skipped, "row")} skipped`}
    </Button>
  );
  return (
    <Popover label="Notices" trigger={trigger} className="popover notices-popover">
      {scans.map(({ id, name, report }) => (
        <div key={id} className="field">
          <div className="field-title">
            <FileName path={name} />
          </div>
          <Notices scan={id} report={report} />
        </div>
      ))}
    </Popover>
  );
}
