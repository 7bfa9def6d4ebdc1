import { Sparkles } from "lucide-react";
import type { ReactElement } from "react";
import { col } from "../../../../plan/expr";
import type { NodeId } from "../../../../plan/query";
import type { JoinKind, JoinStep } from "../../../../plan/step";
import { STEPS } from "../../../../plan/steps";
import { Callout } from "../../../controls/Callout";
import { formatCount, plural } from "../../../controls/format";
import { usePaced } from "../../../state/use-paced";
import { suggestKeys } from "../model/join-keys";
import { firstRows, matchCounts } from "../model/side-queries";
import { useAnswer } from "../use-answer";

const SAMPLE_ROWS = 300;

type Side = { matched: number; unmatched: number };
type Matches = { left: Side; right: Side; pairs: number };

/** Undefined while they are counted; null where they cannot be. */
function useMatches(inputs: NodeId[], step: JoinStep): Matches | null | undefined {
  // Counts over the stacked files hold for a per-file first table, but not for a per-file second.
  const isCountable = usePaced(({ analysis }) => {
    const second = analysis.nodes[inputs[1]];
    return second?.state === "ready" && !second.perFile;
  });
  const answer = useAnswer(
    (query) => (isCountable && step.keys.length > 0 ? matchCounts(query, inputs, step) : null),
    1,
  );
  if (!answer) return answer;
  const [a, b, c, d, pairs] = answer.rows[0].map(Number);
  return { left: { matched: a, unmatched: b }, right: { matched: c, unmatched: d }, pairs };
}

/** Never 100% or 0% unless it is exactly so. */
function share({ matched, unmatched }: Side): string {
  if (matched === 0 || unmatched === 0) return matched === 0 ? "0%" : "100%";
  return `${Math.min(99, Math.max(1, Math.round((100 * matched) / (matched + unmatched))))}%`;
}

interface SuggestionsProps {
  inputs: NodeId[];
  onPick: (left: string, right: string) => void;
}

export function KeySuggestions({ inputs, onPick }: SuggestionsProps): ReactElement[] | null {
  const first = useAnswer((query) => firstRows(query, inputs[0], SAMPLE_ROWS), SAMPLE_ROWS);
  const second = useAnswer((query) => firstRows(query, inputs[1], SAMPLE_ROWS), SAMPLE_ROWS);
  if (!first || !second) return null;
  return suggestKeys(first, second).map((pair) => (
    <Suggestion key={JSON.stringify(pair)} inputs={inputs} onPick={onPick} {...pair} />
  ));
}

function Suggestion({ inputs, onPick, left, right }: SuggestionsProps & { left: string; right: string }): ReactElement {
  const matches = useMatches(inputs, { ...STEPS.join.create(), keys: [{ left: col(left), right: col(right) }] });
  return (
    <button type="button" className="hstack suggestion" onClick={() => onPick(left, right)}>
      <Sparkles aria-hidden />
      <span className="truncate">
        Use {left} = {right}
      </span>
      {matches && <span className="figures">{share(matches.left)} match</span>}
    </button>
  );
}

const KEEPS_UNMATCHED: Record<"left" | "right", JoinKind[]> = {
  left: ["left", "full", "anti"],
  right: ["right", "full"],
};

export function JoinMatches({ inputs, step }: { inputs: NodeId[]; step: JoinStep }): ReactElement | null {
  const matches = useMatches(inputs, step);
  if (matches === null) return null;
  if (matches === undefined) return <p className="field-hint">Counting matches…</p>;
  const { left, pairs } = matches;
  const base = step.how === "right" ? matches.right : left;
  const multiplies = pairs > base.matched && step.how !== "semi" && step.how !== "anti";
  return (
    <div className="vstack matches" role="status">
      {(["left", "right"] as const).map((side) => {
        const { matched, unmatched } = matches[side];
        const fate = KEEPS_UNMATCHED[side].includes(step.how) ? "kept" : "left out";
        return (
          <div key={side}>
            <p className="figures">
              <strong>{side === "left" ? "First" : "Second"}:</strong> {plural(matched, "row matches", "rows match")}
              {unmatched > 0 && `, ${formatCount(unmatched)} ${unmatched === 1 ? "does" : "do"} not (${fate})`}
            </p>
            <div className="match-bar">
              <div style={{ width: share(matches[side]) }} />
            </div>
          </div>
        );
      })}
      {pairs === 0 && (
        <Callout tone="warning">No rows match. Check the columns, and their spelling and spaces.</Callout>
      )}
      {multiplies && (
        <Callout tone="warning">
          This join multiplies rows: {plural(base.matched, "matching row")} will become {formatCount(pairs)}, because
          keys repeat in the {step.how === "right" ? "first" : "second"} table. Totals after it count those rows more
          than once.
        </Callout>
      )}
    </div>
  );
}
