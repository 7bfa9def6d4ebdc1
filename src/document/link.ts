import { fromBase64, toBase64 } from "./embedded";
import { refused, type Restored, restoreDocumentText } from "./restore";
import { MAX_SAVED_BYTES, type SavedDocument } from "./saved";

// A link's payload is `PACKING.LENGTH.BODY`. The length tells a cut-off link from a mangled one, which zlib's checksum
// catches. The document inside has a version of its own.

const PACKING = 1;

/** Some mail and chat programs cut links that are longer. */
export const SAFE_LINK_LENGTH = 8000;
/** Firefox opens no address past 1,048,576 characters. This leaves room for the part before the payload. */
export const MAX_LINK_LENGTH = 1_000_000;
/**
 * The limit on a link's JSON, embedded data aside. A few kilobytes could otherwise inflate to labels that take minutes
 * to draw.
 */
const MAX_LINK_GRAPH_LENGTH = 2_000_000;

const CUT_OFF = "This link is cut off. Ask for it again, or for the query as a .floe.json file.";
const MANGLED = "This link was changed on its way here and cannot be read. Ask for it again.";
const TOO_LARGE = "This link is too large to open safely. Ask for the query as a .floe.json file.";

export function fitsInLink(document: SavedDocument): boolean {
  return JSON.stringify({ ...document, data: undefined }).length <= MAX_LINK_GRAPH_LENGTH;
}

export async function packLink(document: SavedDocument): Promise<string> {
  const deflated = new Blob([JSON.stringify(document)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const body = toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${PACKING}.${body.length}.${body}`;
}

export async function unpackLink(payload: string): Promise<Restored> {
  // Mail programs wrap long lines.
  const [packing, length = "", rest = ""] = payload.replace(/%(20|0A|0D)|\s/gi, "").split(".");
  if (/^\d+$/.test(packing) && Number(packing) > PACKING) {
    return refused("This link was made by a newer Floe. Reload the page, or update Floe, to open it.");
  }
  if (!["", String(PACKING)].includes(packing) || !/^\d*$/.test(length)) return refused(MANGLED);
  if (rest === "" || rest.length < Number(length)) return refused(CUT_OFF);
  let text: string | null;
  try {
    // What follows the body is the punctuation of the sentence that the link stood in.
    text = await inflate(fromBase64(rest.slice(0, Number(length)).replaceAll("-", "+").replaceAll("_", "/")));
  } catch {
    return refused(MANGLED);
  }
  if (text === null) return refused(TOO_LARGE);
  const restored = restoreDocumentText(text);
  return restored.ok && !fitsInLink(restored.document) ? refused(TOO_LARGE) : restored;
}

/** Deflate expands a thousandfold at most, so small pieces keep what is inflated past the limit small too. */
const PIECE_BYTES = 4096;

/** Null if it is too large. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string | null> {
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.subarray(at, (at += PIECE_BYTES))) : controller.close(),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_SAVED_BYTES) {
      await reader.cancel();
      return null;
    }
    parts.push(next.value);
  }
  return new Blob(parts).text();
}
