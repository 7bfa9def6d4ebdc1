import { memo, type ReactElement, useState } from "react";
import { hasRows } from "../../../runtime/client";
import type { RunState } from "../../../runtime/protocol";
import { Segmented } from "../../controls/Segmented";
import { useModule } from "../../controls/use-module";
import { useEngine, useView } from "../../state/hooks";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import type { ViewState } from "../../state/view";
import { useBusyWhile } from "./busy";
import { PerFileView } from "./PerFileView";
import { Crash, NoResult, Waiting } from "./Placeholders";
import { ResultsBar, Shape } from "./ResultsBar";
import { TableView } from "./TableView";
import "./results.css";

/** The latest run, or while that has nothing to show, the one before it. */
function useShownRun(run: RunState, isDropping: boolean): RunState {
  const [shown, setShown] = useState(run);
  const isBlank = ({ tables }: RunState): boolean => tables.every(({ state }) => state === "waiting");
  // An empty query is idle for a moment between adding a drop's files and making their scan.
  const isUnderWay = run.state === "running" || (run.state === "idle" && isDropping && shown.isDropPreview);
  if (run === shown || (isUnderWay && isBlank(run) && !isBlank(shown))) return shown;
  setShown(run);
  return run;
}

function pendingNote(run: RunState, isStale: boolean, isDropping: boolean): string {
  if (isStale && hasRows(run)) return isDropping ? "Out of date · opening files" : "Out of date · updating";
  if (isDropping) return hasRows(run) ? "Partial · opening files" : "Opening files";
  return hasRows(run) && !run.perFile ? "Partial · reading the rest" : "Running";
}

const VIEWS = [
  { value: "table", label: "Table" },
  { value: "chart", label: "Chart" },
] as const;

const ViewSwitch = memo(function ViewSwitch({ value }: { value: ViewState["results"] }): ReactElement {
  const { view } = usePage();
  return (
    <Segmented
      className="results-switch"
      label="Show as"
      value={value}
      choices={VIEWS}
      onChange={(results) => view.setState({ results })}
    />
  );
});

const loadChartView = (): Promise<typeof import("./chart/ChartView")> => import("./chart/ChartView");

function Chart(props: { run: RunState; isFinal: boolean; pending: string | null }): ReactElement {
  const module = useModule(loadChartView);
  useBusyWhile(module === null);
  return module ? <module.ChartView {...props} /> : <ResultsBar run={props.run} pending={props.pending} />;
}

/** A change of `isFinal` renders this at once, with fresh values. Other changes render in a transition. */
function Body({ isFinal }: { isFinal: boolean }): ReactElement {
  const page = usePage();
  const latest = usePaced(({ run }) => run);
  const crash = useEngine((state) => state.crash);
  const isDropping = usePaced(() => page.drops.isPending());
  const run = useShownRun(latest, isDropping);
  const revision = usePaced((state) => state.revision);
  const isStale = !run.isDropPreview && (run.revision !== revision || run !== latest || isDropping);
  const pending = isFinal ? null : pendingNote(run, isStale, isDropping);
  const [table] = run.tables;
  const shownAs = useView(({ results }) => results);

  function view(): ReactElement {
    if (crash !== null) return <Crash message={crash} />;
    if (shownAs === "chart" && !run.isDropPreview && run.state !== "failed" && hasRows(run)) {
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
      {/* The switch is kept outside the views, so that it keeps the focus when they change. */}
      {crash === null && <ViewSwitch value={shownAs} />}
      {view()}
    </div>
  );
}

export const ResultsBody = memo(Body);
