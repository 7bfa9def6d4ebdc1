import { type ByteSource, type Location, storedSize } from "../../csv/bytes/source";
import { MAX_FILES } from "../../csv/limits";
import type { SniffRequest } from "../../csv/sniff/profile";
import { QueryError } from "../../plan/problem";
import type { Pool } from "../pool/pool";
import type { FileInfo } from "../protocol";
import { BudgetCache } from "../worker/cache";
import { SMALL_FILE_BYTES, type TaskFile } from "../worker/tasks";
import { comparePaths, pathMatcher } from "./glob";
import { Study } from "./study";

export interface IncomingFile {
  path: string;
  blob: Location;
}

export interface StoredFile extends TaskFile {
  /** The path of the zip that it came in. */
  archive: string | null;
  refusal: string | null;
  studies: BudgetCache<Study>;
  /** By range, the worker that read it last and so has its columns. */
  readers: Map<number, number>;
}

/** The key in `readers` for the worker that sniffed a small file, and so has its bytes. */
export const WHOLE_FILE = -1;

const MAX_STUDIES = 8;
const DETECT_ALL: SniffRequest = { choices: {} };

/** Workers cache by file id, so no two libraries may use the same one. */
let lastFileId = 0;

function isHidden(path: string): boolean {
  return path.split("/").some((part) => /^(\.[^.]|~\$|__MACOSX$|(thumbs\.db|desktop\.ini)$)/i.test(part));
}

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function infoOf({ path, source, refusal }: StoredFile): FileInfo {
  return { path, size: storedSize(source), refusal };
}

/** The files that the engine has been given, and what has been learned of each. */
export class Library {
  /** Counts changes to the set of files. */
  version = 0;
  private readonly files = new Map<string, StoredFile>();
  private readonly pool: Pool;
  private readonly hasRealPaths: boolean;

  /** Without real paths, as in a browser, a source that matches nothing may match by file name alone. */
  constructor(pool: Pool, hasRealPaths: boolean) {
    this.pool = pool;
    this.hasRealPaths = hasRealPaths;
  }

  get all(): StoredFile[] {
    return [...this.files.values()];
  }

  async add(incoming: IncomingFile[]): Promise<StoredFile[]> {
    const visible = incoming.filter(({ path }) => this.hasRealPaths || !isHidden(path));
    this.checkCount(visible.map(({ path }) => path));
    const added = (await Promise.all(visible.map((file) => this.unpack(file)))).flat();
    this.checkCount(added.map(({ path }) => path));
    this.remove(visible.map(({ path }) => path));
    for (const file of added) this.files.set(file.path, file);
    return added.sort((a, b) => comparePaths(a.path, b.path));
  }

  remove(paths: string[]): void {
    const gone = new Set(paths);
    for (const { path, archive } of this.all) if (gone.has(path) || gone.has(archive ?? path)) this.files.delete(path);
    this.version++;
  }

  /** The files that a scan's source names, in name order. Naming a zip names its members. */
  match(source: string): StoredFile[] {
    const exact = this.files.get(source);
    if (exact) return [exact];
    const matching = (pattern: string): StoredFile[] => {
      const matches = pathMatcher(pattern);
      const isMatch = (path: string | null): boolean => path !== null && (path === source || matches(path));
      return this.all.filter(({ path, archive }) => isMatch(path) || isMatch(archive));
    };
    let found = matching(source);
    if (found.length === 0 && !this.hasRealPaths) found = matching(`**/${source.replace(/^\.\//, "")}`);
    if (found.length === 0 && !this.hasRealPaths) found = matching(baseName(source));
    return found.sort((a, b) => comparePaths(a.path, b.path));
  }

  get(path: string): StoredFile | undefined {
    return this.files.get(path);
  }

  study(file: StoredFile, request: SniffRequest = DETECT_ALL): Study {
    return file.studies.obtain(JSON.stringify(request), () => new Study(file, request));
  }

  /** Not cancelled with a run, since the next run would need the same. */
  async sniff(study: Study): Promise<void> {
    const { file, request, hints } = study;
    if (study.known) return;
    const { id, path, source, refusal } = file;
    // No choice helps with an archive, or a member of one, that could not be opened.
    if (refusal !== null && file.archive !== null && !source.member) {
      return study.sniffed({ ok: false, problem: { kind: "file", message: refusal, path } });
    }
    study.sniffing ??= this.pool
      .attempt({
        weight: "light",
        prefers: file.readers.get(WHOLE_FILE),
        call: (worker) => {
          if (storedSize(source) <= SMALL_FILE_BYTES) file.readers.set(WHOLE_FILE, worker.lane);
          return worker.api.sniff({ id, path, source }, request, hints);
        },
      })
      .then((outcome) => study.sniffed(outcome));
    await study.sniffing;
  }

  private checkCount(paths: string[]): void {
    const count = new Set([...this.files.keys(), ...paths]).size;
    if (count <= MAX_FILES) return;
    const message = `That makes ${count.toLocaleString("en")} files, and Floe reads up to ${MAX_FILES.toLocaleString("en")}. Add fewer.`;
    throw new QueryError({ kind: "file", message });
  }

  private store(path: string, source: ByteSource, archive: string | null, refusal: string | null): StoredFile {
    return {
      id: ++lastFileId,
      path,
      source,
      archive,
      refusal,
      studies: new BudgetCache(MAX_STUDIES),
      readers: new Map(),
    };
  }

  /** Sniffs a file, or each member if it turns out to be a zip. */
  private async unpack({ path, blob }: IncomingFile): Promise<StoredFile[]> {
    const file = this.store(path, { location: blob, member: null }, null, null);
    await this.inspect(file);
    if (file.refusal === null) return [file];
    const listing = await this.pool.attempt({
      weight: "light",
      call: ({ api }) => api.listArchive({ id: file.id, path, source: file.source }),
    });
    if (listing.ok && listing.value === null) return [file];
    const entries = listing.ok ? (listing.value ?? []).filter(({ name }) => !isHidden(name)) : [];
    if (entries.length === 0) {
      return [this.store(path, file.source, path, listing.ok ? `${path} holds no files.` : listing.problem.message)];
    }
    const members = entries.map(({ name, member, refusal }) => {
      const memberPath = `${path}/${name}`;
      return this.store(
        memberPath,
        { location: blob, member: refusal ? null : member },
        path,
        refusal && `${memberPath} ${refusal}`,
      );
    });
    await Promise.all(members.map((member) => this.inspect(member)));
    return members;
  }

  private async inspect(file: StoredFile): Promise<void> {
    const study = this.study(file);
    await this.sniff(study);
    if (study.known?.ok === false) file.refusal = study.known.problem.message;
  }
}
