import { type PointerEvent, type ReactElement, useRef, useState } from "react";
import { readPreference, writePreference } from "../state/preferences";

export interface PanelSize {
  /** In pixels. */
  size: number;
  min: number;
  max: number;
  resize: (size: number) => void;
  reset: () => void;
}

/** A panel's size, remembered between visits. */
export function usePanelSize(name: string, usual: number, min: number, max: number): PanelSize {
  const clamp = (size: number): number => Math.round(Math.min(max, Math.max(min, size)));
  const [chosen, setChosen] = useState(() => Number(readPreference(name)));
  const choose = (size: number): void => {
    setChosen(size);
    writePreference(name, String(size));
  };
  return { size: clamp(chosen || usual), min, max, resize: (size) => choose(clamp(size)), reset: () => choose(0) };
}

interface SplitterProps {
  label: string;
  panel: PanelSize;
  /** The side of the splitter that the panel is on. */
  side: "left" | "right" | "below";
}

const KEY_STEPS = new Map([
  ["ArrowLeft", -24],
  ["ArrowUp", -24],
  ["ArrowRight", 24],
  ["ArrowDown", 24],
]);

export function Splitter({ label, panel, side }: SplitterProps): ReactElement {
  const start = useRef({ pointer: 0, size: 0 });
  const sign = side === "left" ? 1 : -1;
  const along = (event: PointerEvent): number => (side === "below" ? event.clientY : event.clientX);
  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={side === "below" ? "horizontal" : "vertical"}
      aria-valuenow={panel.size}
      aria-valuemin={panel.min}
      aria-valuemax={panel.max}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        start.current = { pointer: along(event), size: panel.size };
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
        panel.resize(start.current.size + sign * (along(event) - start.current.pointer));
      }}
      onDoubleClick={panel.reset}
      onKeyDown={(event) => {
        const step = KEY_STEPS.get(event.key);
        if (step) panel.resize(panel.size + sign * step);
      }}
    />
  );
}
