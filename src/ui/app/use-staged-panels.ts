import { startTransition, useEffect, useState } from "react";
import { hasRows } from "../../runtime/client";
import { usePage } from "../state/page";
import { usePaced } from "../state/use-paced";
import { Canvas, DataNotes, Inspector, preloadPanels } from "./on-demand";

const PANELS = ["files", "main", "form"] as const;
type Panel = (typeof PANELS)[number];

const MAX_WAIT_MILLISECONDS = 500;
const CODE = { files: [], main: [Canvas, DataNotes], form: [Inspector] };

/**
 * Tells which panels to mount. A workbench that opens during a run renders the rows first, and then one panel at a
 * time.
 */
export function useStagedPanels(): (panel: Panel) => boolean {
  const { activity } = usePage();
  const [count, setCount] = useState(() => (activity.isIdle() ? PANELS.length : 0));
  const isReady = usePaced(({ run }) => hasRows(run) || activity.isIdle());
  useEffect(() => {
    if (count === PANELS.length) return preloadPanels();
    const admit = async (): Promise<void> => {
      const end = activity.isIdle() ? PANELS.length : count + 1;
      await Promise.all(PANELS.slice(count, end).flatMap((panel) => CODE[panel].map((part) => part.preload())));
      startTransition(() => setCount((now) => Math.max(now, end)));
    };
    const timer = setTimeout(() => void admit(), count === 0 && !isReady ? MAX_WAIT_MILLISECONDS : 0);
    return () => clearTimeout(timer);
  }, [activity, isReady, count]);
  return (panel) => PANELS.indexOf(panel) < count;
}
