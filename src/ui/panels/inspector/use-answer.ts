import { useEffect, useEffectEvent, useState } from "react";
import type { Query } from "../../../plan/query";
import { isSettled } from "../../../runtime/client";
import type { Answer } from "../../../runtime/protocol";
import { startLater } from "../../controls/start-later";
import { useWorkspace } from "../../state/hooks";
import { type PageState, usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
const PAUSE_MILLISECONDS = 120;

/** Runs a side query once the main run has ended. If another run starts, it is cancelled and tried again afterwards. */
function askBetweenRuns(
  { engine }: PageState,
  query: Query,
  maxRows: number,
  signal: AbortSignal,
): Promise<Answer[] | null> {
  return new Promise((resolve, reject) => {
    let attempt: AbortController | null = null;
    const follow = (): void => {
      if (signal.aborted || !isSettled(engine.getState())) {
        attempt?.abort();
        attempt = null;
        if (signal.aborted) end(null);
      } else if (!attempt) {
        const own = (attempt = new AbortController());
        engine.ask(query, maxRows, own.signal).then((answers) => own.signal.aborted || end(answers), reject);
      }
    };
    const unsubscribe = engine.subscribe(follow);
    function end(answers: Answer[] | null): void {
      unsubscribe();
      resolve(answers);
    }
    signal.addEventListener("abort", follow);
    follow();
  });
}

/** The answer to a side query made from the document's: undefined while it runs, null if there is none to give. */
export function useAnswer(make: (query: Query) => Query | null, maxRows: number): Answer | null | undefined {
  const page = usePage();
  const query = make(useWorkspace(({ document }) => document.query));
  const files = usePaced((state) => state.files);
  const key = query && JSON.stringify(query);
  const [known, setKnown] = useState<{ key: string; files: unknown; answer: Answer | null }>();
  const ask = useEffectEvent(async (signal: AbortSignal) => {
    if (query === null || key === null) return;
    const answer = (await askBetweenRuns(page, query, maxRows, signal))?.at(0);
    if (!signal.aborted) setKnown({ key, files, answer: answer?.problem === null ? answer : null });
  });
  useEffect(() => startLater(PAUSE_MILLISECONDS, (signal) => ask(signal)), [key, files]);
  if (key === null) return null;
  return known?.key === key && known.files === files ? known.answer : undefined;
}
