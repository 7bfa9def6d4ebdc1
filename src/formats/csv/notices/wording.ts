import type { Remedy } from "../../reading";
import { quoted } from "../../wording";
import type { FileChoices } from "../options";
import type { LineText } from "../rows";
import type { CsvMetadata } from "../schema/metadata";

export function place(path: string, { line }: LineText): string {
  return `${path}, line ${line}`;
}

export function forFiles(label: string, paths: string[], choices: FileChoices): Remedy {
  return { label, change: { kind: "files", paths, choices } };
}

/** Skips lines by how they start. A file has one comment prefix, so this is not offered where that is in use. */
export function skippingLines(file: CsvMetadata, paths: string[], start: string): Remedy[] {
  if (file.profile.layout.dialect.commentPrefix !== null) return [];
  // An excerpt may end in half a character.
  const commentPrefix = start.replace(/\ufffd+$/, "");
  return [forFiles(`Skip lines that start ${quoted(commentPrefix)}`, paths, { commentPrefix })];
}
