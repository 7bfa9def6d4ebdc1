import { UnreadableFile } from "./errors";
import type { Pieces } from "./source";

export const UTF8 = "utf-8";
/** UTF-8 in which a broken byte becomes U+FFFD. */
const UTF8_LOSSY = "utf8-lossy";

const PYTHON_NAMES = new Map([
  ["utf-8-sig", UTF8],
  ["utf-16-le", "utf-16le"],
  ["utf-16-be", "utf-16be"],
  ["utf16", "utf-16le"],
  ["latin-1", "latin1"],
  ["mac-roman", "macintosh"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
]);

let legacyDecoder = (): typeof TextDecoder => TextDecoder;

/** For a host whose own `TextDecoder` lacks some of the encodings that browsers have. */
export function setLegacyDecoder(load: () => typeof TextDecoder): void {
  legacyDecoder = load;
}

function decoderOf(label: string): TextDecoder {
  const Decoder = label.startsWith("utf") ? TextDecoder : legacyDecoder();
  return new Decoder(label === UTF8_LOSSY ? UTF8 : label);
}

/** The name that `TextDecoder` gives an encoding. */
export function canonicalEncoding(label: string): string {
  const name = label
    .toLowerCase()
    .replaceAll("_", "-")
    .replace(/-lossy$/, "");
  let canonical: string;
  try {
    canonical = decoderOf(PYTHON_NAMES.get(name) ?? name).encoding;
  } catch {
    throw new UnreadableFile(`cannot be read as ${JSON.stringify(label)}: Floe knows no such encoding.`);
  }
  return canonical === UTF8 && /lossy$/i.test(label) ? UTF8_LOSSY : canonical;
}

/** Decodes as a stream, so that a character that is cut off at the end is left out. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  return decoderOf(encoding).decode(bytes, { stream: true });
}

/** Turns each U+FFFD into bytes that are not UTF-8, so that the scanner reports it with its line. */
function breakReplacements(bytes: Uint8Array): void {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) bytes.fill(0xff, at, at + 3);
  }
}

export async function* toUtf8(pieces: Pieces, encoding: string): Pieces {
  const decoder = decoderOf(encoding);
  const encoder = new TextEncoder();
  const mayHoldReplacements = encoding.startsWith("utf");
  const encode = (text: string): Uint8Array => {
    const bytes = encoder.encode(text);
    if (!mayHoldReplacements && text.includes("\ufffd")) breakReplacements(bytes);
    return bytes;
  };
  for await (const piece of pieces) yield encode(decoder.decode(piece, { stream: true }));
  yield encode(decoder.decode());
}
