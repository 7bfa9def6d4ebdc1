import type { KnownScan, SavedDocument } from "../../document/saved";
import type { ViewState } from "./view";
import type { WorkspaceState } from "./workspace";
const MOST_PATHS = 1000;

/** The open query as a link, a file or storage carries it, without data or drafts. */
export function snapshotOf(
  { document, selection, session }: WorkspaceState,
  { tab, results }: ViewState,
): SavedDocument {
  const scans = Object.entries(session.scans.recall(document.query)).map(([id, known]): [string, KnownScan] => [
    id,
    known.paths.length > MOST_PATHS ? { ...known, paths: [] } : known,
  ]);
  const example = scans
    .flatMap(([, { paths }]) => paths.map((path) => session.files.get(path)?.example))
    .find((name) => name !== undefined);

  const { drafts: _drafts, ...finished } = document;
  return {
    ...finished,
    scans: Object.fromEntries(scans),
    view: { tab, results, node: selection.at(-1) ?? null },
    ...(example !== undefined && { example }),
  };
}
