import { CODE_PREFIX, EMBED_PREFIX, EXAMPLE_PREFIX, LINK_PREFIX } from "../state/open/address";
import { opening } from "../state/open/open";
import type { PageState } from "../state/page";

/** Opens what follows a prefix, or fails with a message for the reader. */
type Opener = (page: PageState, payload: string, hash: string) => Promise<void>;

const openLink: Opener = async (...link) => (await import("../state/open/open-saved")).openLink(...link);

const OPENERS: Record<string, Opener> = {
  [LINK_PREFIX]: openLink,
  [EMBED_PREFIX]: openLink,
  [EXAMPLE_PREFIX]: async (page, name) => (await import("../state/examples/load-example")).loadExample(page, name),
  [CODE_PREFIX]: async (page, code, hash) =>
    (await import("../state/open/open-code")).openCode(page, decodeCode(code), hash),
};

function decodeCode(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw new Error("The code in this link is cut off or garbled. Ask for the link again.");
  }
}

function openHash(page: PageState, hash: string): boolean {
  const prefix = hash.slice(0, hash.indexOf("=") + 1);
  if (!Object.hasOwn(OPENERS, prefix)) return false;
  void opening(page, () => OPENERS[prefix](page, hash.slice(prefix.length), hash));
  return true;
}

/** The key of the tab's stored query is kept in its history entry, where it survives a reload and is never shared. */
function keyInHistory(): unknown {
  const state: unknown = history.state;
  return typeof state === "object" && state !== null && "query" in state ? state.query : null;
}

export function setAddress(hash: string, key: string): void {
  if (location.hash === hash && (hash !== "" || keyInHistory() === key)) return;
  history.replaceState(hash ? null : { query: key }, "", location.pathname + location.search + hash);
}

function openHistoryEntry(page: PageState): void {
  const key = keyInHistory();
  if (typeof key !== "string" || key === page.workspace.session.key) return;
  void opening(page, async () => (await import("../state/storage/open-stored")).reopen(page, key));
}

/** Opens what the address names, now and whenever it changes. */
export function followAddress(page: PageState): void {
  window.addEventListener("hashchange", ({ newURL }) => {
    const { hash } = new URL(newURL);
    if (hash.startsWith(EMBED_PREFIX) === page.host.isEmbedded) openHash(page, hash);
    else location.reload();
  });
  window.addEventListener("popstate", () => openHistoryEntry(page));
  if (!openHash(page, location.hash)) openHistoryEntry(page);
}
