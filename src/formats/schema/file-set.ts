import type { FileMetadata } from "../format";
import type { Notice } from "../reading";
import { andOthers } from "../wording";

// Notices about which files a scan reads.

/** `inOrder` holds a file once for each source that names it. */
export function repeatNotices(inOrder: FileMetadata[]): Notice[] {
  const unmet = new Set(inOrder);
  const paths = [...new Set(inOrder.filter((file) => !unmet.delete(file)).map(({ path }) => path))];
  if (paths.length === 0) return [];
  const message = `${paths[0]} is matched more than once by the scan's names, so its rows are repeated.${andOthers(paths.length)}`;
  return [{ id: "repeatedFiles", level: "warning", message, paths, remedies: [] }];
}

export function refusalNotices(refused: { path: string; message: string }[]): Notice[] {
  if (refused.length === 0) return [];
  const paths = refused.map(({ path }) => path);
  const rest =
    paths.length > 1
      ? `, as are ${paths.slice(1, 4).join(", ")}${paths.length > 4 ? ` and ${paths.length - 4} more` : ""}`
      : "";
  return [
    { id: "refused", level: "warning", message: `${refused[0].message} It is left out${rest}.`, paths, remedies: [] },
  ];
}
