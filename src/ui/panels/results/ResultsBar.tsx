import { type ReactElement, type ReactNode, use, useMemo } from "react";
import { upstreamOf } from "../../../document/graph";
import type { ResultTable, RunState } from "../../../runtime/protocol";
import { formatSeconds, plural } from "../../controls/format";
import { ProgressBar, shareRead } from "../../controls/ProgressBar";
import { useWorkspace } from "../../state/hooks";
import { usePaced } from "../../state/use-paced";
import { targetOf } from "../../state/workspace";
import { OpeningCount } from "../../widgets/OpeningCount";
import { Spinner } from "../../widgets/Spinner";
import { AreRowsDrawn } from "./busy";
import { DownloadMenu } from "./download/DownloadMenu";
import { NoticesButton } from "./NoticesButton";
import { SampleBadge } from "./SampleBadge";
import { Warnings } from "./Warnings";

export function shapeInWords({ rowCount, schema }: ResultTable): string {
  return `${plural(rowCount, "row")} × ${plural(schema.length, "column")}`;
}

export function Shape({ table }: { table: ResultTable }): ReactElement {
  if (table.state === "partial") {
    return <strong>{`First ${shapeInWords(table)}`}</strong>;
  }
  return (
    <>
      <strong>{shapeInWords(table)}</strong>{" "}
      <span className="results-shape mono muted">{`shape: (${table.rowCount}, ${table.schema.length})`}</span>
      {table.isOnDemand && (
        <span className="muted" title="Too large to hold in memory: rows are read from disk as you scroll.">
          read on demand
        </span>
      )}
    </>
  );
}

function RunProgress({ nodes }: { nodes: Set<string> }): ReactElement {
  const scans = usePaced(({ analysis }) => analysis.scans);
  const known = usePaced(({ files }) => files);
  const progress = usePaced((state) => (state.run.revision === state.revision ? state.progress : null));
  const files = useMemo(() => {
    const paths = new Set([...nodes].flatMap((id) => scans[id]?.files.map(({ path }) => path) ?? []));
    return known.filter(({ path }) => paths.has(path));
  }, [nodes, scans, known]);
  return <ProgressBar label="Progress of the query" share={progress ? shareRead(files, progress) : 0} />;
}

function Status({ run, pending }: Pick<ResultsBarProps, "run" | "pending">): ReactElement {
  const areRowsDrawn = use(AreRowsDrawn);
  const workers = run.workers > 0 ? ` · ${plural(run.workers, "worker")}` : "";
  return (
    <span role="status" className="results-status">
      {pending === null && areRowsDrawn ? (
        run.state === "done" && formatSeconds(run.seconds) + workers
      ) : (
        <span className="results-pending">
          <Spinner />
          {pending ?? "Updating"}
          <span aria-hidden className="results-opening">
            <OpeningCount />
          </span>
        </span>
      )}
    </span>
  );
}

interface ResultsBarProps {
  run: RunState;
  /** Why the rows on show are not final yet, or null once they are. */
  pending: string | null;
  /** Work on final rows that is still under way. */
  note?: string;
  /** The one file's result that is open, in per-file mode. */
  opened?: ResultTable;
  /** What is on show. */
  children?: ReactNode;
  buttons?: ReactNode;
}

export function ResultsBar({ run, pending, note, opened, children, buttons }: ResultsBarProps): ReactElement {
  const query = useWorkspace((state) => state.document.query);
  const target = useWorkspace(targetOf);
  const nodes = useMemo(() => (target === null ? new Set<string>() : upstreamOf(query, target)), [query, target]);
  return (
    <>
      <div className="results-bar figures">
        {children}
        <SampleBadge nodes={nodes} />
        <NoticesButton nodes={nodes} />
        <Status run={run} pending={pending ?? note ?? null} />
        {buttons}
        <DownloadMenu
          isFinal={pending === null && run.state === "done"}
          tables={opened ? [opened] : run.tables}
          scope={opened ? "file" : run.perFile ? "archive" : "result"}
        />
        {pending !== null && <RunProgress nodes={nodes} />}
      </div>
      <Warnings nodes={nodes} />
    </>
  );
}
