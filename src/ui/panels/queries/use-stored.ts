import { useCallback, useEffect, useState } from "react";
import type { StoredFiles, StoredQuery } from "../../../document/stored";
import { toast } from "../../controls/toasts";
import { type PageState, usePage } from "../../state/page";
import { listCopies } from "../../state/storage/copies";
import { listQueries } from "../../state/storage/queries";
import { recoverBackups } from "../../state/storage/recover";
import { saveAll } from "../../state/storage/save";

interface Stored {
  queries: StoredQuery[];
  copies: StoredFiles[];
  isBlocked: boolean;
}

async function readStored(page: PageState): Promise<Stored> {
  try {
    await saveAll(page);
    await recoverBackups(page);
    return { queries: await listQueries(page), copies: await listCopies(page), isBlocked: false };
  } catch {
    return { queries: [], copies: [], isBlocked: true };
  }
}

/** What the browser keeps, and a way to change it and read it afresh. */
export function useStored(): [stored: Stored | null, change: (work: () => Promise<void>) => void] {
  const page = usePage();
  const [stored, setStored] = useState<Stored | null>(null);
  const refresh = useCallback(() => void readStored(page).then(setStored), [page]);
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
