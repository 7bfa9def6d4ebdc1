import type { NodeId } from "../../plan/query";
import type { AddedFiles, Analysis } from "../../runtime/protocol";
import { toast } from "../common/toasts";
import { engine } from "./engine";
import type { HeldFile, Slot } from "./slot";
import { useWorkspace } from "./store";

// Each query has its own files, so that a link's orders.csv never stands in for the reader's. The engine has those of
// the open query.

const currentSlot = (): Slot => useWorkspace.getState().slot;

function lackedBy(slot: Slot, files: Iterable<HeldFile>): HeldFile[] {
  return [...files].filter((file) => slot.files.get(file.path) !== file);
}

function swap(gone: HeldFile[], fresh: HeldFile[]): void {
  if (gone.length > 0) engine.removeFiles(gone.map(({ path }) => path));
  if (fresh.length === 0) return;
  holdFiles(fresh).catch((error: unknown) => toast(`The files were not added. ${String(error)}`, { tone: "error" }));
}

useWorkspace.subscribe(({ slot }, { slot: before }) => {
  if (slot !== before) swap(lackedBy(slot, before.files.values()), lackedBy(before, slot.files.values()));
});

/** Gives files to the open query. */
export async function holdFiles(files: HeldFile[], onAdded?: (added: AddedFiles) => void): Promise<void> {
  const slot = currentSlot();
  const before = new Map(slot.files);
  for (const file of files) slot.files.set(file.path, file);
  try {
    await engine.addFiles(
      files,
      (added) => onAdded?.(added),
      () => files.some((file) => currentSlot().files.get(file.path) === file),
    );
  } catch (error) {
    slot.files = before;
    throw error;
  }
  const now = currentSlot();
  if (now === slot) return;
  // Another query was opened while they were on their way.
  const strays = lackedBy(now, files);
  const displaced = strays.flatMap(({ path }) => now.files.get(path) ?? []);
  swap(strays, displaced);
}

export function forgetFiles(paths: string[]): void {
  for (const path of paths) currentSlot().files.delete(path);
  engine.removeFiles(paths);
}

/** The file that a path of the engine's came from: itself, or the archive that holds it. */
function heldFileOf({ files }: Slot, path: string): HeldFile | undefined {
  let file = files.get(path);
  for (let end = path.indexOf("/"); !file && end >= 0; end = path.indexOf("/", end + 1)) {
    file = files.get(path.slice(0, end));
  }
  return file;
}

/** The files that these scans read. */
export function filesReadBy(scans: Analysis["scans"], ids: Iterable<NodeId> = Object.keys(scans)): HeldFile[] {
  const slot = currentSlot();
  const listed = [...ids].flatMap((id) => (scans[id] ? [...scans[id].files, ...scans[id].refused] : []));
  return [...new Set(listed.flatMap(({ path }) => heldFileOf(slot, path) ?? []))];
}
