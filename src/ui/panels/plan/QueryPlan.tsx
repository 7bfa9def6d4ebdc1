import { Maximize2, Minimize2 } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { useStore } from "zustand";
import { toDot, toExplainText } from "../../../plan/explain";
import type { RuleName } from "../../../plan/optimizer/optimize";
import type { Inspection } from "../../../runtime/protocol";
import { Button, IconButton } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { formatCount } from "../../controls/format";
import { Segmented } from "../../controls/Segmented";
import { useEngine, useWorkspace } from "../../state/hooks";
import { type PageState, usePage } from "../../state/page";
import { targetOf } from "../../state/workspace";
import { Board, type PlanDrawing } from "./Board";
import type { Unfolded } from "./graph";
import { ImportButton } from "./ImportButton";
import { inspectWhole, MOST_PLANS } from "./inspect";
import { PhysicalPlan } from "./PhysicalPlan";
import { Rules } from "./Rules";
import { planSettingsOf } from "./settings";
import { firedRules, SINK, stagesOf } from "./stages";
import { Stepper } from "./Stepper";
import { Timeline } from "./Timeline";
import { useInspection } from "./use-inspection";

const VIEWS = [
  { value: "both", label: "Side by side" },
  { value: "last", label: "One plan" },
  { value: "text", label: "Text" },
  { value: "physical", label: "Physical" },
] as const;

function drawingsOf(page: PageState, inspection: Inspection, rule: RuleName | null, isText: boolean): PlanDrawing[] {
  const { perFile, plans, parts } = inspection;
  return stagesOf(inspection, rule).map(({ title, roots, planOf }, side) => {
    const written = (write: typeof toDot) => async (): Promise<string | null> => {
      const whole = await inspectWhole(page, inspection);
      return whole && write(whole.plans.map(planOf), perFile);
    };
    const isCut = parts.length > MOST_PLANS && (isText || side > 0);
    return {
      title,
      subtitle: isCut ? `${formatCount(plans.length)} of ${formatCount(parts.length)} plans looked at` : undefined,
      roots,
      text: isText ? toExplainText(plans.map(planOf), perFile) : undefined,
      texts: { dot: written(toDot), explain: written(toExplainText) },
    };
  });
}

/** The plan of the query on the page, as far as the selected step. */
export function QueryPlan(): ReactElement {
  const page = usePage();
  const settings = planSettingsOf(page);
  const { view, isExpanded, isTimelineOpen = isExpanded } = useStore(settings);
  const [unfolded, setUnfolded] = useState<Unfolded>(new Map());
  const [chosenRule, setRule] = useState<RuleName | null>(null);
  const { inspection, isFinal } = useInspection(unfolded.get(SINK));
  const firings = useMemo(() => (inspection ? firedRules(inspection) : []), [inspection]);
  const firing = firings.find(({ rule }) => rule === chosenRule);
  const [fired, shown] = [firings.map(({ rule }) => rule), firing?.rule ?? null];
  const isText = view === "text";
  const drawings = useMemo(
    () => inspection && drawingsOf(page, inspection, shown, isText),
    [page, inspection, shown, isText],
  );

  return (
    <section className="plan-query" aria-label="Plan" aria-busy={!isFinal}>
      <div className="plan-toolbar">
        {inspection && view !== "physical" ? (
          <Stepper fired={fired} shown={shown} onShow={setRule} />
        ) : (
          <span className="plan-stepper" />
        )}
        {inspection && (
          <>
            <RunStatus isFinal={isFinal} />
            <Segmented
              label="Show"
              value={view}
              choices={VIEWS}
              onChange={(value) => settings.setState({ view: value })}
            />
          </>
        )}
        <ImportButton />
        <IconButton
          size="small"
          icon={isExpanded ? Minimize2 : Maximize2}
          label={isExpanded ? "Show the files and rows" : "Fill the window"}
          onClick={() => settings.setState({ isExpanded: !isExpanded })}
        />
      </div>
      <Scope />
      <div role="status">{firing && view !== "physical" && <p className="plan-sentence">{firing.sentence}</p>}</div>
      {inspection && view === "physical" ? (
        <PhysicalPlan inspection={inspection} />
      ) : inspection && drawings ? (
        <Board
          drawings={drawings}
          showsLastOnly={view === "last"}
          unfolded={unfolded}
          onUnfold={setUnfolded}
          footer={
            inspection.spans.length > 0 && (
              <Timeline
                spans={inspection.spans}
                isOpen={isTimelineOpen}
                onToggle={() => settings.setState({ isTimelineOpen: !isTimelineOpen })}
              />
            )
          }
        >
          <Rules fired={fired} shown={shown} onShow={setRule} planCount={inspection.parts.length} />
        </Board>
      ) : (
        isFinal && <NoPlan />
      )}
    </section>
  );
}

/** Why the nodes carry no figures, or not the latest. */
function RunStatus({ isFinal }: { isFinal: boolean }): ReactElement {
  const problem = useEngine(({ run }) => run.problem);
  const ended = problem && (problem.kind === "missingFiles" ? "Not run: the files are not here" : "The run failed");
  return (
    <span className="hint plan-status truncate" role="status" title={problem?.message}>
      {isFinal ? ended : "Running…"}
    </span>
  );
}

function Scope(): ReactElement | null {
  const page = usePage();
  const isWhole = useWorkspace((workspace) => targetOf(workspace) === workspace.document.query.output);
  if (isWhole) return null;
  return (
    <p className="plan-scope">
      This is the plan as far as the selected step.
      <Button size="small" onClick={() => page.workspace.select(null)}>
        Show the whole query
      </Button>
    </p>
  );
}

function NoPlan(): ReactElement {
  const problem = useEngine(({ run }) => run.problem);
  return (
    <div className="vstack plan-empty">
      <strong>No plan yet</strong>
      {problem && problem.kind !== "missingFiles" ? (
        <Callout tone="error">{problem.message}</Callout>
      ) : (
        <p className="muted">
          {problem
            ? "A plan needs the columns of its files. Add the files, and it appears."
            : "Drop files to start a query, or paste a plan from Polars."}
        </p>
      )}
    </div>
  );
}
