import { ArrowRight } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { Merge } from "../../formats/options";
import { keepingApart, type Notice, sureMerges } from "../../formats/reading";
import type { NodeId } from "../../plan/query";
import type { ScanReport } from "../../runtime/protocol";
import { Button } from "../controls/Button";
import { Callout } from "../controls/Callout";
import { FileName } from "../controls/FileName";
import { formatCount, plural } from "../controls/format";
import { VirtualList } from "../controls/VirtualList";
import { type PageState, usePage } from "../state/page";
import { takeRemedy } from "../state/scan-options";
import { Remedies } from "./Remedies";
import { SkippedComments, ViewSkippedRows } from "./SkippedRows";

interface ScanProps {
  scan: NodeId;
  report: ScanReport;
}

const MOST_RENAMES = 20;
const MOST_NOTICES_AT_FIRST = 4;

export function merge(page: PageState, scan: NodeId, merges: Merge[]): void {
  takeRemedy(page, scan, { kind: "merge", merges: merges.map(({ from, into }) => ({ from, into })) });
}

export function RenameNames({ from, into }: Merge): ReactElement {
  return (
    <span className="rename-names" title={`${from} → ${into}`}>
      <span className="truncate">{from}</span>{" "}
      <span>
        <ArrowRight aria-label="into" />
        <span className="truncate">{into}</span>
      </span>
    </span>
  );
}

function LikelyRenames({ scan, report: { likelyRenames } }: ScanProps): ReactElement {
  const page = usePage();
  const sure = sureMerges(likelyRenames);
  return (
    <div className="renames" role="group" aria-label="Likely renames">
      <div className="rename">
        <strong>
          {likelyRenames.length === 1 ? "A column looks" : `${formatCount(likelyRenames.length)} columns look`} renamed
        </strong>
        {likelyRenames.length > 1 && sure.length > 0 && (
          <Button size="small" variant="primary" onClick={() => merge(page, scan, sure)}>
            {sure.length < likelyRenames.length ? "Merge all sure ones" : "Merge all"}
          </Button>
        )}
      </div>
      {likelyRenames.slice(0, MOST_RENAMES).map((rename, index) => (
        <div key={index} className="rename">
          <RenameNames {...rename} />
          {!rename.isSure && <span className="rename-doubt">Not sure</span>}
          <Button
            size="small"
            aria-label={`Merge ${rename.from} into ${rename.into}`}
            onClick={() => merge(page, scan, [rename])}
          >
            Merge
          </Button>
        </div>
      ))}
      {likelyRenames.length > MOST_RENAMES && (
        <p className="muted">and {formatCount(likelyRenames.length - MOST_RENAMES)} more</p>
      )}
      <button type="button" className="notice-link" onClick={() => merge(page, scan, keepingApart(likelyRenames))}>
        Keep the columns apart
      </button>
    </div>
  );
}

function NoticeView({
  scan,
  report,
  notice: { level, message, paths, remedies, skipped },
}: ScanProps & { notice: Notice }): ReactElement {
  const [listsFiles, setListsFiles] = useState(false);
  return (
    <Callout tone={level}>
      <p>{message}</p>
      <Remedies scan={scan} remedies={remedies}>
        {skipped && <ViewSkippedRows report={report} reason={skipped} />}
        {paths.length > 1 && (
          <button
            type="button"
            className="notice-link"
            aria-expanded={listsFiles}
            onClick={() => setListsFiles(!listsFiles)}
          >
            {plural(paths.length, "file")}
          </button>
        )}
      </Remedies>
      {listsFiles && (
        <VirtualList label="Files with this notice" items={paths} itemHeight={18} className="notice-files">
          {(path) => <FileName path={path} />}
        </VirtualList>
      )}
    </Callout>
  );
}

/** All that is worth saying about how a scan reads its files, with what can be done about it. */
export function Notices({ scan, report }: ScanProps): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const { notices } = report;
  const shown =
    showsAll || notices.length <= MOST_NOTICES_AT_FIRST + 1 ? notices : notices.slice(0, MOST_NOTICES_AT_FIRST);
  return (
    <div className="notices">
      <SkippedComments scan={scan} report={report} />
      {shown.map((notice) =>
        notice.id === "renames" ? (
          <LikelyRenames key={notice.id} scan={scan} report={report} />
        ) : (
          <NoticeView key={notice.id} scan={scan} report={report} notice={notice} />
        ),
      )}
      {shown.length < notices.length && (
        <Button size="small" variant="ghost" onClick={() => setShowsAll(true)}>
          Show {notices.length - shown.length} more
        </Button>
      )}
    </div>
  );
}
