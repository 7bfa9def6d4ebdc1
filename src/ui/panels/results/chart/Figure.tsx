import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { createPortal } from "react-dom";
import type { Size } from "../../../controls/use-client-size";
import type { ChartData, Mark } from "./chart-data";
import { colorOf, draw, type Spot } from "./draw/plot";
import { describe } from "./draw/shapes";

const REACH_PIXELS = 36;
const TIP_GAP = 10;

function nearest(spots: Spot[], x: number, y: number): Spot | null {
  let best: Spot | null = null;
  let least = REACH_PIXELS;
  for (const spot of spots) {
    const distance = Math.hypot(Math.max(spot.left - x, 0, x - spot.right), Math.max(spot.top - y, 0, y - spot.bottom));
    if (distance < least) [best, least] = [spot, distance];
  }
  return best;
}

/** The tooltip goes beside its mark, on the side with more space. */
function Tip({ data, spot, origin }: { data: ChartData; spot: Spot; origin: DOMRect }): ReactElement {
  const isLeft = origin.left + spot.right > innerWidth * 0.7;
  const middle = origin.top + (spot.top + spot.bottom) / 2;
  const side = isLeft
    ? { right: innerWidth - origin.left - spot.left + TIP_GAP }
    : { left: origin.left + spot.right + TIP_GAP };
  return createPortal(
    <dl className="floating chart-tip figures" aria-hidden style={{ ...side, top: Math.min(middle, innerHeight - 56) }}>
      {describe(data, spot.mark).map(([title, value], line) => (
        <div key={line}>
          <dt className="truncate">{title}</dt>
          <dd>
            {line === 1 && title === data.colorTitle && (
              <i className="chart-swatch" style={{ background: colorOf(data, spot.mark) }} />
            )}
            {value}
          </dd>
        </div>
      ))}
    </dl>,
    document.body,
  );
}

interface FigureProps extends Size {
  data: ChartData;
  marks: Mark[];
  label: string;
}

/** One plot. The pointer or the arrow keys pick a mark, whose values are then shown and read out. */
export function Figure({ data, marks, label, width, height }: FigureProps): ReactElement {
  const drawing = useMemo(() => draw(data, marks, { width, height }), [data, marks, width, height]);
  const holder = useRef<HTMLDivElement>(null);
  const [picked, setPicked] = useState<{ spot: Spot; origin: DOMRect } | null>(null);
  useLayoutEffect(() => holder.current?.replaceChildren(drawing.svg), [drawing]);
  const { spots } = drawing;
  const place = picked ? spots.indexOf(picked.spot) : -1;
  const shown = place < 0 ? null : picked;

  function point({ currentTarget, clientX, clientY }: PointerEvent): void {
    const origin = currentTarget.getBoundingClientRect();
    const spot = nearest(spots, clientX - origin.left, clientY - origin.top);
    if (spot !== shown?.spot) setPicked(spot && { spot, origin });
  }

  function step(event: KeyboardEvent): void {
    const [before, after] = [place - 1, place + 1];
    const moves = { ArrowLeft: before, ArrowUp: before, ArrowRight: after, ArrowDown: after, Home: 0, End: Infinity };
    const next = new Map(Object.entries(moves)).get(event.key);
    if (event.key === "Escape") setPicked(null);
    if (next === undefined || spots.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    const spot = spots[Math.max(0, Math.min(next, spots.length - 1))];
    setPicked({ spot, origin: event.currentTarget.getBoundingClientRect() });
  }

  return (
    <div
      className="chart-figure"
      role="figure"
      aria-label={label}
      aria-description="The arrow keys go through its values."
      tabIndex={0}
      style={{ width: drawing.width, height: drawing.height }}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setPicked(null)}
      onWheel={() => setPicked(null)}
      onBlur={() => setPicked(null)}
      onKeyDown={step}
    >
      <div ref={holder} aria-hidden />
      {shown && (
        <>
          <div
            className="chart-pick"
            data-point={(shown.spot.left === shown.spot.right && shown.spot.top === shown.spot.bottom) || undefined}
            style={{
              left: shown.spot.left,
              top: shown.spot.top,
              width: shown.spot.right - shown.spot.left,
              height: shown.spot.bottom - shown.spot.top,
            }}
          />
          <Tip data={data} {...shown} />
        </>
      )}
      <p className="visually-hidden" aria-live="polite">
        {shown &&
          describe(data, shown.spot.mark)
            .map((line) => line.join(": "))
            .join("; ")}
      </p>
    </div>
  );
}
