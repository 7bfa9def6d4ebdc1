import { createStore } from "zustand";
import { perPage } from "../../state/page";

/** How the Plan view is arranged. It lasts while other tabs are open. */
interface PlanSettings {
  view: "both" | "last" | "text" | "physical";
  /** Until the user chooses, the timeline is open only in the expanded view. */
  isTimelineOpen?: boolean;
  /** The view also covers the files and the rows. */
  isExpanded: boolean;
}

export const planSettingsOf = perPage(() =>
  createStore<PlanSettings>(() => ({
    view: window.innerWidth < 700 ? "last" : "both",
    isExpanded: false,
  })),
);
