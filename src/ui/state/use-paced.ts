import { createContext, startTransition, use, useEffect, useLayoutEffect, useReducer, useRef } from "react";
import type { EngineState } from "../../runtime/client";
import type { Region } from "./pace";
import { usePage } from "./page";

export const PacedRegion = createContext<Region>("progress");

/**
 * Like `useEngine`, but a change alone renders the component only on the next tick, or with `withFirstRows` also when a
 * run's first rows come.
 */
export function usePaced<Selected>(selector: (state: EngineState) => Selected, withFirstRows = false): Selected {
  const { engine, pacer } = usePage();
  const region = use(PacedRegion);
  const [, redraw] = useReducer((draws: number) => draws + 1, 0);
  const read = (): Selected => selector(engine.getState());
  const value = read();
  const drawn = useRef({ read, value });
  useLayoutEffect(() => {
    drawn.current = { read, value };
    // A transition renders over several tasks, so the value may have changed unnoticed since it was read.
    if (Object.is(read(), value)) return;
    if (withFirstRows) startTransition(redraw);
    else pacer.requestTick();
  });
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(drawn.current.read(), drawn.current.value)) redraw();
    };
    const groups = withFirstRows ? [pacer.readers[region], pacer.readers.firstRows] : [pacer.readers[region]];
    for (const group of groups) group.add(check);
    return () => groups.forEach((group) => group.delete(check));
  }, [pacer, region, withFirstRows]);
  return value;
}

export function usePacedRows<Selected>(selector: (state: EngineState) => Selected): Selected {
  return usePaced(selector, true);
}

/** Counts ticks, and keeps them coming. */
export function useTicks(): number {
  const { pacer } = usePage();
  const count = usePaced(() => pacer.ticks);
  useEffect(() => pacer.keepTicking(), [pacer, count]);
  return count;
}
