import { DOCUMENT_EXTENSION, serializeDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { download } from "../common/save";
import { toast } from "../common/toasts";
import { engine } from "../state/engine";
import { filesReadBy } from "../state/held-files";
import { snapshotOf } from "../state/snapshot";
import { useWorkspace } from "../state/store";

/** The query's title, fit to name a file. What comes from a sample says so. */
export function fileStem(): string {
  const { title } = useWorkspace.getState().document;
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["query"];
  const isSample = filesReadBy(engine.getState().analysis.scans).some((file) => file.isSample);
  return [...words, ...(isSample ? ["sample"] : [])].join("-");
}

export function documentFile(document: SavedDocument): Blob {
  return new Blob([serializeDocument(document)], { type: "application/json" });
}

export function saveDocumentFile(): void {
  download(fileStem() + DOCUMENT_EXTENSION, documentFile(snapshotOf(useWorkspace.getState())));
}

export async function openDocumentFile(file: Blob): Promise<void> {
  try {
    await (await import("../share/open-saved")).openFile(file);
  } catch (error) {
    toast(error instanceof Error ? error.message : String(error), { tone: "error" });
  }
}

export function chooseDocumentFile(): void {
  const input = document.createElement("input");
  input.type = "file";
  input.accept = ".json";
  input.addEventListener("change", () => {
    const file = input.files?.item(0);
    if (file) void openDocumentFile(file);
  });
  input.click();
}
