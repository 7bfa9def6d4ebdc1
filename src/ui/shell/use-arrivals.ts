import { startTransition, useEffect, useState } from "react";
import { isAtRest, onEveryBeat } from "../state/pace";
import { Canvas, DataNotes, Inspector, preloadWorkbench } from "./on-demand";

const PANELS = ["files", "stage", "form"] as const;
type Panel = (typeof PANELS)[number];

const CODE = { files: [], stage: [Canvas, DataNotes], form: [Inspector] };

/** Tells which panels are drawn. A workbench that opens on a run draws the rows first, and then one panel at a time. */
export function useArrivals(): (panel: Panel) => boolean {
  const [count, setCount] = useState(() => (isAtRest() ? PANELS.length : 0));
  useEffect(() => {
    if (count === PANELS.length) return preloadWorkbench();
    const admit = async (): Promise<void> => {
      const end = isAtRest() ? PANELS.length : count + 1;
      await Promise.all(PANELS.slice(count, end).flatMap((panel) => CODE[panel].map((part) => part.preload())));
      startTransition(() => setCount((now) => Math.max(now, end)));
    };
    return count === 0 ? onEveryBeat(() => void admit()) : void admit();
  }, [count]);
  return (panel) => PANELS.indexOf(panel) < count;
}
