import type { NodeId, Query } from "../plan/query";
import type { ScanStep } from "../plan/step";
import type { KnownScan } from "./saved";

/** Each scan's last known files and columns. Kept by what the scan reads, since ids are used again after an undo. */
export class ScanMemory {
  private readonly bySources = new Map<string, Map<string, KnownScan>>();

  constructor(query: Query, scans: Record<NodeId, KnownScan> = {}) {
    for (const { id, step } of query.nodes) if (step.kind === "scan" && scans[id]) this.remember(step, scans[id]);
  }

  remember({ sources, options }: ScanStep, known: KnownScan): void {
    const key = JSON.stringify(sources);
    const readings = this.bySources.get(key) ?? new Map<string, KnownScan>();
    this.bySources.set(key, readings.set(JSON.stringify(options), known));
  }

  /** A scan whose options changed while its files were away keeps the columns that it had. */
  recall(query: Query): Record<NodeId, KnownScan> {
    const entries = query.nodes.flatMap(({ id, step }): [NodeId, KnownScan][] => {
      const readings = step.kind === "scan" ? this.bySources.get(JSON.stringify(step.sources)) : undefined;
      if (step.kind !== "scan" || !readings) return [];
      return [[id, readings.get(JSON.stringify(step.options)) ?? [...readings.values()][readings.size - 1]]];
    });
    return Object.fromEntries(entries);
  }
}
