import { type ReactElement, useCallback, useLayoutEffect, useState, useSyncExternalStore } from "react";
import { usePage } from "../../state/page";
import { AreRowsDrawn, HoldBusy } from "./busy";
import { ResultsBody } from "./ResultsBody";

/** The rows of the selected step. Busy until those on screen are the final answer to the latest edit. */
export function ResultsPanel(): ReactElement {
  const { activity } = usePage();

  const isFinal = useSyncExternalStore(activity.subscribe, activity.isIdle);
  const [holds, setHolds] = useState(0);
  const hold = useCallback(() => {
    setHolds((count) => count + 1);
    return () => setHolds((count) => count - 1);
  }, []);

  // `wasFinal` lags by one render, in which the grids report whether they are still waiting for rows.

  const [wasFinal, setWasFinal] = useState(false);
  // oxlint-disable-next-line react/set-state-in-effect -- the second render is the point
  useLayoutEffect(() => setWasFinal(isFinal), [isFinal]);
  const isBusy = !isFinal || !wasFinal || holds > 0;

  // Cards that scroll into view make the results busy again, but not out of date.
  const [areRowsDrawn, setRowsDrawn] = useState(false);
  if (areRowsDrawn ? !isFinal : !isBusy) setRowsDrawn(!areRowsDrawn);

  return (
    <section role="region" aria-label="Results" aria-busy={isBusy} style={{ height: "100%" }}>
      <HoldBusy value={hold}>
        <AreRowsDrawn value={areRowsDrawn}>
          <ResultsBody isFinal={isFinal} />
        </AreRowsDrawn>
      </HoldBusy>
    </section>
  );
}
