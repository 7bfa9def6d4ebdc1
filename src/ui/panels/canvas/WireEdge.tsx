import { BaseEdge, EdgeLabelRenderer, type EdgeProps, getBezierPath } from "@xyflow/react";
import { type LucideIcon, Plus, X } from "lucide-react";
import { type MouseEventHandler, type ReactElement, useState } from "react";
import { usePage } from "../../state/page";
import { openStepMenu } from "../../state/view";

const ARROW = { length: 7, half: 4 };

function WireButton(props: { icon: LucideIcon; label: string; onClick: MouseEventHandler }): ReactElement {
  const { icon: Icon, label, onClick } = props;
  return (
    <button type="button" className="round-button" aria-label={label} title={label} tabIndex={-1} onClick={onClick}>
      <Icon aria-hidden />
    </button>
  );
}

export function WireEdge(props: EdgeProps): ReactElement {
  const { view, workspace } = usePage();
  const { target, targetHandleId, targetX, targetY } = props;
  const socket = { node: target, index: Number(targetHandleId) };
  const [isHovered, setIsHovered] = useState(false);
  const insert: MouseEventHandler = (event) => openStepMenu(view, { kind: "wire", socket }, event.currentTarget);
  const tip = targetY - 4;
  const [path, x, y] = getBezierPath({ ...props, sourceY: props.sourceY + 4, targetY: tip + ARROW.length });
  return (
    <>
      <g onPointerEnter={() => setIsHovered(true)} onPointerLeave={() => setIsHovered(false)}>
        <BaseEdge path={path} interactionWidth={36} />
      </g>
      <path className="wire-arrow" d={`M${targetX} ${tip}l${ARROW.half} ${ARROW.length}h${-2 * ARROW.half}z`} />
      <EdgeLabelRenderer>
        {/* The keyboard does the same through a step's own button and its form. */}
        <div
          className="wire-tools nodrag nopan"
          data-shown={isHovered}
          style={{ translate: `calc(${x}px - 50%) calc(${y}px - 50%)` }}
        >
          <WireButton icon={Plus} label="Insert a step here" onClick={insert} />
          <WireButton icon={X} label="Cut this wire" onClick={() => workspace.wire(null, socket)} />
        </div>
      </EdgeLabelRenderer>
    </>
  );
}
