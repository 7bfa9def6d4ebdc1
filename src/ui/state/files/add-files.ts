import { DOCUMENT_EXTENSION } from "../../../document/document";
import type { FileChoices } from "../../../formats/csv/options";
import type { NodeId, Query } from "../../../plan/query";
import type { AddedFiles, Analysis, DroppedFile } from "../../../runtime/protocol";
import { updateAddress } from "../open/address";
import { openDocumentFile } from "../open/document-file";
import type { PageState } from "../page";
import type { FileEdit } from "../session";
import { until } from "../watch";
import { droppedFiles } from "./browser-files";
import { findMended, includeFiles } from "./include-files";
import { nameList, type Placement, placeFiles, scansOf } from "./placement";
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
  const { found } = page.drops;
  const files = droppedFiles(transfer, {
    onFirst: (first) => void preview(page, first),
    onFound: (count) => found.setState((before) => before + count),
  });
  return addFiles(page, files).finally(() => found.setState(0));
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
  const edit = await page.files.add(files, (result) => (added = result));
  const scans = await currentScans(page);
  if (isSuperseded()) return;
  const lacksFiles = waiting.length > 0 || page.files.readBy(before).some(({ isSample }) => isSample);
  announceRefused(page, added);
  if (lacksFiles && options.into === undefined && replaceMissingFiles(page, added, scans, edit)) return;

  let { query } = page.workspace;
  const mended = options.into === undefined ? findMended(query, before, added) : [];
  for (const { scan, paths } of mended) query = includeFiles(query, before, scan, paths);
  const rest = withoutPaths(added, new Set(mended.flatMap(({ paths }) => paths)));
  const placement = placeFiles(query, { added: rest, known, scans, waiting, ...options });
  // Files that join an existing scan leave the selection alone, since the rows on show already include them.
  const largest = placement.changes.find(({ isNew }) => isNew);
  const select = largest ? [largest.id] : undefined;
  page.workspace.setQuery(placement.query, { files: edit, select });
  const joined = [
    ...placement.changes.filter(({ isNew }) => !isNew),
    ...mended.map(({ scan, paths }) => ({ id: scan, isNew: false, paths, sources: paths })),
    ...caughtByGlobs(placement.query, before, scans),
  ];
  announce(page, joined, edit);
}

function withoutPaths(added: AddedFiles, gone: Set<string>): AddedFiles {
  const groups = added.groups.map((group) => {
    const paths = group.paths.filter((path) => !gone.has(path));
    return paths.length === group.paths.length ? group : { ...group, paths, sources: paths };
  });
  return { ...added, groups };
}

/** The files that have joined a working scan with no edit, because its sources match them. */
function caughtByGlobs(query: Query, before: Analysis["scans"], after: Analysis["scans"]): Placement["changes"] {
  return scansOf(query).flatMap(({ id, step }) => {
    if (!before[id]?.files.length || !after[id]) return [];
    const old = new Set([...before[id].files.map(({ path }) => path), ...(step.options.excluded ?? [])]);
    const paths = after[id].files.map(({ path }) => path).filter((path) => !old.has(path));
    return paths.length > 0 ? { id, isNew: false, paths, sources: paths } : [];
  });
}

function announceRefused({ host }: PageState, { files }: AddedFiles): void {
  const refused = files.filter(({ refusal }) => refusal !== null);
  if (files.length === 0) host.toast("There is nothing to read in that: it is empty, or holds only hidden files.");
  if (refused.length > 0) {
    const paths = nameList(refused.map(({ path }) => path));
    host.toast(`${paths} cannot be read. The list of files says why.`, { tone: "error" });
  }
}

/** A file that is dropped again unchanged replaces nothing worth a word, and nor does the whole of a sample. */
function replacedPaths({ added, displaced }: FileEdit): string[] {
  const newer = new Map(added.map(({ path, blob }) => [path, blob]));
  const isSame = (a: Blob, b: Blob | undefined): boolean =>
    a instanceof File && b instanceof File && a.size === b.size && a.lastModified === b.lastModified;
  return displaced.flatMap(({ path, blob, isSample }) => (isSample || isSame(blob, newer.get(path)) ? [] : path));
}

/** Says what a drop did to the scans that were there, since that changes their figures. */
function announce({ workspace, host }: PageState, joined: Placement["changes"], edit: FileEdit): void {
  const { query, document } = workspace;
  const sentences: string[] = [];
  const replaced = replacedPaths(edit);
  if (replaced.length > 0) {
    sentences.push(
      `Replaced ${nameList(replaced)} with the new ${replaced.length > 1 ? "files" : "file"} of the same name.`,
    );
  }
  if (joined.length > 0) {
    const scan = scansOf(query).find(({ id }) => id === joined[0].id);
    const first = scan?.step.sources.find((source) => !joined[0].sources.includes(source));
    const where =
      first !== undefined && joined.every(({ id }) => id === scan?.id) ? `the scan of ${first}` : "the query";
    sentences.push(`Added ${nameList([...new Set(joined.flatMap(({ paths }) => paths))])} to ${where}.`);
  }
  if (sentences.length === 0) return;
  const isLatest = (): boolean => workspace.document === document && workspace.getState().fileEdits.at(-1) === edit;
  host.toast(sentences.join(" "), { action: { label: "Undo", run: () => isLatest() && workspace.undo() } });
}
