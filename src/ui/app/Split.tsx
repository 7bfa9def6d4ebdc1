import { type KeyboardEvent, type ReactElement, type ReactNode, useEffect, useReducer, useState } from "react";
import { Group, type LayoutChangedMeta, Panel, Separator, usePanelCallbackRef } from "react-resizable-panels";
import { readPreference, writePreference } from "../state/preferences";

interface SplitProps {
  /** The name under which the pane's size is stored. */
  name: string;
  label: string;
  side: "left" | "right" | "below";
  /** In pixels. */
  sizes: { usual: number; min: number; max: number };
  /** Without one, the children take all the space. */
  pane: ReactNode;
  children: ReactNode;
}

/** The library's own step is 5% of the window, which is too coarse. */
const KEY_STEPS = new Map([
  ["ArrowLeft", -24],
  ["ArrowUp", -24],
  ["ArrowRight", 24],
  ["ArrowDown", 24],
]);

/** A pane beside other content. The user can resize it, and its size in pixels is remembered between visits. */
export function Split({ name, label, side, sizes: { usual, min, max }, pane, children }: SplitProps): ReactElement {
  const clamp = (size: number): number => Math.round(Math.min(max, Math.max(min, size)));
  const [chosen, setChosen] = useState(() => Number(readPreference(name)));
  const size = clamp(chosen || usual);
  const [defaultSize] = useState(size);
  const [panel, panelRef] = usePanelCallbackRef();
  // The library lays out again by itself, as when the window changes, and may then lose the size in pixels.
  const [layouts, countLayout] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    if (panel && Math.round(panel.getSize().inPixels) !== size) panel.resize(size);
  }, [panel, size, layouts]);

  const choose = (pixels: number): void => {
    setChosen(pixels);
    writePreference(name, String(pixels));
  };
  const onLayoutChanged = (_: unknown, { isUserInteraction }: LayoutChangedMeta): void => {
    // The pane is measured once the new layout has reached the DOM.
    if (isUserInteraction && panel) requestAnimationFrame(() => choose(clamp(panel.getSize().inPixels)));
    else countLayout();
  };
  const onKey = (event: KeyboardEvent): void => {
    const step = KEY_STEPS.get(event.key);
    if (!step) return;
    event.preventDefault();
    choose(clamp(size + (side === "left" ? step : -step)));
  };

  const parts = pane
    ? [
        <Separator
          key="separator"
          className="splitter"
          aria-label={label}
          disableDoubleClick
          onDoubleClick={() => choose(0)}
          onKeyDownCapture={onKey}
        />,
        <Panel
          key="pane"
          panelRef={panelRef}
          defaultSize={defaultSize}
          minSize={min}
          maxSize={max}
          groupResizeBehavior="preserve-pixel-size"
        >
          {pane}
        </Panel>,
      ]
    : [];
  parts.unshift(<Panel key="rest">{children}</Panel>);
  return (
    <Group
      orientation={side === "below" ? "vertical" : "horizontal"}
      resizeTargetMinimumSize={{ fine: 7, coarse: 7 }}
      disableCursor
      onLayoutChanged={onLayoutChanged}
    >
      {side === "left" ? parts.toReversed() : parts}
    </Group>
  );
}
