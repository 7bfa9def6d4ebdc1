import { useEffect, useEffectEvent, useState } from "react";
import type { Query } from "../../plan/query";
import type { Answer } from "../../runtime/protocol";
import { engine, useEngine } from "../state/engine";
import { useWorkspace } from "../state/store";

const PAUSE_MILLISECONDS = 120;

/** The answer to a side query made from the document's: undefined while it runs, null if there is none to give. */
export function useAnswer(make: (query: Query) => Query | null, maxRows: number): Answer | null | undefined {
  const query = make(useWorkspace(({ document }) => document.query));
  const files = useEngine((state) => state.files);
  const key = query && JSON.stringify(query);
  const [known, setKnown] = useState<{ key: string; files: unknown; answer: Answer | null }>();
  const ask = useEffectEvent(async (signal: AbortSignal) => {
    if (query === null || key === null) return;
    const answer = (await engine.ask(query, maxRows, signal))?.at(0);
    if (!signal.aborted) setKnown({ key, files, answer: answer?.problem === null ? answer : null });
  });
  useEffect(() => {
    const asking = new AbortController();
    const timer = setTimeout(() => void ask(asking.signal), PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [key, files]);
  if (key === null) return null;
  return known?.key === key && known.files === files ? known.answer : undefined;
}
