import { holdDrops } from "../files/add-files";
import { useWorkspace } from "../state/store";
import { clearBanner, showBanner } from "./banner";
import { preloadWorkbench } from "./on-demand";

export const LINK_PREFIX = "#q=";
export const EMBED_PREFIX = "#embed=";
export const EXAMPLE_PREFIX = "#example=";
const CODE_PREFIX = "#code=";

/** Only graph and result show, and nothing is stored. */
export const isEmbedded = location.hash.startsWith(EMBED_PREFIX);

/** Opens what follows a prefix, or fails with a message for the reader. */
type Opener = (payload: string, hash: string) => Promise<void>;

const openLink: Opener = async (payload, hash) => (await import("../share/open-saved")).openLink(payload, hash);

const OPENERS: Record<string, Opener> = {
  [LINK_PREFIX]: openLink,
  [EMBED_PREFIX]: openLink,
  [EXAMPLE_PREFIX]: async (name) => (await import("../examples/load-example")).loadExample(name),
  [CODE_PREFIX]: async (payload, hash) => (await import("../code/open-code")).openCode(decodeCode(payload), hash),
};

function decodeCode(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw new Error("The code in this link is cut off or garbled. Ask for the link again.");
  }
}

/** Opens a query in its turn. Files dropped meanwhile wait for it, and a failure changes nothing and says why. */
export function opening(open: () => Promise<void>): Promise<void> {
  return holdDrops(async () => {
    clearBanner("opening");
    preloadWorkbench();
    try {
      await open();
    } catch (error) {
      showBanner({ topic: "opening", tone: "error", message: error instanceof Error ? error.message : String(error) });
    }
  });
}

/** What the address was last set to stand for. */
let shown: string | null = null;

function openHash(hash: string): boolean {
  const prefix = hash.slice(0, hash.indexOf("=") + 1);
  if (!Object.hasOwn(OPENERS, prefix)) return false;
  shown = null;
  void opening(() => OPENERS[prefix](hash.slice(prefix.length), hash));
  return true;
}

/** The tab's history names its stored query, which so outlives a reload and stays out of the address. */
function openHistoryEntry(): void {
  const state: unknown = history.state;
  const key = typeof state === "object" && state !== null && "query" in state ? state.query : null;
  if (typeof key !== "string" || key === useWorkspace.getState().slot.key) return;
  void opening(async () => (await import("../storage/open-stored")).reopen(key));
}

/** Makes the address stand for what is open: the link while that is untouched, and then the stored query. */
export function updateAddress(): void {
  const { document, slot } = useWorkspace.getState();
  const hash = slot.address?.document === document ? slot.address.hash : "";
  if (isEmbedded || shown === (hash || slot.key)) return;
  shown = hash || slot.key;
  history.replaceState(hash ? null : { query: slot.key }, "", location.pathname + location.search + hash);
}

export function followAddress(): void {
  window.addEventListener("hashchange", ({ newURL }) => {
    const { hash } = new URL(newURL);
    if (hash.startsWith(EMBED_PREFIX) === isEmbedded) openHash(hash);
    else location.reload();
  });
  window.addEventListener("popstate", openHistoryEntry);
  useWorkspace.subscribe((now, before) => now.document !== before.document && updateAddress());
  if (!openHash(location.hash)) openHistoryEntry();
}
