import { useEffect, useState } from "react";
import { useStore } from "zustand";
import { isSettled } from "../../../runtime/client";
import type { Inspection } from "../../../runtime/protocol";
import { startLater } from "../../controls/start-later";
import { useEngine } from "../../state/hooks";
import { usePage } from "../../state/page";
import { recordRun } from "./comparison";
import { inspectFirst } from "./inspect";

/** The plan of a longer run is drawn without figures first. That of a shorter run is drawn once, with them. */
const UNMEASURED_AFTER_MS = 200;

interface Inspected {
  /** Undefined until the engine first answers, and null if there is no plan. */
  inspection: Inspection | null | undefined;
  /** It is of the latest run, and that has ended. */
  isFinal: boolean;
}

/**
 * The plans of the current run. `drawn` has the indexes of files whose plans are wanted even if they are not among the
 * first.
 */
export function useInspection(drawn: number[] | undefined): Inspected {
  const page = usePage();
  const revision = useEngine((state) => state.revision);
  const hasEnded = useEngine(isSettled);
  const analysis = useEngine((state) => state.analysis);
  const isMeasuring = useStore(page.rules, (switches) => switches.isMeasuring);
  const [last, setLast] = useState<{ inspection: Inspection | null; endedRevision: number | null }>();

  useEffect(() => {
    if (isMeasuring || (!hasEnded && analysis.revision !== revision)) return undefined;
    return startLater(hasEnded ? 0 : UNMEASURED_AFTER_MS, async (signal) => {
      const inspection = await inspectFirst(page, drawn);
      if (signal.aborted) return;
      if (inspection && hasEnded) recordRun(page, inspection);
      setLast({ inspection, endedRevision: hasEnded ? revision : null });
    });
  }, [page, revision, hasEnded, analysis, isMeasuring, drawn]);

  return { inspection: last?.inspection, isFinal: hasEnded && last?.endedRevision === revision };
}
