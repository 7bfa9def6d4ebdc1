import { Maximize, Minus, Plus } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { IconButton } from "../../controls/Button";
import { useClientSize } from "../../controls/use-client-size";
import type { Texts } from "./ExportMenu";
import { counterparts, fold, type PlanNode, reachedFrom, type Unfolded, unfoldTo } from "./graph";
import { layOut } from "./layout";
import { NodeDetails } from "./NodeDetails";
import { Pane } from "./Pane";

export interface Sheet {
  title: string;
  subtitle?: string;
  roots: PlanNode[];
  text?: string;
  texts: Texts;
}

interface BoardProps {
  /** One plan, or two stages of one. */
  sheets: Sheet[];
  showsLastOnly?: boolean;
  unfolded: Unfolded;
  onUnfold: (unfolded: Unfolded) => void;
  /** Under the plans. */
  footer?: ReactNode;
  /** Beside the plans, while no node is selected. */
  children: ReactNode;
}

const PANE_HEAD = 32;
/** Unless asked, a plan scrolls sooner than shrink past what can be read. */
const READABLE_ZOOM = 0.72;
const ZOOM = { least: 0.05, most: 2, step: 1.25 };

/** Plans side by side at one scale, with one selection between them. */
export function Board({ sheets, showsLastOnly, unfolded, onUnfold, footer, children }: BoardProps): ReactElement {
  const [selection, setSelection] = useState<{ sheet: number; id: string } | null>(null);
  const [chosenZoom, setZoom] = useState<number | "readable" | "whole">("readable");
  const [area, setArea] = useState<HTMLElement | null>(null);
  const room = useClientSize(area);
  const nodes = useMemo(() => sheets.map(({ roots }) => [...reachedFrom(roots)]), [sheets]);
  const layouts = useMemo(() => sheets.map(({ roots }) => layOut(fold(roots, unfolded))), [sheets, unfolded]);
  const shown = [...sheets.keys()].slice(showsLastOnly ? -1 : 0);

  const drawn = shown.flatMap((sheet) => layouts[sheet] ?? []);
  const totalWidth = drawn.reduce((sum, { width }) => sum + width, 0);
  const tallest = Math.max(1, ...drawn.map(({ height }) => height));
  const whole = Math.min(1, (room.width - 12 * shown.length) / totalWidth, (room.height - PANE_HEAD - 2) / tallest);
  const fitted = chosenZoom === "readable" ? Math.max(READABLE_ZOOM, whole) : whole;
  const zoom = Math.max(ZOOM.least, typeof chosenZoom === "number" ? chosenZoom : fitted);
  const zoomBy = (factor: number): void => setZoom(Math.min(ZOOM.most, zoom * factor));

  const own = selection?.sheet ?? 0;
  const selected = nodes.at(own)?.find(({ id }) => id === selection?.id);
  const other = sheets.length > 1 ? 1 - own : null;
  const linked = selected && other !== null ? counterparts(selected, nodes[other]) : [];
  const select = (sheet: number, node: PlanNode | null): void =>
    setSelection(node && { sheet, id: node.folded?.under ?? node.id });
  const follow = (node: PlanNode): void => {
    onUnfold(unfoldTo(node, nodes[1 - own], unfolded));
    select(1 - own, node);
  };

  return (
    <div className="plan-board">
      <div className="plan-main">
        <div
          ref={setArea}
          className="plan-panes"
          style={{
            gridTemplateColumns: shown.map((sheet) => `minmax(25%, ${layouts[sheet]?.width ?? 1}fr)`).join(" "),
          }}
        >
          {shown.map((sheet) => (
            <Pane
              key={sheet}
              {...sheets[sheet]}
              layout={layouts[sheet]}
              otherText={sheets.at(1 - sheet)?.text}
              zoom={zoom}
              highlight={{
                selected: sheet === own ? (selected?.id ?? null) : null,
                linked: new Set(sheet === other ? linked.map(({ id }) => id) : []),
                isFilter: selected?.plan?.operation.kind === "filter",
              }}
              onSelect={(node) => select(sheet, node)}
              onZoom={zoomBy}
            >
              {sheet === sheets.length - 1 && sheets[sheet].text === undefined && (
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
