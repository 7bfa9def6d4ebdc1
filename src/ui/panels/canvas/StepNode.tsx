import { Handle, type Node, type NodeProps, Position, useUpdateNodeInternals } from "@xyflow/react";
import { CircleAlert, Plus } from "lucide-react";
import { Fragment, type ReactElement, useEffect } from "react";
import { useStore } from "zustand";
import type { QueryNode } from "../../../plan/query";
import type { ScanStep } from "../../../plan/step";
import { STEPS } from "../../../plan/steps";
import { formatCompact, plural } from "../../controls/format";
import { Segmented } from "../../controls/Segmented";
import { STEP_MENU_ENTRIES } from "../../controls/step-menu-entries";
import { useReport } from "../../state/hooks";
import { useNodeStatus } from "../../state/node-status";
import { usePage } from "../../state/page";
import { openStepMenu } from "../../state/view";
import { useLabel } from "./node-label";
import { rowCountsOf } from "./row-counts";

/** `isResult` is set only if the graph has several ends, where it is not obvious which is the result. */
export type StepFlowNode = Node<{ node: QueryNode; isResult: boolean }, "step">;

const MODES: { value: ScanStep["mode"]; label: string }[] = [
  { value: "oneTable", label: "One table" },
  { value: "perFile", label: "Per file" },
];

export function StepNode({ data: { node, isResult }, selected }: NodeProps<StepFlowNode>): ReactElement {
  const page = usePage();
  const { id, step } = node;
  const { state, message } = useNodeStatus(node);
  const label = useLabel(node);
  const rows = useStore(rowCountsOf(page), (counts) => counts.get(id));
  const report = useReport(id);
  const isPerFile = report?.state === "ready" && report.perFile;
  const { title } = STEPS[step.kind];
  const { icon: Icon } = STEP_MENU_ENTRIES[step.kind];
  return (
    <div className="vstack step-node" data-state={state}>
      <div className="hstack step-node-head">
        <Icon aria-hidden />
        <span className="truncate">{title}</span>
        {isResult && <span className="step-node-tag">Result</span>}
        {rows !== undefined && state !== "error" && (
          <span className="step-node-rows figures" title={plural(rows, "row")}>
            {formatCompact(rows)} {rows === 1 ? "row" : "rows"}
            {isPerFile && " in all"}
          </span>
        )}
      </div>
      {state !== "incomplete" && (
        <pre className="step-node-label" title={label}>
          {/* A long chain breaks between its calls. */}
          {label.split(/(?<=\))(?=\.)/).map((part, index) => (
            <Fragment key={index}>
              {part}
              <wbr />
            </Fragment>
          ))}
        </pre>
      )}
      {message !== null && (
        <p className="hint step-node-message" title={message}>
          {state === "error" && <CircleAlert aria-hidden />}
          <span>{message}</span>
        </p>
      )}
      {step.kind === "scan" && (
        // Clicking the switch does not select the scan, so that the user sees its effect on the current result.
        <div className="nodrag nokey" role="presentation" onClick={(event) => event.stopPropagation()}>
          <Segmented
            label="Read the files as"
            value={step.mode}
            choices={MODES}
            onChange={(mode) => page.workspace.updateStep(id, { ...step, mode })}
          />
        </div>
      )}
      <button
        type="button"
        className="round-button step-node-add nodrag nokey"
        aria-label={`Add a step after ${title}`}
        tabIndex={selected ? 0 : -1}
        onClick={(event) => openStepMenu(page.view, { kind: "after", node: id }, event.currentTarget)}
      >
        <Plus aria-hidden />
      </button>
      <Handle type="source" position={Position.Top} title="Drag to another step to wire them" />
      <Sockets node={node} />
    </div>
  );
}

function Sockets({ node: { id, step, inputs } }: { node: QueryNode }): ReactElement[] {
  const sockets = step.kind === "concat" && !inputs.includes(null) ? [...inputs, null] : inputs;
  const remeasure = useUpdateNodeInternals();
  // Only a concat's sockets come and go, and each call redraws the whole graph.
  const varying = step.kind === "concat" ? sockets.length : 0;
  useEffect(() => {
    if (varying > 0) remeasure(id);
  }, [id, varying, remeasure]);
  return sockets.map((input, index) => (
    <Handle
      key={index}
      id={String(index)}
      type="target"
      position={Position.Bottom}
      data-free={input === null}
      title={step.kind === "join" ? ["First table", "Second table"][index] : "Input"}
      style={{ left: `${((index + 0.5) / sockets.length) * 100}%` }}
    />
  ));
}
