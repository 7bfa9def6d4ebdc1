import { toast } from "../common/toasts";

const CODE_PREFIX = "#code=";

/** Opens the query that the address carries, if it carries one. */
export async function openAddress(): Promise<void> {
  if (!location.hash.startsWith(CODE_PREFIX)) return;
  const code = decode(location.hash.slice(CODE_PREFIX.length));
  if (code === null) {
    toast("The code in this link is cut off or garbled. Ask for the link again.", { tone: "error" });
    return;
  }
  const { openCode } = await import("../code/open-code");
  openCode(code);
}

function decode(encoded: string): string | null {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return null;
  }
}
