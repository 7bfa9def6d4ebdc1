import { Plus } from "lucide-react";
import { Tabs } from "radix-ui";
import { memo, type ReactElement, useSyncExternalStore } from "react";
import { Button } from "../controls/Button";
import { Tooltip } from "../controls/Tooltip";
import { FilesPanel } from "../panels/files/FilesPanel";
import { RulesOffNote } from "../panels/plan/RulesOffNote";
import { ResultsPanel } from "../panels/results/ResultsPanel";
import { useView } from "../state/hooks";
import { usePage } from "../state/page";
import { openStepMenu, placementAt, type Tab } from "../state/view";
import { targetOf } from "../state/workspace";
import { COMMANDS } from "../widgets/commands";
import { Boundary } from "./Boundary";
import { Canvas, CodeView, DataNotes, Inspector, PlanView } from "./on-demand";
import { Split } from "./Split";
import { useStagedPanels } from "./use-staged-panels";

const TABS: { tab: Tab; title: string; content: ReactElement }[] = [
  { tab: "build", title: "Build", content: <Canvas /> },
  { tab: "plan", title: "Plan", content: <PlanView /> },
  { tab: "code", title: "Code", content: <CodeView /> },
];

// Rendering the same elements each time lets React skip a panel when another is mounted or resized.
const FILES = <FilesPanel />;
const FORM = <Inspector />;
const RESULTS = (
  <div className="panel results-pane">
    <Boundary name="The rows">
      <ResultsPanel />
    </Boundary>
  </div>
);

function onResize(listener: () => void): () => void {
  window.addEventListener("resize", listener);
  return () => window.removeEventListener("resize", listener);
}

export function Workbench(): ReactElement {
  const width = useSyncExternalStore(onResize, () => window.innerWidth);
  const height = useSyncExternalStore(onResize, () => window.innerHeight);
  const isNarrow = width < 1200;
  const sizes = {
    files: { usual: isNarrow ? 208 : 248, min: 160, max: Math.round(width * 0.3) },
    form: { usual: isNarrow ? 312 : 344, min: 280, max: Math.round(width * 0.4) },
    results: { usual: height * 0.36, min: 120, max: height - 220 },
  };
  const showsForm = useView(({ tab }) => tab !== "plan");
  const isMounted = useStagedPanels();
  const files = (
    <aside className="panel files-pane" aria-label="Files and columns">
      <Boundary name="The files">{isMounted("files") && FILES}</Boundary>
    </aside>
  );
  const form = showsForm && (
    <aside className="panel form-pane" aria-label="Step">
      <Boundary name="This step">{isMounted("form") && FORM}</Boundary>
    </aside>
  );
  return (
    <div className="workbench">
      <Split name="results" label="Resize the rows panel" side="below" sizes={sizes.results} pane={RESULTS}>
        <Split name="files" label="Resize the files panel" side="left" sizes={sizes.files} pane={files}>
          <Split name="form" label="Resize the step panel" side="right" sizes={sizes.form} pane={form}>
            <MainTabs isFilled={isMounted("main")} />
          </Split>
        </Split>
      </Split>
    </div>
  );
}

const MainTabs = memo(function MainTabs({ isFilled }: { isFilled: boolean }): ReactElement {
  const page = usePage();
  const shown = useView((view) => view.tab);
  return (
    <Tabs.Root
      className="panel vstack main-pane"
      value={shown}
      onValueChange={(value) => page.view.setState({ tab: TABS.find(({ tab }) => tab === value)?.tab ?? shown })}
    >
      <div className="bar main-bar">
        <Tabs.List className="tabs" aria-label="View">
          {TABS.map(({ tab, title }) => (
            <Tabs.Trigger key={tab} value={tab}>
              {title}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <RulesOffNote />
        <Tooltip text="Add a step after the selected one" shortcut={COMMANDS.addStep.shortcut}>
          <Button
            variant="primary"
            size="small"
            icon={Plus}
            onClick={(event) =>
              openStepMenu(page.view, placementAt(targetOf(page.workspace.getState())), event.currentTarget)
            }
          >
            Add step
          </Button>
        </Tooltip>
      </div>
      <Boundary name="What the query needs">{isFilled && <DataNotes />}</Boundary>
      {TABS.map(({ tab, title, content }) => (
        <Tabs.Content key={tab} value={tab} className="fill main-view" tabIndex={-1}>
          <Boundary name={`The ${title} view`}>{isFilled && content}</Boundary>
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
});
