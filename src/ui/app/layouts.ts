import { onDemand, preloadPanels } from "./on-demand";

export const Workbench = onDemand(async () => (await import("./Workbench")).Workbench);
export const Embed = onDemand(async () => (await import("./Embed")).Embed);

/** The workbench and the grid are one file in the build, since first rows need both. */
export async function loadGrid(): Promise<typeof import("../panels/results/ResultsBody")> {
  void Workbench.preload();
  return import("../panels/results/ResultsBody");
}

export function preloadWorkbench(): void {
  void Workbench.preload();
  preloadPanels();
}

export function preloadOnFirstTouch(): void {
  const preload = (): void => {
    loadGrid().catch(() => undefined);
    preloadPanels();
  };
  for (const type of ["dragenter", "pointerdown", "keydown"]) {
    window.addEventListener(type, preload, { once: true, capture: true });
  }
}
