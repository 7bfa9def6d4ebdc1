import { CircleAlert, FileQuestion, type LucideIcon, Table2, Unplug } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { Problem } from "../../../plan/problem";
import { Button } from "../../controls/Button";
import { useReport, useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { targetOf } from "../../state/workspace";
import { openFilePicker, openFolderPicker } from "../../widgets/file-dialogs";
import { ProblemNote } from "../../widgets/ProblemNote";

// What the results panel shows when there are no rows.

interface PlaceholderProps {
  icon: LucideIcon;
  title: string;
  isError?: boolean;
  children: ReactNode;
}

function Placeholder({ icon: Icon, title, isError, children }: PlaceholderProps): ReactElement {
  return (
    <div className="results-placeholder" role={isError ? "alert" : undefined}>
      <div>
        <h2>
          <Icon aria-hidden />
          {title}
        </h2>
        {children}
      </div>
    </div>
  );
}

function PickButtons(): ReactElement {
  const page = usePage();
  return (
    <div className="remedies">
      <Button variant="primary" onClick={openFilePicker}>
        Choose files
      </Button>
      <Button onClick={() => openFolderPicker(page)}>Choose a folder</Button>
    </div>
  );
}

export function Waiting(): ReactElement {
  return (
    <div className="results-placeholder">
      <p className="muted">Working out the rows. You can go on editing meanwhile.</p>
    </div>
  );
}

const FAILURE_TITLES: Partial<Record<Problem["kind"], string>> = {
  file: "A file cannot be read",
  memory: "This needs too much memory",
};

export function Failure({ problem }: { problem: Problem }): ReactElement {
  if (problem.kind === "missingFiles") {
    return (
      <Placeholder icon={FileQuestion} title="This query needs its files">
        <p>{problem.message}</p>
        <PickButtons />
      </Placeholder>
    );
  }
  return (
    <Placeholder icon={CircleAlert} title={FAILURE_TITLES[problem.kind] ?? "A step failed"} isError>
      <ProblemNote problem={problem} />
    </Placeholder>
  );
}

export function Crash({ message }: { message: string }): ReactElement {
  return (
    <Placeholder icon={CircleAlert} title="The engine stopped" isError>
      <p>{message} Reload the page, then drop the files again.</p>
      <Button onClick={() => location.reload()}>Reload</Button>
    </Placeholder>
  );
}

/** Says why a run that has ended gave no table. */
export function NoResult({ problem }: { problem: Problem | null }): ReactElement {
  const { workspace } = usePage();
  const target = useWorkspace(targetOf);
  const report = useReport(target);
  const cause = useReport(report?.state === "blocked" ? report.cause : target);
  const fault = problem ?? (cause?.state === "error" ? cause.problem : null);
  if (report?.state === "blocked" && cause?.state !== "error") {
    return (
      <Placeholder icon={Unplug} title="No rows reach this step">
        <p>{report.reason}</p>
        {report.cause !== target && <Button onClick={() => workspace.select(report.cause)}>Show the step</Button>}
      </Placeholder>
    );
  }
  if (fault) return <Failure problem={fault} />;
  return (
    <Placeholder icon={Table2} title="No rows yet">
      <p>Drop CSV files or a folder anywhere on the page, or paste cells from a spreadsheet.</p>
      <PickButtons />
    </Placeholder>
  );
}
