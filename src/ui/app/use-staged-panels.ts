import { startTransition, useEffect, useState } from "react";
import { usePage } from "../state/page";
import { Canvas, DataNotes, Inspector, preloadPanels } from "./on-demand";

const PANELS = ["files", "main", "form"] as const;
type Panel = (typeof PANELS)[number];

const CODE = { files: [], main: [Canvas, DataNotes], form: [Inspector] };

/**
 * Tells which panels to mount. A workbench that opens during a run renders the rows first, and then one panel at a
 * time.
 */
export function useStagedPanels(): (panel: Panel) => boolean {
  const { activity, pacer } = usePage();
  const [count, setCount] = useState(() => (activity.isIdle() ? PANELS.length : 0));
  useEffect(() => {
    if (count === PANELS.length) return preloadPanels();
    const admit = async (): Promise<void> => {
      const end = activity.isIdle() ? PANELS.length : count + 1;
      await Promise.all(PANELS.slice(count, end).flatMap((panel) => CODE[panel].map((part) => part.preload())));
      startTransition(() => setCount((now) => Math.max(now, end)));
    };
    return count === 0 ? pacer.onEveryTick(() => void admit()) : void admit();
  }, [activity, pacer, count]);
  return (panel) => PANELS.indexOf(panel) < count;
}
