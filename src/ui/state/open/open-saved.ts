import { contentOf } from "../../../document/embedded";
import { unpackLink } from "../../../document/link";
import { type Restored, restoreDocumentText } from "../../../document/restore";
import { isUrl, MAX_SAVED_BYTES, type SavedDocument } from "../../../document/saved";
import { exampleFiles } from "../examples/example-files";
import { scansOf } from "../files/placement";
import type { PageState } from "../page";
import { type Opening, replaceDocument } from "./open";

/** A document that brings no files and names no URL may run on those that the user has dropped. */
async function filesOf({ data, example, query }: SavedDocument): Promise<Pick<Opening, "files" | "inherits">> {
  if (data) return { files: data.map((file) => ({ path: file.path, blob: contentOf(file), isSample: file.isSample })) };
  if (example !== undefined) return { files: await exampleFiles(example) };
  if (scansOf(query).some(({ step }) => step.sources.some(isUrl))) return { files: [] };
  return { inherits: (file) => !file.isSample && file.example === undefined && !isUrl(file.path) };
}

async function openRestored(page: PageState, restored: Restored, hash?: string): Promise<void> {
  if (!restored.ok) throw new Error(restored.message);
  replaceDocument(page, restored.document, { ...(await filesOf(restored.document)), hash });
}

export async function openLink(page: PageState, payload: string, hash: string): Promise<void> {
  await openRestored(page, await unpackLink(payload), hash);
}

export async function openFile(page: PageState, file: Blob): Promise<void> {
  if (file.size > MAX_SAVED_BYTES) throw new Error("This file is over 32 MB, too large to be a saved query.");
  await openRestored(page, restoreDocumentText(await file.text()));
}
