import { serializeDocument } from "../../../document/document";
import type { SavedDocument } from "../../../document/saved";
import type { PageState } from "../page";

/** The query's title as a file name, with "sample" added if it reads sampled files. */
export function fileStem({ workspace, files, engine }: PageState): string {
  const { title } = workspace.document;
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["query"];
  const isSample = files.readBy(engine.getState().analysis.scans).some((file) => file.isSample);
  return [...words, ...(isSample ? ["sample"] : [])].join("-");
}

export function documentFile(document: SavedDocument): Blob {
  return new Blob([serializeDocument(document)], { type: "application/json" });
}

export async function openDocumentFile(page: PageState, file: Blob): Promise<void> {
  try {
    await (await import("./open-saved")).openFile(page, file);
  } catch (error) {
    page.host.toast(error instanceof Error ? error.message : String(error), { tone: "error" });
  }
}
