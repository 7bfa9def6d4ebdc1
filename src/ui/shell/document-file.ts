import { DOCUMENT_EXTENSION, serializeDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { download } from "../common/save";
import { toast } from "../common/toasts";
import { useWorkspace } from "../state/store";
import { replaceDocument } from "./open";

const LARGEST_DOCUMENT_BYTES = 32_000_000;

/** The query's title, fit to name a file. */
export function fileStem(): string {
  const { title } = useWorkspace.getState().document;
  return (
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "query"
  );
}

export function saveDocumentFile(): void {
  const { document, slot } = useWorkspace.getState();
  const saved: SavedDocument = { ...document, scans: slot.scans.recall(document.query) };
  const text = serializeDocument(saved);
  download(fileStem() + DOCUMENT_EXTENSION, new Blob([text], { type: "application/json" }));
}

export async function openDocumentFile(file: Blob): Promise<void> {
  if (file.size > LARGEST_DOCUMENT_BYTES) {
    toast("This file is over 32 MB, too large to be a saved query.", { tone: "error" });
    return;
  }
  const { restoreDocumentText } = await import("../../document/restore");
  const restored = restoreDocumentText(await file.text());
  if (restored.ok) replaceDocument(restored.document);
  else toast(restored.message, { tone: "error" });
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
