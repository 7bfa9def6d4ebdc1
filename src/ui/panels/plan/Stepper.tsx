import { ChevronLeft, ChevronRight } from "lucide-react";
import type { KeyboardEvent, ReactElement } from "react";
import { type RuleName, RULES } from "../../../plan/optimizer/optimize";
import { Button, IconButton } from "../../controls/Button";

export interface StepperProps {
  fired: RuleName[];
  /** Null is the overview, which lies before the first rule and after the last. */
  shown: RuleName | null;
  onShow: (rule: RuleName | null) => void;
}

export function Stepper({ fired, shown, onShow }: StepperProps): ReactElement {
  if (fired.length === 0) return <p className="plan-stepper muted">No rule changed this plan.</p>;
  const stops = [null, ...fired];
  const place = stops.indexOf(shown);
  const move = (by: number): void => onShow(stops[(place + by + stops.length) % stops.length]);
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === "ArrowLeft" || key === "ArrowRight") move(key === "ArrowLeft" ? -1 : 1);
    if (key === "Escape") onShow(null);
  };
  return (
    <div className="plan-stepper" role="group" aria-label="Step through the rules" onKeyDown={onKeyDown}>
      <IconButton size="small" variant="default" icon={ChevronLeft} label="Previous rule" onClick={() => move(-1)} />
      <IconButton size="small" variant="default" icon={ChevronRight} label="Next rule" onClick={() => move(1)} />
      <p className="truncate figures" role="status">
        {shown === null ? (
          `Step through the ${fired.length === 1 ? "rule" : `${fired.length} rules`} that changed this plan`
        ) : (
          <>
            <span className="muted">
              {place} of {fired.length}
            </span>{" "}
            <strong>{RULES[shown].title}</strong>
          </>
        )}
      </p>
      {shown !== null && (
        <Button size="small" variant="ghost" onClick={() => onShow(null)}>
          Overview
        </Button>
      )}
    </div>
  );
}
