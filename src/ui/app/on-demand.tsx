import { type ComponentType, lazy, type ReactElement, useState } from "react";
// What the empty page does not need is loaded later.

type OnDemand<Props> = ComponentType<Props> & { preload: () => Promise<unknown> };

/** Like `lazy`, but once preloaded it renders without suspending, so that no keystrokes are lost meanwhile. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): OnDemand<Props> {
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

export const Canvas = onDemand(async () => (await import("../panels/canvas/Canvas")).Canvas);
export const StepMenu = onDemand(async () => (await import("../panels/canvas/StepMenu")).StepMenu);
export const Inspector = onDemand(async () => (await import("../panels/inspector/Inspector")).Inspector);
export const HeaderMenu = onDemand(async () => (await import("./HeaderMenu")).HeaderMenu);
export const Palette = onDemand(async () => (await import("./Palette")).Palette);
export const ShortcutsDialog = onDemand(async () => (await import("./ShortcutsDialog")).ShortcutsDialog);
export const PlanView = onDemand(async () => (await import("../panels/plan/PlanView")).PlanView);
export const CodeView = onDemand(async () => (await import("../panels/code/CodeView")).CodeView);
export const SqlDialog = onDemand(async () => (await import("../panels/code/SqlDialog")).SqlDialog);
export const ScriptDialog = onDemand(async () => (await import("../panels/code/ScriptDialog")).ScriptDialog);
export const DataNotes = onDemand(async () => (await import("../panels/sources/DataNotes")).DataNotes);
export const ShareDialog = onDemand(async () => (await import("../panels/share/ShareDialog")).ShareDialog);
export const UrlDialog = onDemand(async () => (await import("../panels/sources/UrlDialog")).UrlDialog);
export const QueriesDialog = onDemand(async () => (await import("../panels/queries/QueriesDialog")).QueriesDialog);
export const RecentQueries = onDemand(async () => (await import("../panels/queries/RecentQueries")).RecentQueries);

export function preloadPanels(): void {
  for (const part of [Canvas, DataNotes, Inspector, StepMenu, Palette, HeaderMenu]) void part.preload();
}
