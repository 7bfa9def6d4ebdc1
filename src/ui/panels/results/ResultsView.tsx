import { type ReactElement, type ReactNode, use, useEffect, useState } from "react";
import { startLater } from "../../controls/start-later";
import { usePage } from "../../state/page";
import { AreRowsDrawn } from "./busy";

/** The delay keeps a quick edit from flashing. A CSS transition would cost frames while the workers need the cores. */
const DIM_AFTER_MILLISECONDS = 150;

/** The area under the bar, in which rows are dimmed once they have been out of date for a moment. */
export function ResultsView({ isStale, children }: { isStale: boolean; children: ReactNode }): ReactElement {
  const { activity } = usePage();
  const [isDim, setDim] = useState(false);
  const areRowsDrawn = use(AreRowsDrawn);
  // While a run goes on, its own first rows are not dimmed.
  if (isDim && !isStale && (areRowsDrawn || !activity.isIdle())) setDim(false);
  useEffect(() => (isStale ? startLater(DIM_AFTER_MILLISECONDS, () => setDim(true)) : undefined), [isStale]);
  return (
    <div className="fill results-view" data-stale={isDim || undefined}>
      {children}
    </div>
  );
}
