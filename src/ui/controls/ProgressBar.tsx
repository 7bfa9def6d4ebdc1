import type { ReactElement } from "react";
import type { FileInfo, FileProgress } from "../../runtime/protocol";

/** The share of these files' bytes that has been read. */
export function shareRead(files: FileInfo[], progress: ReadonlyMap<string, FileProgress>): number {
  let read = 0;
  let total = 0;
  for (const { path, size, refusal } of files) {
    if (refusal !== null) continue;
    read += size * (progress.get(path)?.read ?? 0);
    total += size;
  }
  return total === 0 ? 0 : read / total;
}

/** A thin line along the foot of its positioned parent. */
export function ProgressBar({ label, share }: { label: string; share: number }): ReactElement {
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={Math.round(share * 100)}
      className="progress-bar"
      style={{ backgroundSize: `${share * 100}% 100%` }}
    />
  );
}
