import "./plan.css";
import "./drawing.css";
import "./side.css";
import "./timeline.css";
import type { ReactElement } from "react";
import { ImportedView } from "./ImportedView";
import { useImportedPlan } from "./open-dot";
import { QueryPlan } from "./QueryPlan";
import { usePlanSettings } from "./settings";

export function PlanView(): ReactElement {
  const imported = useImportedPlan();
  const isExpanded = usePlanSettings((settings) => settings.isExpanded);
  return (
    <div className="plan" data-expanded={isExpanded || imported !== null}>
      {imported ? <ImportedView key={imported.text} plan={imported} /> : <QueryPlan />}
    </div>
  );
}
