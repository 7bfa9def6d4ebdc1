import { useEffect, useEffectEvent, useState } from "react";
import type { Chart } from "../../../../document/chart";
import type { RunState } from "../../../../runtime/protocol";
import { type PageState, usePage } from "../../../state/page";
import type { ChartData } from "./chart-data";
import { reduceChart } from "./reduce/reduce";

export type Reduced = { data: ChartData } | { fault: string };

async function reduce(
  { workspace, engine }: PageState,
  chart: Chart,
  { target, perFile, tables }: RunState,
  signal: AbortSignal,
): Promise<Reduced> {
  try {
    const source = { query: workspace.query, target: target ?? "", perFile, tables };
    const data = await reduceChart(chart, source, async (query, maxRows) => {
      signal.throwIfAborted();
      const answers = await engine.ask(query, maxRows, signal);
      signal.throwIfAborted();
      return answers ?? [];
    });
    return { data };
  } catch (error) {
    return { fault: error instanceof Error ? error.message : String(error) };
  }
}

/** Only final rows are charted. Until they are, `reduced` is the chart before, if there was one. */
export function useChartData(
  chart: Chart | null,
  run: RunState,
  isFinal: boolean,
): { reduced: Reduced | null; isCurrent: boolean } {
  const page = usePage();
  const key = isFinal && chart ? JSON.stringify([run.revision, chart]) : null;
  const [known, setKnown] = useState<{ key: string; reduced: Reduced } | null>(null);
  const work = useEffectEvent((signal: AbortSignal) => (chart ? reduce(page, chart, run, signal) : null));
  useEffect(() => {
    if (key === null) return undefined;
    const working = new AbortController();
    void work(working.signal)?.then((reduced) => {
      if (!working.signal.aborted) setKnown({ key, reduced });
    });
    return () => working.abort();
  }, [key]);
  return { reduced: known?.reduced ?? null, isCurrent: key !== null && known?.key === key };
}
