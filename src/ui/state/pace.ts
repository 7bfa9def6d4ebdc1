import { createContext, startTransition, use, useEffect, useLayoutEffect, useReducer, useRef } from "react";
import { type EngineState, isSettled } from "../../runtime/client";
import type { RunState } from "../../runtime/protocol";
import { usePendingDrops } from "../files/add-files";
import { useFirstRows } from "../files/first-rows";
import { engine } from "./engine";

// Every frame takes time from the workers. So what only reports on a run is drawn on a shared beat, in transitions
// that React cuts into short tasks, and after the rows.

const BEAT_MILLISECONDS = 300;
/** The head start of a drop's first rows, which cut it short. */
const AFTER_DROP_MILLISECONDS = 500;
/** The head start of final rows. */
const AFTER_RUN_MILLISECONDS = 40;
const TURN_MILLISECONDS = 80;

/** The parts of the page, in the order in which a beat reaches them. Laid out together they would make one long task. */
const TURNS = ["progress", "stage", "form"] as const;
type Turn = (typeof TURNS)[number];
export const PacedTurn = createContext<Turn>("progress");

const readers: Record<Turn | "firstRows", Set<() => void>> = {
  progress: new Set(),
  stage: new Set(),
  form: new Set(),
  firstRows: new Set(),
};
let next: { at: number; timer: ReturnType<typeof setTimeout> } | null = null;
let beats = 0;

export const isAtRest = (): boolean => isSettled(engine.getState()) && usePendingDrops.getState() === 0;

/** A drop, or a run that has gone on for more than a moment. */
export const isHardAtWork = (): boolean => engine.getState().run.state === "running" || usePendingDrops.getState() > 0;

/** Calls `listener` whenever `isAtRest` may have changed, until the function returned is called. */
export function onActivity(listener: () => void): () => void {
  const stops = [engine.subscribe(listener), usePendingDrops.subscribe(listener)];
  return () => stops.forEach((stop) => stop());
}

export function hasRows({ tables }: RunState): boolean {
  return tables.some(({ state }) => state === "partial" || state === "final");
}

function tell(group: keyof typeof readers): void {
  startTransition(() => readers[group].forEach((check) => check()));
}

function beat(): void {
  next = null;
  beats++;
  for (const [place, turn] of TURNS.entries()) {
    if (place === 0 || isAtRest()) tell(turn);
    else setTimeout(() => tell(turn), place * TURN_MILLISECONDS);
  }
}

function beatIn(milliseconds: number): void {
  clearTimeout(next?.timer);
  next = { at: performance.now() + milliseconds, timer: setTimeout(beat, milliseconds) };
}

function askForBeat(): void {
  if (!isAtRest()) {
    if (!next) beatIn(BEAT_MILLISECONDS);
  } else if (!next || next.at > performance.now() + AFTER_RUN_MILLISECONDS) beatIn(AFTER_RUN_MILLISECONDS);
}

function drawFirstRows(): void {
  tell("firstRows");
  beatIn(BEAT_MILLISECONDS / 2);
}

let lastRun = engine.getState().run;
/** The run whose first rows have been drawn; `next` while those of a drop stand in for a run that is yet to come. */
let drawnRevision: number | "next" = 0;

engine.subscribe(() => {
  const { run } = engine.getState();
  if (run !== lastRun && run.revision !== drawnRevision && (run.state !== "running" || hasRows(run))) {
    if (run.state === "running" && drawnRevision !== "next") drawFirstRows();
    drawnRevision = run.revision;
  }
  lastRun = run;
  askForBeat();
});
useFirstRows.subscribe((run) => {
  if (run === null) return askForBeat();
  drawnRevision = "next";
  drawFirstRows();
});
usePendingDrops.subscribe((now, before) => (now > 0 && before === 0 ? beatIn(AFTER_DROP_MILLISECONDS) : askForBeat()));

/** Calls `listener` on the next beat and every later one, until the function returned is called. */
export function onEveryBeat(listener: () => void): () => void {
  readers.progress.add(listener);
  askForBeat();
  return () => readers.progress.delete(listener);
}

function useReader<Value>(read: () => Value, wantsFirstRows: boolean): Value {
  const turn = use(PacedTurn);
  const [, redraw] = useReducer((draws: number) => draws + 1, 0);
  const value = read();
  const drawn = useRef({ read, value });
  useLayoutEffect(() => {
    drawn.current = { read, value };
    // A transition's render takes several tasks, and the news of a change between them may have gone by.
    if (Object.is(read(), value)) return;
    if (wantsFirstRows) startTransition(redraw);
    else askForBeat();
  });
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(drawn.current.read(), drawn.current.value)) redraw();
    };
    const groups = wantsFirstRows ? [readers[turn], readers.firstRows] : [readers[turn]];
    for (const group of groups) group.add(check);
    return () => groups.forEach((group) => group.delete(check));
  }, [turn, wantsFirstRows]);
  return value;
}

/** As `useEngine`, and as fresh whenever the component is drawn, but a change alone draws it only on the next beat. */
export function usePaced<Selected>(selector: (state: EngineState) => Selected): Selected {
  return useReader(() => selector(engine.getState()), false);
}

/** As `usePaced`, but first rows do not wait for the beat. */
export function usePacedRows<Selected>(selector: (state: EngineState) => Selected): Selected {
  return useReader(() => selector(engine.getState()), true);
}

/** Counts beats, and keeps them coming. */
export function useBeats(): number {
  const count = useReader(() => beats, false);
  useEffect(() => {
    if (!next) beatIn(BEAT_MILLISECONDS);
  }, [count]);
  return count;
}
