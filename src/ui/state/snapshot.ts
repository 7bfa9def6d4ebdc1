import type { KnownScan, SavedDocument } from "../../document/saved";
import type { Workspace } from "./store";
import { useView } from "./view";

const MOST_PATHS = 1000;

/** The open query as a link, a file or storage carries it, without data. */
export function snapshotOf({ document, selection, slot }: Workspace): SavedDocument {
  const scans = Object.entries(slot.scans.recall(document.query)).map(([id, known]): [string, KnownScan] => [
    id,
    known.paths.length > MOST_PATHS ? { ...known, paths: [] } : known,
  ]);
  const example = scans
    .flatMap(([, { paths }]) => paths.map((path) => slot.files.get(path)?.example))
    .find((name) => name !== undefined);
  const { tab, results } = useView.getState();
  return {
    ...document,
    scans: Object.fromEntries(scans),
    view: { tab, results, node: selection.at(-1) ?? null },
    ...(example !== undefined && { example }),
  };
}
