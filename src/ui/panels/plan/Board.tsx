import { Maximize, Minus, Plus } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { IconButton } from "../../controls/Button";
import { useClientSize } from "../../controls/use-client-size";
import type { Texts } from "./ExportMenu";
import { counterparts, fold, type PlanNode, reachedFrom, type Unfolded, unfoldTo } from "./graph";
import { layOut } from "./layout";
import { NodeDetails } from "./NodeDetails";
import { Pane } from "./Pane";

export interface PlanDrawing {
  title: string;
  subtitle?: string;
  roots: PlanNode[];
  text?: string;
  texts: Texts;
}

interface BoardProps {
  /** One plan, or two stages of one. */
  drawings: PlanDrawing[];
  showsLastOnly?: boolean;
  unfolded: Unfolded;
  onUnfold: (unfolded: Unfolded) => void;
  /** Under the plans. */
  footer?: ReactNode;
  /** Beside the plans, while no node is selected. */
  children: ReactNode;
}

const PANE_HEAD = 32;
/** Unless the user zooms out, a plan scrolls instead of shrinking below a readable size. */
const READABLE_ZOOM = 0.72;
const ZOOM = { least: 0.05, most: 2, step: 1.25 };

/** Plans side by side at one scale, with one selection between them. */
export function Board({ drawings, showsLastOnly, unfolded, onUnfold, footer, children }: BoardProps): ReactElement {
  const [selection, setSelection] = useState<{ drawing: number; id: string } | null>(null);
  const [chosenZoom, setZoom] = useState<number | "readable" | "whole">("readable");
  const [area, setArea] = useState<HTMLElement | null>(null);
  const space = useClientSize(area);
  const nodes = useMemo(() => drawings.map(({ roots }) => [...reachedFrom(roots)]), [drawings]);
  const layouts = useMemo(() => drawings.map(({ roots }) => layOut(fold(roots, unfolded))), [drawings, unfolded]);
  const shown = [...drawings.keys()].slice(showsLastOnly ? -1 : 0);

  const drawn = shown.flatMap((drawing) => layouts[drawing] ?? []);
  const totalWidth = drawn.reduce((sum, { width }) => sum + width, 0);
  const tallest = Math.max(1, ...drawn.map(({ height }) => height));
  const whole = Math.min(1, (space.width - 12 * shown.length) / totalWidth, (space.height - PANE_HEAD - 2) / tallest);
  const fitted = chosenZoom === "readable" ? Math.max(READABLE_ZOOM, whole) : whole;
  const zoom = Math.max(ZOOM.least, typeof chosenZoom === "number" ? chosenZoom : fitted);
  const zoomBy = (factor: number): void => setZoom(Math.min(ZOOM.most, zoom * factor));

  const own = selection?.drawing ?? 0;
  const selected = nodes.at(own)?.find(({ id }) => id === selection?.id);
  const other = drawings.length > 1 ? 1 - own : null;
  const linked = selected && other !== null ? counterparts(selected, nodes[other]) : [];
  const select = (drawing: number, node: PlanNode | null): void =>
    setSelection(node && { drawing, id: node.folded?.under ?? node.id });
  const follow = (node: PlanNode): void => {
    onUnfold(unfoldTo(node, nodes[1 - own], unfolded));
    select(1 - own, node);
  };

  return (
    <div className="fill plan-board">
      <div className="vstack plan-main">
        <div
          ref={setArea}
          className="fill plan-panes"
          style={{
            gridTemplateColumns: shown.map((drawing) => `minmax(25%, ${layouts[drawing]?.width ?? 1}fr)`).join(" "),
          }}
        >
          {shown.map((drawing) => (
            <Pane
              key={drawing}
              {...drawings[drawing]}
              layout={layouts[drawing]}
              otherText={drawings.at(1 - drawing)?.text}
              zoom={zoom}
              highlight={{
                selected: drawing === own ? (selected?.id ?? null) : null,
                linked: new Set(drawing === other ? linked.map(({ id }) => id) : []),
                isFilter: selected?.plan?.operation.kind === "filter",
              }}
              onSelect={(node) => select(drawing, node)}
              onZoom={zoomBy}
            >
              {drawing === drawings.length - 1 && drawings[drawing].text === undefined && (
                <>
                  <IconButton size="small" icon={Minus} label="Zoom out" onClick={() => zoomBy(1 / ZOOM.step)} />
                  <IconButton size="small" icon={Plus} label="Zoom in" onClick={() => zoomBy(ZOOM.step)} />
                  <IconButton size="small" icon={Maximize} label="Fit plan to view" onClick={() => setZoom("whole")} />
                </>
              )}
            </Pane>
          ))}
        </div>
        {footer}
      </div>
      <div className="plan-side">
        {selected ? (
          <NodeDetails
            key={selected.id}
            node={selected}
            all={nodes[own]}
            links={other === null ? null : { direction: own === 0 ? "to" : "from", nodes: linked, onPick: follow }}
            unfolded={unfolded}
            onUnfold={onUnfold}
            onClose={() => {
              area?.querySelector<SVGElement>(".plan-node[aria-pressed=true]")?.focus();
              setSelection(null);
            }}
          />
        ) : (
          children
        )}
      </div>
    </div>
  );
}
