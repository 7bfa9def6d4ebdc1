import { Tooltip } from "radix-ui";
import { type ReactElement, useDeferredValue, useEffect, useSyncExternalStore } from "react";
import { Button } from "../common/Button";
import { Callout } from "../common/Callout";
import { Toaster } from "../common/Toaster";
import { usePendingDrops } from "../files/add-files";
import { DropSurface } from "../files/DropSurface";
import { currentQuery } from "../state/actions";
import { engine, useEngine } from "../state/engine";
import { onActivity } from "../state/pace";
import { useWorkspace } from "../state/store";
import { useView } from "../state/view";
import { isEmbedded } from "./address";
import { Banners } from "./Banners";
import { Boundary } from "./Boundary";
import { saveDocumentFile } from "./document-file";
import { Header } from "./Header";
import {
  Embed,
  Palette,
  preloadOnFirstTouch,
  QueriesDialog,
  ScriptDialog,
  ShareDialog,
  ShortcutsDialog,
  SqlDialog,
  StepMenu,
  UrlDialog,
} from "./on-demand";
import { Welcome } from "./Welcome";
import { Workbench } from "./Workbench";

function isWorking(): boolean {
  const { adding, files } = engine.getState();
  const needsFileList = adding || usePendingDrops.getState() > 0 || files.some(({ refusal }) => refusal !== null);
  return currentQuery().nodes.length > 0 || useView.getState().tab !== "build" || needsFileList;
}

function onWork(listener: () => void): () => void {
  const stops = [onActivity(listener), useWorkspace.subscribe(listener), useView.subscribe(listener)];
  return () => stops.forEach((stop) => stop());
}

/** The same elements each time, so that React leaves them be when only the choice between them is made again. */
const PAGES = { welcome: <Welcome />, workbench: <Workbench /> };

function Page(): ReactElement {
  const isWanted = useSyncExternalStore(onWork, isWorking);
  // The workbench is built in short tasks, beside the reading of a drop.
  const isBuilt = useDeferredValue(isWanted);
  return isWanted && isBuilt ? PAGES.workbench : PAGES.welcome;
}

export function App(): ReactElement {
  const crash = useEngine((state) => state.crash);
  const dialog = useView((view) => view.dialog);
  const stepMenu = useView((view) => view.stepMenu);
  useEffect(preloadOnFirstTouch, []);
  return (
    <Tooltip.Provider delayDuration={400}>
      <div className="app">
        {!isEmbedded && <Header />}
        <Banners />
        {crash !== null && (
          <div className="banner">
            <Callout tone="error">The engine has stopped ({crash}). Save your query, then reload the page.</Callout>
            <Button onClick={saveDocumentFile}>Save query</Button>
          </div>
        )}
        <main>
          <Boundary name="The page">{isEmbedded ? <Embed /> : <Page />}</Boundary>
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
      <Toaster />
    </Tooltip.Provider>
  );
}
