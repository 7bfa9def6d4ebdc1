import { startTransition, useEffect, useState } from "react";

/**
 * Loads a module, and is null until then. React's `lazy` shows its fallback for at least 300 ms, which would delay
 * first rows.
 */
export function useModule<Module>(load: () => Promise<Module>): Module | null {
  const [state, setState] = useState<{ module: Module } | { error: unknown } | null>(null);
  useEffect(() => {
    load().then(
      (module) => startTransition(() => setState({ module })),
      (error: unknown) => setState({ error }),
    );
  }, [load]);
  if (state && "error" in state) throw state.error;
  return state?.module ?? null;
}
