import type { AddedFiles, Analysis } from "../../../runtime/protocol";
import type { PageState } from "../page";
import type { FileEdit } from "../session";
import { nameList } from "./placement";
import { findReplacements } from "./replacements";

/** Lets dropped files take the place of missing files or of samples, whatever their names. Says whether any did. */
export function replaceMissingFiles(
  page: PageState,
  { groups, files }: AddedFiles,
  scans: Analysis["scans"],
  edit: FileEdit,
): boolean {
  const { document, session } = page.workspace;
  const dropped = new Set(files.map(({ path }) => path));
  const lacking = Object.entries(session.scans.recall(document.query)).filter(([id]) => {
    const read = page.files.readBy(scans, [id]);
    const isUntouched = !read.some(({ path }) => dropped.has(path));
    return id in scans && isUntouched && (read.length === 0 || read.some(({ isSample }) => isSample));
  });
  if (lacking.length === 0) return false;
  const claimed = new Set(Object.values(scans).flatMap((scan) => scan.files.map(({ path }) => path)));
  const free = groups.filter(({ paths }) => !paths.some((path) => claimed.has(path)));
  const { query, swaps } = findReplacements(document.query, Object.fromEntries(lacking), free);
  if (swaps.length === 0) return false;
  page.workspace.setQuery(query, { files: edit });
  const said = new Set(swaps.map(({ from, to }) => `${nameList(to)} in place of ${nameList(from)}`));
  const action = { label: "Undo", run: () => page.workspace.document.query === query && page.workspace.undo() };
  page.host.toast(`Reading ${[...said].join(", and ")}.`, { action });
  return true;
}
