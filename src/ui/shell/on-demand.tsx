import { type ComponentType, lazy, type ReactElement, useState } from "react";
import { loadResultsBody } from "../results/load";

// What the empty page does not need is loaded later.

type OnDemand<Props> = ComponentType<Props> & { preload: () => Promise<unknown> };

/** As `lazy`, but once preloaded it draws at once, with no turn in Suspense during which keys would go astray. */
function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): OnDemand<Props> {
  let loaded: ComponentType<Props> | undefined;
  const fetchOnce = async (): Promise<ComponentType<Props>> => (loaded ??= await load());
  const Lazy: ComponentType<Props> = lazy(async () => ({ default: await fetchOnce() }));
  function Loader(props: Props): ReactElement {
    const [Shown] = useState(() => loaded ?? Lazy);
    return <Shown {...props} />;
  }
  // A preload that fails is tried again, and reported, when the part is first drawn.
  return Object.assign(Loader, { preload: () => fetchOnce().catch(() => undefined) });
}

export const Canvas = onDemand(async () => (await import("../build/Canvas")).Canvas);
export const StepMenu = onDemand(async () => (await import("../build/StepMenu")).StepMenu);
export const Inspector = onDemand(async () => (await import("../forms/Inspector")).Inspector);
export const Palette = onDemand(async () => (await import("./Palette")).Palette);
export const ShortcutsDialog = onDemand(async () => (await import("./ShortcutsDialog")).ShortcutsDialog);
export const PlanView = onDemand(async () => (await import("../plan/PlanView")).PlanView);
export const CodeView = onDemand(async () => (await import("../code/CodeView")).CodeView);
export const SqlDialog = onDemand(async () => (await import("../code/SqlDialog")).SqlDialog);
export const ScriptDialog = onDemand(async () => (await import("../code/ScriptDialog")).ScriptDialog);
export const DataNotes = onDemand(async () => (await import("../share/DataNotes")).DataNotes);
export const ShareDialog = onDemand(async () => (await import("../share/ShareDialog")).ShareDialog);
export const UrlDialog = onDemand(async () => (await import("../share/UrlDialog")).UrlDialog);
export const Embed = onDemand(async () => (await import("../share/Embed")).Embed);
export const QueriesDialog = onDemand(async () => (await import("../storage/QueriesDialog")).QueriesDialog);
export const RecentQueries = onDemand(async () => (await import("../storage/RecentQueries")).RecentQueries);

export function preloadWorkbench(): void {
  for (const part of [Canvas, DataNotes, Inspector, StepMenu, Palette]) void part.preload();
}

export function preloadOnFirstTouch(): void {
  const preload = (): void => {
    loadResultsBody().then(
      ({ warmUpGrid }) => warmUpGrid(),
      () => undefined,
    );
    preloadWorkbench();
  };
  for (const type of ["dragenter", "pointerdown", "keydown"]) {
    window.addEventListener(type, preload, { once: true, capture: true });
  }
}
