import { DOCUMENT_EXTENSION } from "../../document/document";
import type { NodeId } from "../../plan/query";
import { download } from "../controls/save";
import { addFiles } from "../state/files/add-files";
import { pickedFiles } from "../state/files/browser-files";
import { documentFile, fileStem, openDocumentFile } from "../state/open/document-file";
import type { PageState } from "../state/page";
import { snapshotOf } from "../state/snapshot";

export const FILE_INPUT_ID = "add-files";

export function openFilePicker(): void {
  document.getElementById(FILE_INPUT_ID)?.click();
}

function pick(
  settings: { multiple?: true; webkitdirectory?: true; accept?: string },
  onPicked: (input: HTMLInputElement) => unknown,
): void {
  const input = Object.assign(document.createElement("input"), { type: "file" }, settings);
  input.addEventListener("change", () => onPicked(input));
  input.click();
}

export function openFolderPicker(page: PageState): void {
  pick({ webkitdirectory: true }, (input) => addFiles(page, pickedFiles(input)));
}

export function pickFilesForScan(page: PageState, into: NodeId): void {
  pick({ multiple: true }, (input) => addFiles(page, pickedFiles(input), { into }));
}

export function chooseDocumentFile(page: PageState): void {
  pick({ accept: ".json" }, ({ files }) => files?.[0] && openDocumentFile(page, files[0]));
}

export function saveDocumentFile(page: PageState): void {
  download(
    fileStem(page) + DOCUMENT_EXTENSION,
    documentFile(snapshotOf(page.workspace.getState(), page.view.getState())),
  );
}
