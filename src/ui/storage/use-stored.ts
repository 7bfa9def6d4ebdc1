import { useCallback, useEffect, useState } from "react";
import type { StoredFiles, StoredQuery } from "../../document/stored";
import { toast } from "../common/toasts";
import { listCopies } from "./copies";
import { listQueries } from "./queries";
import { saveAll } from "./save";

interface Stored {
  queries: StoredQuery[];
  copies: StoredFiles[];
  isBlocked: boolean;
}

async function readStored(): Promise<Stored> {
  try {
    await saveAll();
    return { queries: await listQueries(), copies: await listCopies(), isBlocked: false };
  } catch {
    return { queries: [], copies: [], isBlocked: true };
  }
}

/** What the browser keeps, and a way to change it and read it afresh. */
export function useStored(): [stored: Stored | null, change: (work: () => Promise<void>) => void] {
  const [stored, setStored] = useState<Stored | null>(null);
  const refresh = useCallback(() => void readStored().then(setStored), []);
  useEffect(() => {
    refresh();
    // Another tab may have changed it.
    window.addEventListener("focus", refresh);
    return () => window.removeEventListener("focus", refresh);
  }, [refresh]);
  const change = (work: () => Promise<void>): void =>
    void work()
      .catch((error: unknown) => toast(error instanceof Error ? error.message : String(error), { tone: "error" }))
      .then(refresh);
  return [stored, change];
}
