import { useShallow } from "zustand/react/shallow";
import type { Problem } from "../../plan/problem";
import type { QueryNode } from "../../plan/query";
import { isIncomplete } from "../../plan/steps";
import type { EngineState } from "../../runtime/client";
import { formatCount } from "../controls/format";
import { usePaced } from "./use-paced";

export interface NodeStatus {
  /**
   * A `waiting` node lacks something of its own, such as a wire or files. A `blocked` node waits for an earlier step.
   */
  state: "ready" | "off" | "incomplete" | "waiting" | "blocked" | "error";
  message: string | null;
}

function faulty({ kind, message }: Problem): NodeStatus {
  return { state: kind === "missingFiles" ? "waiting" : "error", message };
}

export function statusOf(
  { id, step, disabled }: QueryNode,
  { analysis, run }: Pick<EngineState, "analysis" | "run">,
): NodeStatus {
  if (disabled) return { state: "off", message: "Switched off. Rows pass through." };
  const report = analysis.nodes[id];
  if (report?.state === "error") return faulty(report.problem);
  if (report?.state === "blocked" && report.cause === id) return { state: "waiting", message: report.reason };
  if (report?.state === "blocked") return { state: "blocked", message: null };
  if (run.revision === analysis.revision) {
    if (run.problem?.node === id) return faulty(run.problem);
    const failed = run.tables.filter(({ problem }) => problem?.node === id);
    const first = failed.at(0);
    if (first?.problem) {
      const share = run.perFile
        ? `${formatCount(failed.length)} of ${formatCount(run.tables.length)} files failed. `
        : "";
      return { state: "error", message: share + first.problem.message };
    }
  }
  if (isIncomplete(step)) return { state: "incomplete", message: "Not filled in yet. Rows pass through." };
  return { state: "ready", message: null };
}

export function useNodeStatus(node: QueryNode): NodeStatus {
  return usePaced(useShallow((state) => statusOf(node, state)));
}
