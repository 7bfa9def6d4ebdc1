import { toast } from "../common/toasts";
import { holdDrops } from "../files/add-files";

const CODE_PREFIX = "#code=";

/** Opens the query that the address carries, if it carries one. */
export async function openAddress(): Promise<void> {
  if (!location.hash.startsWith(CODE_PREFIX)) return;
  const code = decode(location.hash.slice(CODE_PREFIX.length));
  if (code === null) {
    toast("The code in this link is cut off or garbled. Ask for the link again.", { tone: "error" });
    return;
  }
  // Files dropped meanwhile wait for the query that names them.
  await holdDrops(async () => {
    try {
      (await import("../code/open-code")).openCode(code);
    } catch (error) {
      toast(`The link could not be opened. ${String(error)}`, { tone: "error" });
    }
  });
}

function decode(encoded: string): string | null {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return null;
  }
}
