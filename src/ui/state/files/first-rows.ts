import { createStore } from "zustand";
import { addNode } from "../../../document/edits";
import { isSettled } from "../../../runtime/client";
import type { DroppedFile, RunState } from "../../../runtime/protocol";
import type { Engine } from "../engine";
import type { View } from "../view";
import { targetOf, type Workspace } from "../workspace";
import type { DropQueue } from "./drop-queue";
import { familyOf, newScan } from "./placement";

/** A smaller drop has its final rows about as soon. */
const LARGE = { files: 16, bytes: 4 * 1024 * 1024 };

/** Guesses the first file of the drop's largest table. Files whose names differ only in digits count as one table. */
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

/** A large drop takes a while to open. Meanwhile a few of its files give rows, without a change to the query. */
export class FirstRows {
  /** Shown in place of the engine's run, until that has rows of its own or has ended. */
  readonly run = createStore<RunState | null>(() => null);
  private asked: Promise<void> | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly workspace: Workspace,
    private readonly view: View,
    drops: DropQueue,
    private readonly loadGrid: () => Promise<unknown>,
  ) {
    const giveWay = (): void => {
      if (this.asked === null) return;
      const state = engine.getState();
      if (state.run.tables.some(({ id }) => id !== 0) || (!drops.isPending() && isSettled(state))) this.forget();
    };
    for (const store of [engine, drops.count]) store.subscribe(giveWay);
    workspace.subscribe((now, before) => {
      const isEdit = now.document.query !== before.document.query || targetOf(now) !== targetOf(before);
      const isPlacement = targetOf(before) === null && !engine.getState().adding;
      if (now.session !== before.session || (isEdit && !isPlacement)) this.forget();
    });
    // A chart runs side queries, which need the files to be in the engine.
    view.subscribe(({ results }) => results === "chart" && this.forget());
  }

  /** Shows rows from a large drop, if the page has none. It ends once they have come, or it is clear that none will. */
  show(files: DroppedFile[]): Promise<void> {
    if (this.asked) return this.asked;
    const isEmpty = this.engine.getState().run.tables.length === 0 && this.view.getState().results === "table";
    const isLarge = files.length > LARGE.files || files.reduce((sum, { blob }) => sum + blob.size, 0) > LARGE.bytes;
    if (!isEmpty || !isLarge) return Promise.resolve();
    const asking = Promise.all([this.preview(files), this.loadGrid()])
      // Whatever is wrong with the files is reported when they are added.
      .catch(() => [null] as const)
      .then(([run]) => {
        if (this.asked !== asking) return;
        if (run) this.run.setState(run, true);
        else this.asked = null;
      });
    return (this.asked = asking);
  }

  private preview(files: DroppedFile[]): Promise<RunState | null> {
    const target = targetOf(this.workspace.getState());
    if (target !== null) return this.engine.glimpse(files, this.workspace.query, target);
    const first = likelyFirst(files);
    if (!first) return Promise.resolve(null);
    const { query, id } = addNode({ nodes: [], output: null }, newScan([first.path]));
    return this.engine.glimpse([first], query, id).then((run) => run && { ...run, target: null });
  }

  private forget(): void {
    this.asked = null;
    this.run.setState(null, true);
  }
}
