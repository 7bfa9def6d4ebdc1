import { contentOf } from "../../document/embedded";
import { unpackLink } from "../../document/link";
import { type Restored, restoreDocumentText } from "../../document/restore";
import { isUrl, MAX_SAVED_BYTES, type SavedDocument } from "../../document/saved";
import { exampleFiles } from "../examples/example-files";
import { scansOf } from "../files/placement";
import { replaceDocument } from "../shell/open";
import type { HeldFile } from "../state/slot";

/** Undefined for a document that brings no files and names no URL: it may run on those that are loaded. */
async function filesOf({ data, example, query }: SavedDocument): Promise<HeldFile[] | undefined> {
  if (data) return data.map((file) => ({ path: file.path, blob: contentOf(file), isSample: file.isSample }));
  if (example !== undefined) return exampleFiles(example);
  return scansOf(query).some(({ step }) => step.sources.some(isUrl)) ? [] : undefined;
}

async function openRestored(restored: Restored, hash?: string): Promise<void> {
  if (!restored.ok) throw new Error(restored.message);
  replaceDocument(restored.document, { files: await filesOf(restored.document), hash });
}

export async function openLink(payload: string, hash: string): Promise<void> {
  await openRestored(await unpackLink(payload), hash);
}

export async function openFile(file: Blob): Promise<void> {
  if (file.size > MAX_SAVED_BYTES) throw new Error("This file is over 32 MB, too large to be a saved query.");
  await openRestored(restoreDocumentText(await file.text()));
}
