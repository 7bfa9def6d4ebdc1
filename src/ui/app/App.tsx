import { Tooltip } from "radix-ui";
import { type ReactElement, useDeferredValue, useEffect, useLayoutEffect, useSyncExternalStore } from "react";
import { Button } from "../controls/Button";
import { Callout } from "../controls/Callout";
import { Toasts } from "../controls/toasts";
import { useEngine, useView, useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { saveDocumentFile } from "../widgets/file-dialogs";
import { Banners } from "./Banners";
import { Boundary } from "./Boundary";
import { DropSurface } from "./DropSurface";
import { Header } from "./Header";
import { Embed, preloadOnFirstTouch, Workbench } from "./layouts";
import {
  Palette,
  QueriesDialog,
  ScriptDialog,
  ShareDialog,
  ShortcutsDialog,
  SqlDialog,
  StepMenu,
  UrlDialog,
} from "./on-demand";
import { Welcome } from "./Welcome";

/** Rendering the same elements each time lets React skip them when `Main` renders again. */
const PAGES = { welcome: <Welcome />, workbench: <Workbench /> };

function Main(): ReactElement {
  const { engine, drops, activity } = usePage();
  const hasSteps = useWorkspace(({ document }) => document.query.nodes.length > 0);
  const hasOtherTab = useView(({ tab }) => tab !== "build");
  const needsFileList = useSyncExternalStore(activity.subscribe, () => {
    const { adding, files } = engine.getState();
    return adding || drops.isPending() || files.some(({ refusal }) => refusal !== null);
  });
  const isWanted = hasSteps || hasOtherTab || needsFileList;
  // Deferring lets React render the workbench in short tasks while a drop is being read.
  const isBuilt = useDeferredValue(isWanted);
  return isWanted && isBuilt ? PAGES.workbench : PAGES.welcome;
}

export function App(): ReactElement {
  const page = usePage();
  const crash = useEngine((state) => state.crash);
  const dialog = useView((view) => view.dialog);
  const stepMenu = useView((view) => view.stepMenu);
  const theme = useView((view) => view.theme);
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  useEffect(() => preloadOnFirstTouch(), [page]);
  return (
    <Tooltip.Provider delayDuration={400}>
      <div className="vstack app">
        {!page.host.isEmbedded && <Header />}
        <Banners />
        {crash !== null && (
          <div className="banner">
            <Callout tone="error">The engine has stopped ({crash}). Save your query, then reload the page.</Callout>
            <Button onClick={() => saveDocumentFile(page)}>Save query</Button>
          </div>
        )}
        <main>
          <Boundary name="The page">{page.host.isEmbedded ? <Embed /> : <Main />}</Boundary>
          <DropSurface />
        </main>
      </div>
      <div className="overlays">
        <Boundary name="This window">
          {stepMenu && <StepMenu {...stepMenu} />}
          {dialog === "palette" && <Palette />}
          {dialog === "script" && <ScriptDialog />}
          {(dialog === "duckdb" || dialog === "spark") && <SqlDialog key={dialog} target={dialog} />}
          {dialog === "shortcuts" && <ShortcutsDialog />}
          {dialog === "share" && <ShareDialog />}
          {dialog === "queries" && <QueriesDialog />}
          {dialog === "url" && <UrlDialog />}
        </Boundary>
      </div>
      <Toasts />
    </Tooltip.Provider>
  );
}
