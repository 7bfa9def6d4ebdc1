import { createStore } from "zustand";
import { perPage } from "../../state/page";

/** How the Plan view is arranged. It lasts while other tabs are open. */
interface PlanSettings {
  view: "both" | "last" | "text";
  /** Until the user says, it is open when there is room. */
  isTimelineOpen?: boolean;
  /** The view takes the room of the files and the rows too. */
  isExpanded: boolean;
}

export const planSettingsOf = perPage(() =>
  createStore<PlanSettings>(() => ({
    view: window.innerWidth < 700 ? "last" : "both",
    isExpanded: false,
  })),
);
