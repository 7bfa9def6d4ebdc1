import type { NodeId } from "../../plan/query";
import type { NodeReport } from "../../runtime/protocol";
import type { Schema } from "../../table/types";
import { usePaced } from "./pace";

export function useReport(id: NodeId | null | undefined): NodeReport | undefined {
  return usePaced(({ analysis }) => (id ? analysis.nodes[id] : undefined));
}

const NO_COLUMNS: Schema = [];

/** A node's columns; none while they are not known. */
export function useSchema(id: NodeId | null | undefined): Schema {
  const report = useReport(id);
  return report?.state === "ready" ? report.schema : NO_COLUMNS;
}
