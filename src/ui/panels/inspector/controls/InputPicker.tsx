import type { ReactElement } from "react";
import { type Socket, wireRefusal } from "../../../../document/edits";
import { findNode, inFlowOrder } from "../../../../document/graph";
import type { NodeId, Query, QueryNode } from "../../../../plan/query";
import { STEPS } from "../../../../plan/steps";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { STEP_MENU_ENTRIES } from "../../../controls/step-menu-entries";
import { sourcesInUse } from "../../../state/files/placement";
import { useWorkspace } from "../../../state/hooks";
import { usePage } from "../../../state/page";

/** The sources of the scan that is reached by following each node's first input. */
function sourceName(query: Query, node: QueryNode): string {
  if (node.step.kind === "scan") return sourcesInUse(node.step).join(", ") || STEPS.scan.title;
  const input = findNode(query, node.inputs.at(0) ?? null);
  return input ? sourceName(query, input) : STEPS[node.step.kind].title;
}

/** A node's name for the user: `sales_*.csv`, or `Filter` of those files. */
function nameOf(query: Query, node: QueryNode): Pick<PickerItem, "label" | "gloss"> {
  const source = sourceName(query, node);
  return node.inputs.length === 0 ? { label: source } : { label: STEPS[node.step.kind].title, gloss: source };
}

/** Wires a socket without the mouse. */
export function InputPicker({
  label,
  socket,
  value,
}: {
  label: string;
  socket: Socket;
  value: NodeId | null;
}): ReactElement {
  const { workspace } = usePage();
  const query = useWorkspace(({ document }) => document.query);
  const chosen = findNode(query, value);
  const name = chosen && nameOf(query, chosen);
  return (
    <Picker
      label={label}
      placeholder="Search steps and files…"
      emptyText="No other table. Drop more files first."
      items={() => [
        ...inFlowOrder(query.nodes)
          .filter(({ id }) => wireRefusal(query, id, socket) === null)
          .map((node) => ({
            ...nameOf(query, node),
            icon: STEP_MENU_ENTRIES[node.step.kind].icon,
            isCurrent: node.id === value,
            onPick: () => workspace.wire(node.id, socket),
          })),
        ...(chosen ? [{ label: "Nothing", gloss: "cut the wire", onPick: () => workspace.wire(null, socket) }] : []),
      ]}
    >
      <span className={name ? "truncate" : "truncate muted"}>
        {name?.label ?? "Choose a table…"}
        {name?.gloss && <span className="muted"> · {name.gloss}</span>}
      </span>
    </Picker>
  );
}
