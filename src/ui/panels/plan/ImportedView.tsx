import { ArrowLeft } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { Button } from "../../controls/Button";
import { plural } from "../../controls/format";
import { usePage } from "../../state/page";
import { Board, type PlanDrawing } from "./Board";
import { reachedFrom, type Unfolded } from "./graph";
import { ImportButton } from "./ImportButton";
import { closeImportedPlan, type ImportedPlan } from "./open-dot";

export function ImportedView({ plan }: { plan: ImportedPlan }): ReactElement {
  const page = usePage();
  const [unfolded, setUnfolded] = useState<Unfolded>(new Map());
  const drawings = useMemo((): PlanDrawing[] => {
    const { name, roots, text } = plan;
    return [
      { title: name, subtitle: plural(reachedFrom(roots).size, "node"), roots, texts: { dot: async () => text } },
    ];
  }, [plan]);
  return (
    <>
      <div className="plan-toolbar">
        <div className="plan-stepper">
          <Button size="small" icon={ArrowLeft} onClick={() => closeImportedPlan(page)}>
            Back to your query
          </Button>
        </div>
        <ImportButton />
      </div>
      <Board drawings={drawings} unfolded={unfolded} onUnfold={setUnfolded}>
        <section className="plan-rules">
          <div className="plan-side-head">
            <h2 className="section-title">Read-only plan</h2>
          </div>
          <p className="field-hint">
            This is a picture of a plan made elsewhere, so it has no rows, times or rules. Your own query is as you left
            it. Select a node to read all of its label.
          </p>
        </section>
      </Board>
    </>
  );
}
