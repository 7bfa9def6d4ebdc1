import { startTransition, useEffect, useState } from "react";

/** The grid is no part of the empty page. It is fetched while the first files are opened. */
export const loadResultsBody = (): Promise<typeof import("./ResultsBody")> => import("./ResultsBody");

export const loadChartView = (): Promise<typeof import("../chart/ChartView")> => import("../chart/ChartView");

/** A module, once it has come. `lazy` would hold its fallback for 300 ms, the whole time allowed for first rows. */
export function useModule<Module>(load: () => Promise<Module>): Module | null {
  const [state, setState] = useState<{ module: Module } | { error: unknown } | null>(null);
  useEffect(() => {
    load().then(
      (module) => startTransition(() => setState({ module })),
      (error: unknown) => setState({ error }),
    );
  }, [load]);
  if (state && "error" in state) throw state.error;
  return state?.module ?? null;
}
