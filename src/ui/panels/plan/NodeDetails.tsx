import { X } from "lucide-react";
import type { ReactElement } from "react";
import type { NodeCost } from "../../../runtime/protocol";
import { IconButton } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { formatBytes, formatCount, plural } from "../../controls/format";
import { formatMs, fullText, widthInWords } from "./describe";
import { isAddedByOptimizer, isFoldable, type PlanNode } from "./graph";
import { FileList, InputList, type InputListProps } from "./NodeLists";

interface Links {
  direction: "to" | "from";
  nodes: PlanNode[];
  onPick: (node: PlanNode) => void;
}

interface NodeDetailsProps extends InputListProps {
  /** Every node of its plan. */
  all: PlanNode[];
  links: Links | null;
  onClose: () => void;
}

const MOST_LINKS = 4;
const MOST_COLUMNS = 60;

export function NodeDetails({ node, all, links, unfolded, onUnfold, onClose }: NodeDetailsProps): ReactElement {
  const { plan, cost, problem, notes, flag } = node;
  return (
    <section className="plan-details" aria-label="Selected node">
      <div className="plan-side-head">
        <h2 className="section-title">Selected node</h2>
        <IconButton size="small" icon={X} label="Close" onClick={onClose} />
      </div>
      <pre tabIndex={0}>{[plan ? fullText(plan) : node.label, ...notes].join("\n")}</pre>
      {flag && <p className="field-hint">Polars marks this node: {flag}.</p>}
      {problem !== undefined && <Callout tone="error">{problem}</Callout>}
      {cost && <Figures node={node} cost={cost} all={all} />}
      {plan?.operation.kind === "scan" && <FileList scan={plan.operation} cost={cost} />}
      {isFoldable(node) && <InputList node={node} unfolded={unfolded} onUnfold={onUnfold} />}
      {plan && links && <Counterparts node={node} {...links} />}
      {plan && (
        <div>
          <h3>Gives {widthInWords(plan)}</h3>
          <p className="field-hint mono">
            {plan.schema
              .slice(0, MOST_COLUMNS)
              .map(({ name }) => name)
              .join(", ")}
            {plan.schema.length > MOST_COLUMNS && ", …"}
          </p>
        </div>
      )}
    </section>
  );
}

function caveatsOf(node: PlanNode, cost: NodeCost, all: PlanNode[]): string[] {
  const kind = node.plan?.operation.kind;
  const readers = all.reduce((count, { inputs }) => count + inputs.filter((input) => input === node).length, 0);
  return [
    kind === "union" && "A union only passes its inputs on, so it has no time of its own.",
    kind === "join" && "Rows in are those of its probe side, which the Physical view names.",
    kind !== "union" &&
      cost.isFused &&
      "Fused: it ran batch by batch, in one pass with its neighbours. Its time is its own part, summed over the workers.",

    kind !== "cache" && readers > 1 && "It has several readers and no cache. The figures add up all its runs.",
  ].filter((caveat) => caveat !== false);
}

function Figures({ node, cost, all }: { node: PlanNode; cost: NodeCost; all: PlanNode[] }): ReactElement {
  if (cost.isShared) return <p className="field-hint">This input ran once, for another plan, which has its figures.</p>;
  const kind = node.plan?.operation.kind;
  const totalMs = all.reduce((sum, other) => sum + (other.cost?.ms ?? 0), 0);
  const share = cost.ms >= 1 ? ` · ${Math.round((cost.ms / totalMs) * 100)}%` : "";
  const figures = [
    [kind === "scan" ? "Rows read" : "Rows in", kind === "table" ? "–" : formatCount(cost.rowsIn)],
    ["Rows out", formatCount(cost.rowsOut)],
    ["Bytes out", formatBytes(cost.bytesOut)],
    ["Time", kind === "union" ? "–" : formatMs(cost.ms) + share],
  ];
  return (
    <div>
      <dl className="plan-figures figures">
        {figures.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <p className="field-hint">{caveatsOf(node, cost, all).join(" ")}</p>
    </div>
  );
}

function Counterparts({ node, direction, nodes, onPick }: Links & { node: PlanNode }): ReactElement {
  if (nodes.length === 0) {
    const isAdded = direction === "from" || isAddedByOptimizer(node);
    return <p className="field-hint">The optimizer {isAdded ? "added" : "removed"} this node.</p>;
  }
  return (
    <div className="plan-links">
      <h3>{direction === "to" ? "Went to" : "Came from"}</h3>
      {nodes.slice(0, MOST_LINKS).map((other) => (
        <button key={other.id} type="button" className="mono truncate" onClick={() => onPick(other)}>
          {other.label.replaceAll("\n", " ")}
        </button>
      ))}
      {nodes.length > MOST_LINKS && <p className="field-hint">and {plural(nodes.length - MOST_LINKS, "more node")}</p>}
    </div>
  );
}
