import { create } from "zustand";
import { DOCUMENT_EXTENSION } from "../../document/document";
import type { FileChoices } from "../../formats/csv/options";
import type { NodeId } from "../../plan/query";
import type { AddedFiles, Analysis, DroppedFile } from "../../runtime/protocol";
import { toast } from "../common/toasts";
import { takeDotFiles } from "../plan/open-dot";
import { loadResultsBody } from "../results/load";
import { takeStandIns } from "../share/take-stand-ins";
import { updateAddress } from "../shell/address";
import { openDocumentFile } from "../shell/document-file";
import { currentQuery, setQuery, undo } from "../state/actions";
import { engine } from "../state/engine";
import { filesReadBy, holdFiles } from "../state/held-files";
import { useWorkspace } from "../state/store";
import { giveWay, showFirstRows } from "./first-rows";
import { droppedFiles, pickedFiles } from "./gather";
import { nameList, type Placement, placeFiles, scansOf, straysOf } from "./placement";

export const FILE_INPUT_ID = "add-files";

/** Counts drops from their first moment, before the engine hears of them, until their files have a scan. */
export const usePendingDrops = create<number>(() => 0);

for (const store of [engine, usePendingDrops]) store.subscribe(() => giveWay(usePendingDrops.getState() > 0));

let held: Promise<unknown> = Promise.resolve();
/** Drops take effect in the order that they were made, however long each takes to open. */
let lastDrop: Promise<void> = Promise.resolve();

/** Opens a query while the page shows as busy, and makes drops wait for it. `open` must not fail. */
export async function holdDrops(open: () => Promise<void>): Promise<void> {
  usePendingDrops.setState((count) => count + 1);
  await (held = held.then(open));
  usePendingDrops.setState((count) => count - 1);
}

interface AddOptions {
  /** The scan that takes the files, whatever their columns. */
  into?: NodeId;
  /** How a new scan reads them. */
  choices?: FileChoices;
}

const isDocument = ({ path }: DroppedFile): boolean => path.toLowerCase().endsWith(DOCUMENT_EXTENSION);

/** Sets the engine to work before the page is drawn anew, which takes as long as the first rows do. */
function startEarly(files: DroppedFile[]): void {
  if (!files.some(isDocument)) void showFirstRows(files);
}

/** Call it during the event. */
export function addDrop(transfer: DataTransfer): Promise<void> {
  return addFiles(droppedFiles(transfer, startEarly));
}

/** Gives files to the engine and shows their rows. A saved query among them is opened first. */
export function addFiles(files: DroppedFile[] | Promise<DroppedFile[]>, options: AddOptions = {}): Promise<void> {
  return (lastDrop = addInTurn(files, options, lastDrop));
}

async function addInTurn(
  files: DroppedFile[] | Promise<DroppedFile[]>,
  options: AddOptions,
  turn: Promise<void>,
): Promise<void> {
  usePendingDrops.setState((count) => count + 1);
  try {
    if (Array.isArray(files) && !options.choices) startEarly(files);
    const [all] = await Promise.all([files, held, turn]);
    const saved = all.find(isDocument);
    if (saved) await openDocumentFile(saved.blob);
    const data = await takeDotFiles(all.filter((file) => !isDocument(file)));
    if (data.length > 0) await addData(data, options);
    else if (all.length === 0) toast("There are no files in that.");
  } catch (error) {
    toast(`The files could not be added. ${error instanceof Error ? error.message : ""}`, { tone: "error" });
  } finally {
    usePendingDrops.setState((count) => count - 1);
  }
}

/** What the engine knows of the scans of the query as it now stands. */
function currentScans(): Promise<Analysis["scans"]> {
  if (scansOf(currentQuery()).length === 0) return Promise.resolve({});
  return new Promise((resolve) => {
    const stop = engine.subscribe(check);
    function check(): void {
      const { analysis, revision, crash } = engine.getState();
      if (analysis.revision !== revision && crash === null) return;
      stop();
      resolve(analysis.scans);
    }
    check();
  });
}

async function addData(files: DroppedFile[], options: AddOptions): Promise<void> {
  const { slot } = useWorkspace.getState();
  const isOvertaken = (): boolean => {
    const now = useWorkspace.getState().slot;
    if (now !== slot && now.files.get(files[0].path) !== files[0]) {
      toast("Another query was opened before the files were in. Drop them again to add them to this one.");
    }
    return now !== slot;
  };
  void loadResultsBody();
  const [before] = await Promise.all([currentScans(), options.choices ?? showFirstRows(files)]);
  if (isOvertaken()) return;
  const waiting = Object.keys(before).filter((id) => before[id].missing.length > 0);
  const known = engine.getState().files.map(({ path }) => path);
  let added: AddedFiles = { files: [], groups: [] };
  // No address can bring these back.
  slot.address = null;
  updateAddress();
  await holdFiles(files, (result) => (added = result));
  const scans = await currentScans();
  if (isOvertaken()) return;
  const lacksFiles = waiting.length > 0 || filesReadBy(before).some(({ isSample }) => isSample);
  if (lacksFiles && options.into === undefined && takeStandIns(added, scans)) return announceRefused(added);
  const placement = placeFiles(currentQuery(), { added, known, scans, waiting, ...options });
  if (placement.changes.length > 0) {
    // Files that join a scan leave the selection alone: the result on show takes them in.
    const largest = placement.changes.find(({ isNew }) => isNew);
    setQuery(placement.query, largest && { select: [largest.id] });
  }
  announce(added, placement);
}

function announceRefused({ files }: AddedFiles): void {
  const refused = files.filter(({ refusal }) => refusal !== null);
  if (files.length === 0) toast("There is nothing to read in that: it is empty, or holds only hidden files.");
  if (refused.length > 0) {
    const paths = nameList(refused.map(({ path }) => path));
    toast(`${paths} cannot be read. The list of files says why.`, { tone: "error" });
  }
}

function announce(added: AddedFiles, placement: Placement): void {
  const { query, changes } = placement;
  announceRefused(added);
  const strays = straysOf(placement);
  if (strays.length > 0) {
    const scan = `the scan of ${nameList(changes[0].sources)}`;
    toast(`Not in ${scan}, since the columns differ: ${nameList(strays)}. See the list of files.`, { tone: "error" });
  }
  const joined = changes.filter(({ isNew }) => !isNew);
  if (joined.length === 0) return;
  const scan = scansOf(query).find(({ id }) => id === joined[0].id);
  const first = scan?.step.sources.find((source) => !joined[0].sources.includes(source));
  const where = first !== undefined && joined.length === 1 ? `the scan of ${first}` : "the query";
  const action = { label: "Undo", run: () => currentQuery() === query && undo() };
  toast(`Added ${nameList(joined.flatMap(({ paths }) => paths))} to ${where}.`, { action });
}

export function openFilePicker(): void {
  document.getElementById(FILE_INPUT_ID)?.click();
}

function pick(kind: "multiple" | "webkitdirectory", options?: AddOptions): void {
  const input = document.createElement("input");
  input.type = "file";
  input[kind] = true;
  input.addEventListener("change", () => void addFiles(pickedFiles(input), options));
  input.click();
}

export function openFolderPicker(): void {
  pick("webkitdirectory");
}

export function pickFilesForScan(into: NodeId): void {
  pick("multiple", { into });
}
