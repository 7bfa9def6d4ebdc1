import { type ReactElement, useState } from "react";
import type { RunState } from "../../runtime/protocol";
import { Segmented } from "../common/Segmented";
import { usePendingDrops } from "../files/add-files";
import { useFirstRows } from "../files/first-rows";
import { useEngine } from "../state/engine";
import { showResultsAs, useView } from "../state/view";
import { useBusyWhile } from "./busy";
import { loadChartView, useModule } from "./load";
import { PerFileView } from "./PerFileView";
import { Crash, NoResult, Waiting } from "./Placeholders";
import { ResultsBar, Shape } from "./ResultsBar";
import { TableView } from "./TableView";
import "./results.css";

/** The latest run, or while that has nothing to show, the one before it. */
function useShownRun(): RunState {
  const run = useEngine((state) => state.run);
  const [shown, setShown] = useState(run);
  const isBlank = ({ tables }: RunState): boolean => tables.every(({ state }) => state === "waiting");
  if (run === shown || (run.state === "running" && isBlank(run) && !isBlank(shown))) return shown;
  setShown(run);
  return run;
}

function pendingNote(run: RunState, isStale: boolean, isDropping: boolean): string {
  const hasRows = run.tables.some(({ state }) => state === "partial" || state === "final");
  if (isStale && hasRows) return "Out of date · updating";
  if (isDropping) return hasRows ? "Partial · opening files" : "Opening files";
  return hasRows && !run.perFile ? "Partial · reading the rest" : "Running";
}

const VIEWS = [
  { value: "table", label: "Table" },
  { value: "chart", label: "Chart" },
] as const;

function Chart(props: { run: RunState; isFinal: boolean; pending: string | null }): ReactElement {
  const module = useModule(loadChartView);
  useBusyWhile(module === null);
  return module ? <module.ChartView {...props} /> : <ResultsBar run={props.run} pending={props.pending} />;
}

export function ResultsBody({ isFinal }: { isFinal: boolean }): ReactElement {
  const shown = useShownRun();
  const firstRows = useFirstRows();
  const run = firstRows ?? shown;
  const crash = useEngine((state) => state.crash);
  const isDropping = usePendingDrops((count) => count > 0);
  const isOld = useEngine(({ revision, run: latest }) => run.revision !== revision || run !== latest);
  const isStale = firstRows === null && (isOld || isDropping);
  const pending = isFinal ? null : pendingNote(run, isStale, isDropping);
  const [table] = run.tables;
  const shownAs = useView(({ results }) => results);

  function view(): ReactElement {
    if (crash !== null) return <Crash message={crash} />;
    const hasRows = run.tables.some(({ state }) => state === "partial" || state === "final");
    if (shownAs === "chart" && run.state !== "failed" && hasRows) {
      return <Chart run={run} isFinal={isFinal} pending={pending} />;
    }
    if (table && run.state !== "failed" && run.perFile) {
      return <PerFileView run={run} isFinal={isFinal} isStale={isStale} pending={pending} />;
    }
    if (run.state !== "failed" && (table?.state === "partial" || table?.state === "final")) {
      return (
        <TableView
          run={run}
          table={table}
          isFinal={isFinal}
          isStale={isStale}
          renderBar={(buttons) => (
            <ResultsBar run={run} pending={pending} buttons={buttons}>
              <Shape table={table} />
            </ResultsBar>
          )}
        />
      );
    }
    return (
      <>
        <ResultsBar run={run} pending={pending}>
          {isFinal && <span className="muted">No result</span>}
        </ResultsBar>
        {isFinal ? <NoResult problem={run.problem ?? table?.problem ?? null} /> : <Waiting />}
      </>
    );
  }

  return (
    <div className="results">
      {/* It lies over the bar, outside the views, so that it keeps the focus when they change. */}
      {crash === null && (
        <Segmented
          className="results-switch"
          label="Show as"
          value={shownAs}
          choices={VIEWS}
          onChange={showResultsAs}
        />
      )}
      {view()}
    </div>
  );
}
