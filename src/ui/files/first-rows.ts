import { create } from "zustand";
import { addNode } from "../../document/edits";
import type { Query } from "../../plan/query";
import { isSettled } from "../../runtime/client";
import type { DroppedFile, RunState } from "../../runtime/protocol";
import { loadResultsBody } from "../results/load";
import { engine } from "../state/engine";
import { targetOf, useWorkspace } from "../state/store";
import { useView } from "../state/view";
import { familyOf, newScan } from "./placement";

// A large drop takes a while to open. Meanwhile a few of its files give rows, without a change to the query.

/** Shown in place of the engine's run, until that has rows of its own or has ended. */
export const useFirstRows = create<RunState | null>(() => null);

/** A smaller drop has its final rows about as soon. */
const LARGE = { files: 16, bytes: 4 * 1024 * 1024 };

let asked: Promise<void> | null = null;

function forget(): void {
  asked = null;
  useFirstRows.setState(null, true);
}

/** Lets the first rows go if the engine's own run can take their place. */
export function giveWay(isDropping: boolean): void {
  if (asked === null) return;
  const state = engine.getState();
  if (state.run.tables.some(({ id }) => id !== 0) || (!isDropping && isSettled(state))) forget();
}

useWorkspace.subscribe((now, before) => {
  const isEdit = now.document.query !== before.document.query || targetOf(now) !== targetOf(before);
  const isPlacement = targetOf(before) === null && !engine.getState().adding;
  if (now.slot !== before.slot || (isEdit && !isPlacement)) forget();
});

// A chart asks the engine for its marks, which takes the files.
useView.subscribe(({ results }) => results === "chart" && forget());

/** A guess at the first file of the drop's largest table: that of the most bytes under names alike but for digits. */
function likelyFirst(files: DroppedFile[]): DroppedFile | undefined {
  const families = new Map<string, { first: DroppedFile; count: number }>();
  for (const file of files.filter(({ path }) => /\.(csv|tsv|txt|gz|zip)$/i.test(path))) {
    const name = familyOf(file.path);
    const { first = file, count = 0 } = families.get(name) ?? {};
    families.set(name, { first: file.path < first.path ? file : first, count: count + 1 });
  }
  // Asking a file for its size goes to the disk, so few are asked.
  const commonest = [...families.values()].sort((a, b) => b.count - a.count).slice(0, LARGE.files);
  return commonest.sort((a, b) => b.count * b.first.blob.size - a.count * a.first.blob.size).at(0)?.first;
}

function glimpseOf(files: DroppedFile[]): Promise<RunState | null> {
  const workspace = useWorkspace.getState();
  const target = targetOf(workspace);
  if (target !== null) return engine.glimpse(files, workspace.document.query, target);
  const first = likelyFirst(files);
  if (!first) return Promise.resolve(null);
  const empty: Query = { nodes: [], output: null };
  const { query, id } = addNode(empty, newScan([first.path]));
  return engine.glimpse([first], query, id).then((run) => run && { ...run, target: null });
}

/** Shows rows from a large drop, if the page has none. It ends once they have come, or it is clear that none will. */
export function showFirstRows(files: DroppedFile[]): Promise<void> {
  if (asked) return asked;
  const hasRoom = engine.getState().run.tables.length === 0 && useView.getState().results === "table";
  const isLarge = files.length > LARGE.files || files.reduce((sum, { blob }) => sum + blob.size, 0) > LARGE.bytes;
  if (!hasRoom || !isLarge) return Promise.resolve();
  const asking = Promise.all([glimpseOf(files), loadResultsBody()])
    // Whatever is wrong with the files is reported when they are added.
    .catch(() => [null])
    .then(([run]) => {
      if (asked !== asking) return;
      if (run) useFirstRows.setState(run, true);
      else asked = null;
    });
  return (asked = asking);
}
