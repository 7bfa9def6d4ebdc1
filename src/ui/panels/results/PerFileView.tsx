import { ChevronLeft, ChevronRight, LayoutGrid } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import type { RunState } from "../../../runtime/protocol";
import { Button, IconButton } from "../../controls/Button";
import { FileName } from "../../controls/FileName";
import { formatCount, plural } from "../../controls/format";
import { FileCards } from "./FileCards";
import { Failure, Waiting } from "./Placeholders";
import { ResultsBar, Shape } from "./ResultsBar";
import { ResultsView } from "./ResultsView";
import { TableView } from "./TableView";
import { useFileSearch } from "./use-file-search";

interface PerFileViewProps {
  run: RunState;
  isFinal: boolean;
  isStale: boolean;
  pending: string | null;
}

/** A card for each file's result, or one of them at full size. */
export function PerFileView({ run, isFinal, isStale, pending }: PerFileViewProps): ReactElement {
  const [opened, setOpened] = useState<string | null>(null);
  const search = useFileSearch(run.tables.length);
  const [wantsFailed, setWantsFailed] = useState(false);
  const failed = run.tables.filter(({ state }) => state === "failed");
  const onlyFailed = wantsFailed && failed.length > 0;
  const tables = (onlyFailed ? failed : run.tables).filter(({ name }) => search.finds(name));
  const place = tables.findIndex(({ name }) => name === opened);

  if (place >= 0) {
    const table = tables[place];
    const hasRows = table.state === "partial" || table.state === "final";
    const step = (by: number, label: string, icon: typeof ChevronLeft): ReactElement => {
      const next = tables[(place + by + tables.length) % tables.length];
      return <IconButton size="small" icon={icon} label={label} onClick={() => setOpened(next.name)} />;
    };
    const bar = (buttons?: ReactNode): ReactElement => (
      <ResultsBar run={run} pending={pending} opened={table} buttons={buttons}>
        <Button size="small" icon={LayoutGrid} onClick={() => setOpened(null)}>
          All files
        </Button>
        <span className="results-steps">
          {step(-1, "Previous file", ChevronLeft)}
          {step(1, "Next file", ChevronRight)}
        </span>
        <FileName path={table.name} />
        {hasRows && <Shape table={table} />}
      </ResultsBar>
    );
    if (hasRows) return <TableView run={run} table={table} isFinal={isFinal} isStale={isStale} renderBar={bar} />;
    return (
      <>
        {bar()}
        {table.problem ? <Failure problem={table.problem} /> : <Waiting />}
      </>
    );
  }

  const isPreview = run.isDropPreview === true;
  const ended = run.tables.filter(({ state }) => state === "final").length + failed.length;
  return (
    <>
      <ResultsBar run={run} pending={pending}>
        <strong>{isPreview ? "The first files" : `${plural(run.tables.length, "table")}, one a file`}</strong>
        {!isPreview && ended < run.tables.length && <span className="muted">{formatCount(ended)} done</span>}
        {failed.length > 0 && (
          <Button
            size="small"
            className="results-failed"
            aria-pressed={onlyFailed}
            onClick={() => setWantsFailed(!onlyFailed)}
          >
            {formatCount(failed.length)} failed
          </Button>
        )}
        {search.box}
      </ResultsBar>
      <ResultsView isStale={isStale}>
        <FileCards tables={tables} revision={run.revision} isStale={isStale} onOpen={setOpened} />
        {tables.length === 0 && <p className="results-no-rows">No file has that in its name.</p>}
      </ResultsView>
    </>
  );
}
