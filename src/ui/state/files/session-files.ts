import type { NodeId } from "../../../plan/query";
import type { AddedFiles, Analysis } from "../../../runtime/protocol";
import type { Notify } from "../../controls/toasts";
import type { Engine } from "../engine";
import type { FileEdit, Session, SessionFile } from "../session";
import type { Workspace } from "../workspace";

function lackedBy(session: Session, files: Iterable<SessionFile>): SessionFile[] {
  return [...files].filter((file) => session.files.get(file.path) !== file);
}

/** The file that one of the engine's paths came from: the file itself, or the archive that holds it. */
function fileOf({ files }: Session, path: string): SessionFile | undefined {
  let file = files.get(path);
  for (let end = path.indexOf("/"); !file && end >= 0; end = path.indexOf("/", end + 1)) {
    file = files.get(path.slice(0, end));
  }
  return file;
}

/**
 * Keeps the engine's files equal to those of the open session. Each session has its own, so that the orders.csv in a
 * link is never mistaken for the reader's.
 */
export class SessionFiles {
  /** The edits that were taken back. Any other that joins the history has been made already. */
  private readonly undone = new WeakSet<FileEdit>();

  constructor(
    private readonly engine: Engine,
    private readonly workspace: Workspace,
    private readonly toast: Notify,
  ) {
    workspace.subscribe(({ session: now, fileEdits }, { session: before, fileEdits: editsBefore }) => {
      if (now !== before) return this.swap(lackedBy(now, before.files.values()), lackedBy(before, now.files.values()));
      for (const edit of editsBefore.slice(fileEdits.length)) this.undo(edit);
      for (const edit of fileEdits.slice(editsBefore.length)) if (this.undone.delete(edit)) this.redo(edit);
    });
  }

  /** It can be undone once the edit that it gives has been committed to the workspace. */
  async add(
    files: SessionFile[],
    onAdded: (added: AddedFiles) => void = () => undefined,
    isRestoring = false,
  ): Promise<FileEdit> {
    const { session } = this.workspace;
    const before = new Map(session.files);
    for (const file of files) session.files.set(file.path, file);
    const areWanted = (): boolean => files.some((file) => this.workspace.session.files.get(file.path) === file);
    try {
      await this.engine.addFiles(files, onAdded, areWanted);
    } catch (error) {
      session.files = before;
      throw error;
    }
    const now = this.workspace.session;
    if (isRestoring && now === session) this.removeMembersAgain(files);
    // If they were undone meanwhile, or another query was opened, they leave the engine and any that they overwrote
    // go back in.
    const unwanted = lackedBy(now, files).filter(({ path }) => now !== session || !now.files.has(path));
    const overwritten = unwanted.flatMap(({ path }) => now.files.get(path) ?? []);
    this.swap(unwanted, overwritten);
    return { added: files, removed: [], displaced: files.flatMap(({ path }) => before.get(path) ?? []) };
  }

  /** One step of undo, together with the removal of `steps`. */
  remove(paths: string[], steps: NodeId[] = []): void {
    const { session, query } = this.workspace;
    const displaced = [...new Set(paths.flatMap((path) => fileOf(session, path) ?? []))];
    const files = { added: [], removed: paths, displaced };
    if (steps.length > 0) this.workspace.removeSteps(steps, files);
    else this.workspace.setQuery(query, { files });
    this.unload(paths);
  }

  /** The files that these scans read. */
  readBy(scans: Analysis["scans"], ids: Iterable<NodeId> = Object.keys(scans)): SessionFile[] {
    const { session } = this.workspace;
    const listed = [...ids].flatMap((id) => (scans[id] ? [...scans[id].files, ...scans[id].refused] : []));
    return [...new Set(listed.flatMap(({ path }) => fileOf(session, path) ?? []))];
  }

  private unload(paths: string[]): void {
    for (const path of paths) this.workspace.session.files.delete(path);
    if (paths.length > 0) this.engine.removeFiles(paths);
  }

  /** An archive comes back whole, so the members that the remaining edits removed from it must go again. */
  private removeMembersAgain(archives: SessionFile[]): void {
    const { session, fileEdits } = this.workspace.getState();
    const restored = new Set(archives);
    const gone = new Map<string, SessionFile>();
    for (const { added, removed, displaced } of fileEdits) {
      const again = new Set(added);
      for (const [path, archive] of gone) if (again.has(archive)) gone.delete(path);
      for (const path of removed) {
        const archive = fileOf(session, path);
        if (archive && archive.path !== path && restored.has(archive) && displaced.includes(archive))
          gone.set(path, archive);
      }
    }
    if (gone.size > 0) this.engine.removeFiles([...gone.keys()]);
  }

  private undo(edit: FileEdit): void {
    const restored = new Set(edit.displaced.map(({ path }) => path));
    this.undone.add(edit);
    this.unload(edit.added.map(({ path }) => path).filter((path) => !restored.has(path)));
    this.swap([], edit.displaced);
  }

  private redo({ added, removed }: FileEdit): void {
    this.unload(removed);
    this.swap([], added);
  }

  private swap(gone: SessionFile[], fresh: SessionFile[]): void {
    if (gone.length > 0) this.engine.removeFiles(gone.map(({ path }) => path));
    if (fresh.length === 0) return;
    this.add(fresh, undefined, true).catch((error: unknown) =>
      this.toast(`The files were not added. ${String(error)}`, { tone: "error" }),
    );
  }
}
