import { Plus } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { NodeId } from "../../../../plan/query";
import type { ScanStep } from "../../../../plan/step";
import type { ScanReport } from "../../../../runtime/protocol";
import { Button } from "../../../controls/Button";
import { Field } from "../../../controls/Field";
import { FileName } from "../../../controls/FileName";
import { plural } from "../../../controls/format";
import { VirtualList } from "../../../controls/VirtualList";
import { nameList } from "../../../state/files/placement";
import { usePage } from "../../../state/page";
import { setOptions } from "../../../state/scan-options";
import { pickFilesForScan } from "../../../widgets/file-dialogs";
import { KeptNote } from "../controls/Card";

/** A text box of thousands of lines is slow to lay out, so past this many it is shown only on request. */
const MOST_LINES_UNASKED = 300;

/** A scan's patterns or names, one a line, and the files that they match. */
export function Sources(props: { scan: NodeId; step: ScanStep; report: ScanReport | undefined }): ReactElement {
  const page = usePage();
  const { scan, step, report } = props;
  const [draft, setDraft] = useState<string | null>(null);
  const [isAsked, setAsked] = useState(false);
  const { excluded = [] } = step.options;
  const paths = useMemo(() => report?.files.map(({ path }) => path) ?? [], [report]);

  function edit(text: string): void {
    setDraft(text);
    const kept = new Set(step.sources);
    const lines = text.split("\n").map((line) => (kept.has(line) ? line : line.trim()));
    const sources = lines.filter((line) => line !== "");
    // An emptied box is about to be typed in, so the scan keeps its files meanwhile.
    if (sources.length > 0) page.workspace.updateStep(scan, { ...step, sources });
  }

  return (
    <Field title="Files">
      {step.sources.length > MOST_LINES_UNASKED && !isAsked ? (
        <Button onClick={() => setAsked(true)}>Edit the list of {plural(step.sources.length, "name")}</Button>
      ) : (
        <textarea
          className="input mono scan-sources"
          aria-label="File names or patterns"
          placeholder="sales_*.csv"
          spellCheck={false}
          wrap="off"
          rows={Math.min(5, Math.max(1, draft?.split("\n").length ?? step.sources.length))}
          value={draft ?? step.sources.join("\n")}
          onChange={({ target }) => edit(target.value)}
          onBlur={() => setDraft(null)}
        />
      )}
      {draft?.trim() === "" && step.sources.length > 0 && <KeptNote kept={nameList(step.sources)} />}
      <p className="field-hint">One name a line; * stands for any text.</p>
      {report && report.missing.length > 0 && (
        <p className="scan-missing">No file matches {nameList(report.missing)}.</p>
      )}
      <div className="scan-matches">
        <div className="rename">
          <span className="figures">{plural(paths.length, "file matches", "files match")}</span>
          <Button size="small" variant="ghost" icon={Plus} onClick={() => pickFilesForScan(page, scan)}>
            Add more
          </Button>
        </div>
        {paths.length > 0 && (
          <VirtualList label="Matching files" items={paths} itemHeight={19} className="scan-match-list">
            {(path) => <FileName path={path} />}
          </VirtualList>
        )}
      </div>
      {excluded.length > 0 && (
        <div className="rename">
          <span className="truncate muted" title={nameList(excluded)}>
            Left out: {nameList(excluded)}
          </span>
          <Button size="small" onClick={() => setOptions(page, scan, { excluded: undefined })}>
            Put back
          </Button>
        </div>
      )}
    </Field>
  );
}
