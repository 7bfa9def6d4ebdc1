import type { NodeId } from "../../../plan/query";
import type { AddedFiles, Analysis } from "../../../runtime/protocol";
import type { Notify } from "../../controls/toasts";
import type { Engine } from "../engine";
import type { Session, SessionFile } from "../session";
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
  constructor(
    private readonly engine: Engine,
    private readonly workspace: Workspace,
    private readonly toast: Notify,
  ) {
    workspace.subscribe(({ session: now }, { session: before }) => {
      if (now !== before) this.swap(lackedBy(now, before.files.values()), lackedBy(before, now.files.values()));
    });
  }

  async add(files: SessionFile[], onAdded: (added: AddedFiles) => void = () => undefined): Promise<void> {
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
    if (now === session) return;
    // Another query was opened meanwhile. These files leave the engine, and any that they overwrote go back in.
    const unwanted = lackedBy(now, files);
    const overwritten = unwanted.flatMap(({ path }) => now.files.get(path) ?? []);
    this.swap(unwanted, overwritten);
  }

  remove(paths: string[]): void {
    for (const path of paths) this.workspace.session.files.delete(path);
    this.engine.removeFiles(paths);
  }

  /** The files that these scans read. */
  readBy(scans: Analysis["scans"], ids: Iterable<NodeId> = Object.keys(scans)): SessionFile[] {
    const { session } = this.workspace;
    const listed = [...ids].flatMap((id) => (scans[id] ? [...scans[id].files, ...scans[id].refused] : []));
    return [...new Set(listed.flatMap(({ path }) => fileOf(session, path) ?? []))];
  }

  private swap(gone: SessionFile[], fresh: SessionFile[]): void {
    if (gone.length > 0) this.engine.removeFiles(gone.map(({ path }) => path));
    if (fresh.length === 0) return;
    this.add(fresh).catch((error: unknown) =>
      this.toast(`The files were not added. ${String(error)}`, { tone: "error" }),
    );
  }
}
