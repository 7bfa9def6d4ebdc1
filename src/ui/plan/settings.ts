import { create } from "zustand";

/** How the Plan view is arranged. It lasts while other tabs are open. */
interface PlanSettings {
  view: "both" | "last" | "text";
  isTimelineOpen: boolean;
  /** The view takes the room of the files and the rows too. */
  isExpanded: boolean;
}

export const usePlanSettings = create<PlanSettings>(() => ({ view: "both", isTimelineOpen: false, isExpanded: false }));
