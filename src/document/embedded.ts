import type { EmbeddedFile } from "./saved";

const BYTES_A_CALL = 8192;

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_A_CALL) {
    pieces.push(String.fromCharCode(...bytes.subarray(at, at + BYTES_A_CALL)));
  }
  return btoa(pieces.join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function isBase64(text: string): boolean {
  return text.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(text.replace(/==?$/, ""));
}

export function embedFile(path: string, bytes: Uint8Array, isSample: boolean): EmbeddedFile {
  try {
    return { path, isSample, text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { path, isSample, base64: toBase64(bytes) };
  }
}

/** Decodes an embedded file to its original bytes. */
export function contentOf(file: EmbeddedFile): Blob {
  return new Blob(["text" in file ? file.text : fromBase64(file.base64)]);
}
