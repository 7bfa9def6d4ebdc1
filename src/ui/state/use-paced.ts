import { startTransition, useLayoutEffect, useReducer, useRef } from "react";
import type { EngineState } from "../../runtime/client";
import { usePage } from "./page";

/**
 * Like `useEngine`, but a change renders the component in a transition, which React cuts into short tasks. With
 * `useSyncExternalStore`, each report of a run would render every panel in one long task.
 */
export function usePaced<Selected>(selector: (state: EngineState) => Selected): Selected {
  const { engine, activity } = usePage();
  const [, redraw] = useReducer((draws: number) => draws + 1, 0);
  const value = selector(engine.getState());
  const check = useRef<() => void>(null);
  useLayoutEffect(() => {
    check.current = () => {
      if (!Object.is(selector(engine.getState()), value)) startTransition(redraw);
    };
    // A transition renders over several tasks, so the value may have changed since it was read.
    check.current();
  });
  useLayoutEffect(() => activity.subscribe(() => check.current?.()), [activity]);
  return value;
}
