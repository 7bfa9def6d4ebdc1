import { CircleAlert, File, FileQuestion, Files, X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { memoized } from "../../../plan/memoized";
import { scanOfDrop } from "../../../plan/scan-step";
import type { FileInfo, FileProgress, ResultTable } from "../../../runtime/protocol";
import { Button } from "../../controls/Button";
import { FileName } from "../../controls/FileName";
import { formatBytes, formatCompact, formatCount, plural } from "../../controls/format";
import { ProgressBar, shareRead } from "../../controls/ProgressBar";
import { nameList, type ScanNode, sourcesInUse } from "../../state/files/placement";
import { removeFromScan } from "../../state/files/remove-files";
import { useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { targetOf } from "../../state/workspace";
import { pickFilesForScan } from "../../widgets/file-dialogs";
import type { FileEntry } from "./file-entries";

type EntryOf<Kind> = Extract<FileEntry, { kind: Kind }>;

function Remove({ name, onClick }: { name: string; onClick: () => void }): ReactElement {
  const label = `Remove ${name}`;
  return (
    <Button
      variant="ghost"
      size="small"
      className="icon-button file-remove"
      icon={X}
      aria-label={label}
      title={label}
      onClick={onClick}
    />
  );
}

function ScanButton({
  scan,
  isHead,
  children,
}: {
  scan: ScanNode;
  isHead: boolean;
  children: ReactNode;
}): ReactElement {
  const { workspace } = usePage();
  const isShown = useWorkspace((state) => targetOf(state) === scan.id);
  return (
    <button
      type="button"
      className="file-main"
      aria-current={isHead && isShown}
      onClick={() => workspace.select(scan.id)}
    >
      {children}
    </button>
  );
}

const useIsRunning = (): boolean => usePaced(({ run }) => run.state === "running");

const failuresOf = memoized(
  (tables: ResultTable[]) => new Map(tables.flatMap(({ name, problem }) => (problem ? [[name, problem.message]] : []))),
);

const NO_FAILURES: ReadonlyMap<string, string> = new Map();

/** By path, why a per-file query failed. A file can be read well and still fail a step. */
function useFailures(): ReadonlyMap<string, string> {
  return usePaced(({ run }) => (run.perFile && run.state === "done" ? failuresOf(run.tables) : NO_FAILURES));
}

function rowsIn(files: FileInfo[], progress: ReadonlyMap<string, FileProgress>): number | null {
  let sum = 0;
  for (const { path, refusal } of files) {
    const rows = refusal === null ? (progress.get(path)?.rows ?? null) : 0;
    if (rows === null) return null;
    sum += rows;
  }
  return sum;
}

const compactRows = (rows: number): string => `${formatCompact(rows)} ${rows === 1 ? "row" : "rows"}`;

function ScanLine({ scan, files, bytes }: EntryOf<"scan">): ReactElement {
  const page = usePage();
  const progress = usePaced((state) => state.progress);
  const isReading = useIsRunning() && files.some(({ path }) => progress.has(path));
  const rows = rowsIn(files, progress);
  const name = nameList(sourcesInUse(scan.step));
  const facts = [plural(files.length, "file"), formatBytes(bytes), ...(rows === null ? [] : [compactRows(rows)])];
  const failures = useFailures();
  const failed = files.filter(
    ({ path, refusal }) => refusal !== null || failures.has(path) || progress.get(path)?.problem,
  ).length;
  const paths = (): string[] => files.map(({ path }) => path);
  return (
    <div className="file-line" data-head>
      <ScanButton scan={scan} isHead>
        <Files aria-hidden />
        <span className="file-text">
          <FileName path={name} />
          <small className="truncate">
            {failed > 0 && <span className="file-failed-count">{formatCount(failed)} failed · </span>}
            {facts.join(" · ")}
          </small>
        </span>
      </ScanButton>
      <Remove name={name} onClick={() => removeFromScan(page, scan, paths())} />
      {isReading && <ProgressBar label={`Reading ${name}`} share={shareRead(files, progress)} />}
    </div>
  );
}

function ScanFileLine({ scan, file: { path, size, refusal }, isAlone }: EntryOf<"file">): ReactElement {
  const page = usePage();
  const progress = usePaced((state) => state.progress.get(path));
  const isReading = useIsRunning() && progress !== undefined && progress.read < 1;
  const failure = useFailures().get(path);
  const error = refusal ?? progress?.problem?.message ?? failure;
  const rows = progress?.rows ?? null;
  const facts = [formatBytes(size), ...(rows === null ? [] : [compactRows(rows)])].join(" · ");
  const Icon = error ? CircleAlert : File;
  return (
    <>
      <div className="file-line" data-head={isAlone || undefined} data-failed={error ? "" : undefined}>
        <ScanButton scan={scan} isHead={isAlone}>
          {(isAlone || error) && <Icon aria-hidden />}
          <span className="file-text">
            <FileName path={path} />
            <small className="truncate">{facts}</small>
          </span>
        </ScanButton>
        <Remove name={path} onClick={() => removeFromScan(page, scan, [path])} />
        {isReading && !error && <ProgressBar label={`Reading ${path}`} share={progress.read} />}
      </div>
      {error && (
        <p className="file-error" title={error}>
          {error}
        </p>
      )}
    </>
  );
}

function NeededLine({ scan, source }: EntryOf<"needed">): ReactElement {
  const page = usePage();
  return (
    <div className="file-line file-needed" data-head>
      <button type="button" className="file-main" onClick={() => pickFilesForScan(page, scan.id)}>
        <FileQuestion aria-hidden />
        <span className="file-text">
          <FileName path={source} />
          <small>Needed: drop it, or click to choose</small>
        </span>
      </button>
    </div>
  );
}

function UnusedLine({ file: { path, size, format, refusal } }: EntryOf<"unused">): ReactElement {
  const { workspace, files } = usePage();
  const Icon = refusal === null ? File : CircleAlert;
  return (
    <>
      <div className="file-line" data-head data-failed={refusal === null ? undefined : ""}>
        <button
          type="button"
          className="file-main"
          disabled={refusal !== null}
          onClick={() => workspace.addSource(scanOfDrop([path], format))}
        >
          <Icon aria-hidden />
          <span className="file-text">
            <FileName path={path} />
            {refusal === null && <small>{formatBytes(size)} · click to read it</small>}
          </span>
        </button>
        <Remove name={path} onClick={() => files.remove([path])} />
      </div>
      {refusal !== null && (
        <p className="file-error" title={refusal}>
          {refusal}
        </p>
      )}
    </>
  );
}

export function FileLine({ entry }: { entry: FileEntry }): ReactElement {
  const { files } = usePage();
  switch (entry.kind) {
    case "scan":
      return <ScanLine {...entry} />;
    case "file":
      return <ScanFileLine {...entry} />;
    case "needed":
      return <NeededLine {...entry} />;
    case "unused":
      return <UnusedLine {...entry} />;
    case "heading":
      return (
        <div className="file-section">
          <span>{entry.title}</span>
          <Button variant="ghost" size="small" onClick={() => files.remove(entry.files.map(({ path }) => path))}>
            Clear
          </Button>
        </div>
      );
  }
}
