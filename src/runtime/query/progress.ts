import type { Problem } from "../../plan/problem";
import type { FileProgress } from "../protocol";

/** Gathers how far each file has been read, to be sent on in bundles. */
export class ProgressTracker {
  private readonly shares = new Map<string, Map<number, number>>();
  private readonly changed = new Map<string, FileProgress>();
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** `share` is the part of the whole file that the range at `rangeStart` has covered. */
  advance(path: string, rangeStart: number, share: number): void {
    const ranges = (this.shares.get(path) ?? new Map<number, number>()).set(rangeStart, share);
    this.shares.set(path, ranges);
    const read = [...ranges.values()].reduce((sum, part) => sum + part, 0);
    this.set(path, { read: Math.min(0.99, read), rows: null, problem: null });
  }

  end(path: string, rows: number | null, problem: Problem | null): void {
    this.shares.delete(path);
    this.set(path, { read: 1, rows, problem });
  }

  takeChanges(): [string, FileProgress][] {
    const changes = [...this.changed];
    this.changed.clear();
    return changes;
  }

  private set(path: string, progress: FileProgress): void {
    this.changed.set(path, progress);
    this.onChange();
  }
}
