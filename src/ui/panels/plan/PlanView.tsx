import "./plan.css";
import "./drawing.css";
import "./side.css";
import "./timeline.css";
import type { ReactElement } from "react";
import { useStore } from "zustand";
import { usePage } from "../../state/page";
import { ImportedView } from "./ImportedView";
import { importedPlanOf } from "./open-dot";
import { QueryPlan } from "./QueryPlan";
import { planSettingsOf } from "./settings";

export function PlanView(): ReactElement {
  const page = usePage();
  const imported = useStore(importedPlanOf(page));
  const isExpanded = useStore(planSettingsOf(page), (settings) => settings.isExpanded);
  return (
    <div className="plan" data-expanded={isExpanded || imported !== null}>
      {imported ? <ImportedView key={imported.text} plan={imported} /> : <QueryPlan />}
    </div>
  );
}
