import type { Notice, Remedy } from "../../reading";
import type { FileChoices } from "../options";
import type { LineText } from "../rows";
import type { CsvMetadata } from "../schema/metadata";

/** Says one thing of a file, if it applies. `paths` are all the files with the same cause. */
export type Check = (
  file: CsvMetadata,
) => { cause: string; tell(paths: string[]): Pick<Notice, "level" | "message" | "remedies" | "skipped"> } | null;

export function place(path: string, { line }: LineText): string {
  return `${path}, line ${line}`;
}

export function forFiles(label: string, paths: string[], choices: FileChoices): Remedy {
  return { label, change: { kind: "files", paths, choices } };
}
