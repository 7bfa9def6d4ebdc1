import type { SniffRequest } from "../../formats/csv/sniff/profile";
import { MAX_FILES } from "../../io/limits";
import { type ByteSource, type Location, storedSize } from "../../io/source";
import { QueryError } from "../../plan/problem";
import type { Pool } from "../pool/pool";
import type { FileInfo } from "../protocol";
import { BudgetCache } from "../worker/cache";
import { SMALL_FILE_BYTES, type TaskFile } from "../worker/tasks";
import { comparePaths } from "./glob";
import { isHidden, isNamedZip, matchSource } from "./sources";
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
const CHECKED_AT_ONCE = 32;
const DETECT_ALL: SniffRequest = { choices: {} };

/** Workers cache by file id, so no two libraries may use the same one. */
let lastFileId = 0;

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

  constructor(pool: Pool, hasRealPaths: boolean) {
    this.pool = pool;
    this.hasRealPaths = hasRealPaths;
  }

  get all(): StoredFile[] {
    return [...this.files.values()];
  }

  /** `staged` are more files of the same drop, which are being opened already. */
  async add(incoming: IncomingFile[], staged: Promise<StoredFile[]>[] = []): Promise<StoredFile[]> {
    this.checkRoom(incoming.map(({ path }) => path));
    return this.admit((await Promise.all([...staged, this.open(incoming)])).flat());
  }

  /** Sniffs files, and the members of those that are zips, without adding them. */
  async open(incoming: IncomingFile[]): Promise<StoredFile[]> {
    const visible = incoming.filter(({ path }) => this.isVisible(path));
    return (await Promise.all(visible.map((file) => this.unpack(file)))).flat();
  }

  /** Adds opened files, in place of any under the same paths. */
  private admit(opened: StoredFile[]): StoredFile[] {
    this.checkRoom(opened.map(({ path }) => path));
    this.remove(opened.map(({ path, archive }) => archive ?? path));
    for (const file of opened) this.files.set(file.path, file);
    return opened.toSorted((a, b) => comparePaths(a.path, b.path));
  }

  /** A library of these files too, in which each is sniffed only once a scan reads it. This one stays as it is. */
  async with(incoming: IncomingFile[]): Promise<Library> {
    const listing = incoming.map(async (dropped) => {
      const file = this.storeWhole(dropped);
      return (isNamedZip(file) ? await this.membersOf(file) : null) ?? [file];
    });
    const files = (await Promise.all(listing)).flat();
    const wider = new Library(this.pool, this.hasRealPaths);
    wider.admit(this.all);
    wider.admit(files);
    return wider;
  }

  checkRoom(paths: string[]): void {
    const count = new Set([...this.files.keys(), ...paths.filter((path) => this.isVisible(path))]).size;
    if (count <= MAX_FILES) return;
    const message = `That makes ${count.toLocaleString("en")} files, and Floe reads up to ${MAX_FILES.toLocaleString("en")}. Add fewer.`;
    throw new QueryError({ kind: "file", message });
  }

  remove(paths: string[]): void {
    const gone = new Set(paths);
    for (const { path, archive } of this.all) if (gone.has(path) || gone.has(archive ?? path)) this.files.delete(path);
    this.version++;
  }

  /** A few at a time, so that a query's tasks never queue behind many. */
  async changed(): Promise<string[]> {
    const readable = this.all.filter(({ refusal }) => refusal === null);
    const locations = [...new Map(readable.map(({ path, archive, source }) => [archive ?? path, source.location]))];
    const paths: string[] = [];
    while (locations.length > 0) {
      const some = locations.splice(0, CHECKED_AT_ONCE);
      const outcome = await this.pool.attempt({
        weight: "light",
        call: ({ api }) => api.haveChanged(some.map(([, location]) => location)),
      });
      if (outcome.ok) paths.push(...some.flatMap(([path], index) => (outcome.value[index] ? path : [])));
    }
    return paths.sort(comparePaths);
  }

  match(source: string): StoredFile[] {
    return matchSource(source, this.files, this.hasRealPaths);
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
          return worker.bundled.sniff([{ id, path, source }, request, hints]);
        },
      })
      .then((outcome) => study.sniffed(outcome));
    await study.sniffing;
  }

  private isVisible(path: string): boolean {
    return this.hasRealPaths || !isHidden(path);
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

  private storeWhole({ path, blob }: IncomingFile): StoredFile {
    return this.store(path, { location: blob, member: null }, null, null);
  }

  /** Sniffs a file, or each member if it turns out to be a zip. */
  private async unpack(incoming: IncomingFile): Promise<StoredFile[]> {
    const file = this.storeWhole(incoming);
    await this.inspect(file);
    const members = file.refusal === null ? null : await this.membersOf(file);
    if (!members) return [file];
    await Promise.all(members.flatMap((member) => (member.refusal === null ? [this.inspect(member)] : [])));
    return members;
  }

  /** Null if it is not a zip. One that is broken or empty gives itself, refused. */
  private async membersOf({ id, path, source }: StoredFile): Promise<StoredFile[] | null> {
    const listing = await this.pool.attempt({
      weight: "light",
      call: ({ api }) => api.listArchive({ id, path, source }),
    });
    if (listing.ok && listing.value === null) return null;
    const entries = listing.ok ? (listing.value ?? []).filter(({ name }) => !isHidden(name)) : [];
    if (entries.length === 0) {
      return [this.store(path, source, path, listing.ok ? `${path} holds no files.` : listing.problem.message)];
    }
    return entries.map(({ name, member, refusal }) => {
      const memberPath = `${path}/${name}`;
      const own = { location: source.location, member: refusal ? null : member };
      return this.store(memberPath, own, path, refusal && `${memberPath} ${refusal}`);
    });
  }

  private async inspect(file: StoredFile): Promise<void> {
    const study = this.study(file);
    await this.sniff(study);
    if (study.known?.ok === false) file.refusal = study.known.problem.message;
  }
}
