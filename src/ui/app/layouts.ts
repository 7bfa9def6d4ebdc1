import { loadResultsBody } from "../panels/results/load";
import type { PageState } from "../state/page";
import { onDemand, preloadPanels } from "./on-demand";

export const Workbench = onDemand(async () => (await import("./Workbench")).Workbench);
export const Embed = onDemand(async () => (await import("./Embed")).Embed);

export function preloadWorkbench(): void {
  void Workbench.preload();
  preloadPanels();
}

export function preloadOnFirstTouch(page: PageState): void {
  const preload = (): void => {
    loadResultsBody().then(
      ({ warmUpGrid }) => warmUpGrid(page),
      () => undefined,
    );
    preloadWorkbench();
  };
  for (const type of ["dragenter", "pointerdown", "keydown"]) {
    window.addEventListener(type, preload, { once: true, capture: true });
  }
}
