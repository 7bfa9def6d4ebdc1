import type { SpillStore } from "../io/spill";
import type { Resources } from "../physical/sizes";
import type { NodeId } from "../plan/query";
import type { Located } from "./files/sources";
import type { WorkerHandle } from "./pool/pool";

/** What a host gives the engine. */
export interface EngineSettings extends Resources {
  spawn(): WorkerHandle;
  /** What the query's sources name on disk. Left out in a browser, where a file's folders are mostly unknown. */
  locations?: ReadonlyMap<string, Located>;
  /** Whether to show rows from the start of the data while the rest is read. */
  previews: boolean;
  /** For parsed columns, over all workers. */
  cacheBytes: number;
  /** Where a step keeps the rows that pass its memory budget. Without one, such a step is refused. */
  spill?: SpillStore;
  /** Rows that must be in memory together, such as those of one key, may pass the budget up to this. */
  limitBytes?: number;
  /** Is told of a step that does so. */
  onOverBudget?(node: NodeId): void;
  /** How much is split at once, and how much of a file is one task. No answer depends on either. */
  chunkBytes?: number;
  splitBytes?: number;
}

export const DEFAULT_CACHE_BYTES = 512 * 1024 * 1024;
