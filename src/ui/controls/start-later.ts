/** Starts work after a pause. The function returned, an effect's cleanup, calls it off or aborts its signal. */
export function startLater(milliseconds: number, work: (signal: AbortSignal) => unknown): () => void {
  const working = new AbortController();
  const timer = setTimeout(work, milliseconds, working.signal);
  return () => {
    clearTimeout(timer);
    working.abort();
  };
}
