import { type ReactElement, useState } from "react";
import type { Remedy, SkipReason } from "../../formats/reading";
import type { NodeId } from "../../plan/query";
import type { ScanReport } from "../../runtime/protocol";
import { Button } from "../controls/Button";
import { Callout } from "../controls/Callout";
import { Dialog } from "../controls/Dialog";
import { FileName } from "../controls/FileName";
import { formatCount, plural } from "../controls/format";
import { VirtualList } from "../controls/VirtualList";
import { Remedies } from "./Remedies";

const WHY: Record<SkipReason, string> = {
  comment: "Comment",
  longRow: "Too many fields",
  title: "Above the table",
  labels: "Labels or units",
  total: "Total",
  balance: "Balance",
  header: "Header again",
  note: "Note or rule",
  table: "Another table",
  repeat: "In an earlier file",
};

interface SkippedProps {
  report: ScanReport;
  reason: SkipReason;
}

/** A button that lists the rows which were left out for one reason. */
export function ViewSkippedRows({ report: { skipped }, reason }: SkippedProps): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const count = skipped.counts[reason] ?? 0;
  const rows = skipped.rows.filter((row) => row.reason === reason);
  return (
    <>
      <Button size="small" variant="ghost" onClick={() => setOpen(true)}>
        View skipped rows
      </Button>
      {isOpen && (
        <Dialog title={`${plural(count, "row")} skipped`} size="wide" onClose={() => setOpen(false)}>
          {rows.length < count && <p className="field-hint">These are the first {formatCount(rows.length)}.</p>}
          <VirtualList label="Skipped rows" items={rows} itemHeight={28} className="skipped-rows">
            {({ path, line, text }) => (
              <div className="skipped-row">
                <FileName path={path} />{" "}
                <span className="muted figures">
                  {reason === "repeat" ? "row" : "line"} {formatCount(line)}
                </span>{" "}
                <code>{text}</code> <span className="muted">{WHY[reason]}</span>
              </div>
            )}
          </VirtualList>
        </Dialog>
      )}
    </>
  );
}

/** Comments are skipped only by choice, so they are the one kind of skipped row that no notice tells of. */
export function SkippedComments({ scan, report }: { scan: NodeId; report: ScanReport }): ReactElement | null {
  const count = report.skipped.counts.comment;
  if (!count) return null;
  const paths = report.files.flatMap((file) => (file.format === "csv" && file.dialect.commentPrefix ? file.path : []));
  const putBack: Remedy = {
    label: "Put them back",
    change: { kind: "files", paths, choices: { commentPrefix: null } },
  };
  return (
    <Callout tone="info">
      <p>{plural(count, "row")} skipped as comments, as you chose.</p>
      <Remedies scan={scan} remedies={[putBack]}>
        <ViewSkippedRows report={report} reason="comment" />
      </Remedies>
    </Callout>
  );
}
