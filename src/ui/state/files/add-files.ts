import { DOCUMENT_EXTENSION } from "../../../document/document";
import type { FileChoices } from "../../../formats/csv/options";
import type { NodeId } from "../../../plan/query";
import type { AddedFiles, Analysis, DroppedFile } from "../../../runtime/protocol";
import { updateAddress } from "../open/address";
import { openDocumentFile } from "../open/document-file";
import type { PageState } from "../page";
import { until } from "../watch";
import { droppedFiles } from "./browser-files";
import { nameList, type Placement, placeFiles, scansOf, leftOutFiles } from "./placement";
import { replaceMissingFiles } from "./replace-missing";

interface AddOptions {
  /** The scan that takes the files, whatever their columns. */
  into?: NodeId;
  /** How a new scan reads them. */
  choices?: FileChoices;
}

const isDocument = ({ path }: DroppedFile): boolean => path.toLowerCase().endsWith(DOCUMENT_EXTENSION);

/** A chart has no preview, since its side queries need the files to be in the engine. */
async function preview({ engine, view, host }: PageState, files: DroppedFile[]): Promise<void> {
  if (files.some(isDocument) || view.getState().results !== "table") return;
  void host.loadGrid();
  await engine.previewDrop(files);
}

/** Must be called during the drop event, since the browser empties `transfer` afterwards. */
export function addDrop(page: PageState, transfer: DataTransfer): Promise<void> {
  return addFiles(
    page,
    droppedFiles(transfer, (first) => void preview(page, first)),
  );
}

/** Gives files to the engine and shows their rows. A saved query among them is opened first. */
export function addFiles(
  page: PageState,
  files: DroppedFile[] | Promise<DroppedFile[]>,
  options: AddOptions = {},
): Promise<void> {
  return page.drops.queueDrop(async (turn) => {
    try {
      // The engine starts before the page is drawn anew, which takes as long as the preview does.
      if (Array.isArray(files) && !options.choices) void preview(page, files);
      const [all] = await Promise.all([files, turn]);
      const saved = all.find(isDocument);
      if (saved) await openDocumentFile(page, saved.blob);
      const data = await page.host.takePlanFiles(all.filter((file) => !isDocument(file)));
      if (data.length > 0) await addData(page, data, options);
      else if (all.length === 0) page.host.toast("There are no files in that.");
    } catch (error) {
      page.host.toast(`The files could not be added. ${error instanceof Error ? error.message : ""}`, {
        tone: "error",
      });
    } finally {
      page.engine.endDropPreview();
    }
  });
}

/** What the engine knows of the scans of the query as it now stands. */
async function currentScans({ workspace, engine }: PageState): Promise<Analysis["scans"]> {
  if (scansOf(workspace.query).length === 0) return {};
  const state = await until(
    engine,
    ({ analysis, revision, crash }) => analysis.revision === revision || crash !== null,
  );
  return state.analysis.scans;
}

async function addData(page: PageState, files: DroppedFile[], options: AddOptions): Promise<void> {
  const { session } = page.workspace;
  const isSuperseded = (): boolean => {
    const now = page.workspace.session;
    if (now !== session && now.files.get(files[0].path) !== files[0]) {
      page.host.toast("Another query was opened before the files were in. Drop them again to add them to this one.");
    }
    return now !== session;
  };
  void page.host.loadGrid();
  const [before] = await Promise.all([currentScans(page), options.choices ?? preview(page, files)]);
  if (isSuperseded()) return;
  const waiting = Object.keys(before).filter((id) => before[id].missing.length > 0);
  const known = page.engine.getState().files.map(({ path }) => path);
  let added: AddedFiles = { files: [], groups: [] };
  // A link cannot restore dropped files, so the address must name the stored query from now on.
  session.address = null;
  updateAddress(page);
  await page.files.add(files, (result) => (added = result));
  const scans = await currentScans(page);
  if (isSuperseded()) return;
  const lacksFiles = waiting.length > 0 || page.files.readBy(before).some(({ isSample }) => isSample);
  const isReplacement = lacksFiles && options.into === undefined && replaceMissingFiles(page, added, scans);
  if (isReplacement) return announceRefused(page, added);
  const placement = placeFiles(page.workspace.query, { added, known, scans, waiting, ...options });
  if (placement.changes.length > 0) {
    // Files that join an existing scan leave the selection alone, since the rows on show already include them.
    const largest = placement.changes.find(({ isNew }) => isNew);
    page.workspace.setQuery(placement.query, largest && { select: [largest.id] });
  }
  announce(page, added, placement);
}

function announceRefused({ host }: PageState, { files }: AddedFiles): void {
  const refused = files.filter(({ refusal }) => refusal !== null);
  if (files.length === 0) host.toast("There is nothing to read in that: it is empty, or holds only hidden files.");
  if (refused.length > 0) {
    const paths = nameList(refused.map(({ path }) => path));
    host.toast(`${paths} cannot be read. The list of files says why.`, { tone: "error" });
  }
}

function announce(page: PageState, added: AddedFiles, placement: Placement): void {
  const { query, changes } = placement;
  announceRefused(page, added);
  const leftOut = leftOutFiles(placement);
  if (leftOut.length > 0) {
    const scan = `the scan of ${nameList(changes[0].sources)}`;
    page.host.toast(`Not in ${scan}, since the columns differ: ${nameList(leftOut)}. See the list of files.`, {
      tone: "error",
    });
  }
  const joined = changes.filter(({ isNew }) => !isNew);
  if (joined.length === 0) return;
  const scan = scansOf(query).find(({ id }) => id === joined[0].id);
  const first = scan?.step.sources.find((source) => !joined[0].sources.includes(source));
  const where = first !== undefined && joined.length === 1 ? `the scan of ${first}` : "the query";
  const action = { label: "Undo", run: () => page.workspace.query === query && page.workspace.undo() };
  page.host.toast(`Added ${nameList(joined.flatMap(({ paths }) => paths))} to ${where}.`, { action });
}
