import { RotateCw, TriangleAlert } from "lucide-react";
import { Switch } from "radix-ui";
import type { ReactElement } from "react";
import { useStore } from "zustand";
import { RULE_NAMES, RULES } from "../../../plan/optimizer/optimize";
import { Button } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { formatBytes, formatCount } from "../../controls/format";
import { Tooltip } from "../../controls/Tooltip";
import { useEngine } from "../../state/hooks";
import { usePage } from "../../state/page";
import { comparisonOf, runBoth, type RunCost, switchRule } from "./comparison";
import { formatMs } from "./describe";
import { MOST_PLANS } from "./inspect";
import type { StepperProps } from "./Stepper";

export function Rules({ fired, shown, onShow, planCount }: StepperProps & { planCount: number }): ReactElement {
  const page = usePage();
  const off = useStore(page.rules, (switches) => switches.off);
  return (
    <section className="plan-rules" aria-label="Optimizer rules">
      <div className="plan-side-head">
        <h2 className="section-title">Optimizer rules</h2>
      </div>
      <ul>
        {RULE_NAMES.map((rule) => {
          const { title, help } = RULES[rule];
          const [isOff, place] = [off.includes(rule), fired.indexOf(rule)];
          const hasFired = !isOff && place >= 0;
          return (
            <li key={rule} data-state={isOff ? "off" : hasFired ? "fired" : "idle"}>
              <Tooltip text={isOff || hasFired ? help : `${help} It found nothing to do here.`}>
                <button
                  type="button"
                  className="hstack plan-rule"
                  aria-pressed={rule === shown}
                  aria-disabled={!hasFired}
                  onClick={() => hasFired && onShow(rule === shown ? null : rule)}
                >
                  <span className="plan-rule-place figures">{hasFired && place + 1}</span>
                  <span>{title}</span>
                </button>
              </Tooltip>
              <Switch.Root
                className="plan-switch"
                aria-label={title}
                checked={!isOff}
                onCheckedChange={(isOn) => {
                  switchRule(page, rule, isOn);
                  onShow(null);
                }}
              >
                <Switch.Thumb />
              </Switch.Root>
            </li>
          );
        })}
      </ul>
      {off.length > 0 ? (
        <Comparison offCount={off.length} planCount={planCount} />
      ) : (
        <p className="field-hint">
          Numbered rules changed this plan. Switch one off to run without it, and see what it saves.
        </p>
      )}
    </section>
  );
}

const MEASURES = [
  { key: "ms", title: "Time", format: formatMs },
  { key: "rows", title: "Rows made", format: formatCount },
  { key: "bytes", title: "Bytes made", format: formatBytes },
] as const;

function cacheUse({ reads, cacheHits }: RunCost): string {
  return `${formatCount(cacheHits)} of ${formatCount(reads + cacheHits)}`;
}

function Comparison({ offCount, planCount }: { offCount: number; planCount: number }): ReactElement {
  const page = usePage();
  const { allOn, someOff } = useStore(comparisonOf(page));
  const state = useEngine(({ run, revision }) => (run.revision === revision ? run.state : "running"));
  const problem = useEngine(({ run }) => run.problem);
  if (state === "failed" && problem?.kind === "missingFiles") {
    return <p className="field-hint">Add the files to measure what a rule saves.</p>;
  }
  const isUnlike = allOn !== null && someOff !== null && allOn.reads + someOff.reads > 0;
  const missing = { running: "…", failed: "failed", done: "…", idle: "–" }[state];
  return (
    <div className="vstack plan-comparison">
      <table className="figures" aria-label="Cost with and without">
        <thead>
          <tr>
            <td>
              <Button size="small" icon={RotateCw} onClick={() => void runBoth(page)}>
                Run both
              </Button>
            </td>
            <th scope="col">All on</th>
            <th scope="col">{offCount} off</th>
          </tr>
        </thead>
        <tbody>
          {MEASURES.map(({ key, title, format }) => (
            <tr key={key}>
              <th scope="row">
                {title}
                {key === "ms" && isUnlike && <TriangleAlert role="img" aria-label="may not be comparable" />}
              </th>
              <td>{allOn ? format(allOn[key]) : "–"}</td>
              <td data-worse={Boolean(allOn && someOff && key !== "ms" && someOff[key] > allOn[key])}>
                {someOff ? format(someOff[key]) : missing}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {isUnlike && (
        <Callout tone="warning">
          The times may not be comparable: cached columns served {cacheUse(allOn)} reads with all on, and{" "}
          {cacheUse(someOff)} with {offCount} off.
        </Callout>
      )}
      {planCount > MOST_PLANS && (
        <p className="field-hint">Rows and bytes are those of the first {formatCount(MOST_PLANS)} files.</p>
      )}
    </div>
  );
}
