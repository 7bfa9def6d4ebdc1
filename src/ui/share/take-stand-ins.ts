import type { AddedFiles, Analysis } from "../../runtime/protocol";
import { toast } from "../common/toasts";
import { nameList } from "../files/placement";
import { setQuery, undo } from "../state/actions";
import { filesReadBy } from "../state/held-files";
import { useWorkspace } from "../state/store";
import { findStandIns } from "./stand-ins";

/** Lets dropped files take the place of missing files or of samples, whatever their names. Says whether any did. */
export function takeStandIns({ groups, files }: AddedFiles, scans: Analysis["scans"]): boolean {
  const { document, slot } = useWorkspace.getState();
  const dropped = new Set(files.map(({ path }) => path));
  const lacking = Object.entries(slot.scans.recall(document.query)).filter(([id]) => {
    const read = filesReadBy(scans, [id]);
    const isUntouched = !read.some(({ path }) => dropped.has(path));
    return id in scans && isUntouched && (read.length === 0 || read.some(({ isSample }) => isSample));
  });
  if (lacking.length === 0) return false;
  const claimed = new Set(Object.values(scans).flatMap((scan) => scan.files.map(({ path }) => path)));
  const free = groups.filter(({ paths }) => !paths.some((path) => claimed.has(path)));
  const { query, swaps } = findStandIns(document.query, Object.fromEntries(lacking), free);
  if (swaps.length === 0) return false;
  setQuery(query);
  const said = new Set(swaps.map(({ from, to }) => `${nameList(to)} in place of ${nameList(from)}`));
  const action = { label: "Undo", run: () => useWorkspace.getState().document.query === query && undo() };
  toast(`Reading ${[...said].join(", and ")}.`, { action });
  return true;
}
