import { Tooltip } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { Button } from "../common/Button";
import { Callout } from "../common/Callout";
import { Toaster } from "../common/Toaster";
import { usePendingDrops } from "../files/add-files";
import { DropSurface } from "../files/DropSurface";
import { useEngine } from "../state/engine";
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

export function App(): ReactElement {
  const hasSteps = useWorkspace(({ document }) => document.query.nodes.length > 0);
  const isDropping = usePendingDrops((count) => count > 0);
  const needsFileList = useEngine(({ adding, files }) => adding || files.some(({ refusal }) => refusal !== null));
  const crash = useEngine((state) => state.crash);
  const tab = useView((view) => view.tab);
  const dialog = useView((view) => view.dialog);
  const stepMenu = useView((view) => view.stepMenu);
  useEffect(preloadOnFirstTouch, []);
  const page = hasSteps || isDropping || needsFileList || tab !== "build" ? <Workbench /> : <Welcome />;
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
          <Boundary name="The page">{isEmbedded ? <Embed /> : page}</Boundary>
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
