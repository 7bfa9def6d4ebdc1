interface Source<State> {
  getState: () => State;
  subscribe: (listener: () => void) => () => void;
}

/** Calls `onChange` whenever one field of a store changes, until the function returned is called. */
export function watch<State, Key extends keyof State>(
  source: Source<State>,
  key: Key,
  onChange: (now: State[Key], before: State[Key]) => void,
): () => void {
  let last = source.getState()[key];
  return source.subscribe(() => {
    const before = last;
    last = source.getState()[key];
    if (last !== before) onChange(last, before);
  });
}

/** Resolves with the store's first state that passes `test`, which may be the present one. */
export function until<State>(source: Source<State>, test: (state: State) => boolean): Promise<State> {
  return new Promise((resolve) => {
    const stop = source.subscribe(check);
    function check(): void {
      if (!test(source.getState())) return;
      stop();
      resolve(source.getState());
    }
    check();
  });
}
