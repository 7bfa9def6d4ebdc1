import { DEFAULT_FORMAT, DROP_OPTIONS, type FormatName, type ScanOptions } from "../../formats/options";
import { FORMATS, type Inspected, type InspectRequest } from "../../formats/registry";
import type { Stamp } from "../../io/digest";
import { MAX_FILES } from "../../io/limits";
import { type ByteSource, type Location, storedSize } from "../../io/source";
import type { Outcome } from "../../plan/binding";
import { QueryError } from "../../plan/problem";
import type { Query } from "../../plan/query";
import { LruCache } from "../lru-cache";
import type { Pool } from "../pool/pool";
import type { FileInfo } from "../protocol";
import { SMALL_FILE_BYTES, type TaskFile } from "../worker/tasks";
import { comparePaths } from "./glob";
import { MetadataEntry } from "./metadata-entry";
import { isHidden, isNamedZip, type Locations, matchSource, type SourceMatch } from "./sources";

export interface IncomingFile {
  path: string;
  blob: Location;
  /** Set if the host already knows that it cannot be read, as with a dangling link. */
  refusal?: string;
}

export interface StoredFile extends TaskFile {
  /** The path of the zip that it came in. */
  archive: string | null;
  refusal: string | null;
  /** As detected when it was added. */
  format: FormatName;
  /** What it was first inspected with, by format. */
  firstOptions: Record<FormatName, ScanOptions>;
  /** Null until it has been inspected. */
  stamp: Stamp | null;
  /** Of all its bytes, once another file has had the same stamp. */
  digest: number | null;
  /** By request. */
  metadata: LruCache<MetadataEntry>;
  /** By split, the worker that read it last and so has its columns. */
  readers: Map<number, number>;
}

/** The key in `readers` for the worker that inspected a small file, and so has its bytes. */
export const WHOLE_FILE = -1;

const MAX_METADATA_ENTRIES = 8;
const CHECKED_AT_ONCE = 32;

/** Workers cache by file id, so no two registries may use the same one. */
let lastFileId = 0;

export function infoOf({ path, source, format, refusal }: StoredFile): FileInfo {
  return { path, size: storedSize(source), format, refusal };
}

function profileOf(outcome: Outcome<Inspected>): Outcome<unknown> {
  return outcome.ok ? { ok: true, value: outcome.value.profile } : outcome;
}

/** The files that the engine has been given, and what has been learned of each. */
export class FileRegistry {
  /** Counts changes to the set of files. */
  version = 0;
  /** The query that new files are likely to be read by. */
  query: Query | null = null;
  private readonly files = new Map<string, StoredFile>();
  private readonly pool: Pool;
  private readonly locations: Locations;

  constructor(pool: Pool, locations: Locations) {
    this.pool = pool;
    this.locations = locations;
  }

  get hasRealPaths(): boolean {
    return this.locations !== null;
  }

  get all(): StoredFile[] {
    return [...this.files.values()];
  }

  /** `staged` are more files of the same drop, which are being opened already. */
  async add(incoming: IncomingFile[], staged: Promise<StoredFile[]>[] = []): Promise<StoredFile[]> {
    this.checkFileLimit(incoming.map(({ path }) => path));
    return this.admit((await Promise.all([...staged, this.open(incoming)])).flat());
  }

  /** Inspects files, and the members of those that are zips, without adding them. */
  async open(incoming: IncomingFile[]): Promise<StoredFile[]> {
    const files = incoming.filter(({ path }) => this.isVisible(path)).map((file) => this.storeWhole(file));
    this.setFirstOptions(files);
    return (await Promise.all(files.map((file) => this.unpack(file)))).flat();
  }

  /**
   * A file that a scan waits for is inspected under that scan's rules, or it would have to be inspected twice. The scan's
   * other options are not taken, since a wrong one must not get the file refused, or sorted into another table.
   */
  private setFirstOptions(files: StoredFile[]): void {
    const byPath = new Map(files.map((file) => [file.path, file]));
    for (const { step } of this.query?.nodes ?? []) {
      if (step.kind !== "scan") continue;
      const { format = DEFAULT_FORMAT, options } = step;
      const firstOptions = { ...DROP_OPTIONS, [format]: { ...DROP_OPTIONS[format], rules: options.rules } };
      for (const file of step.sources.flatMap((source) => matchSource(source, byPath, this.locations).files))
        file.firstOptions = firstOptions;
    }
  }

  /** Adds opened files, in place of any under the same paths. */
  private admit(opened: StoredFile[]): StoredFile[] {
    this.checkFileLimit(opened.map(({ path }) => path));
    this.remove(opened.map(({ path, archive }) => archive ?? path));
    for (const file of opened) this.files.set(file.path, file);
    return opened.toSorted((a, b) => comparePaths(a.path, b.path));
  }

  /** A copy of this registry that has these files too. They are not inspected until a scan reads them. */
  async with(incoming: IncomingFile[]): Promise<FileRegistry> {
    const listing = incoming.map(async (dropped) => {
      const file = this.storeWhole(dropped);
      return (isNamedZip(file) ? await this.membersOf(file) : null) ?? [file];
    });
    const files = (await Promise.all(listing)).flat();
    const wider = new FileRegistry(this.pool, this.locations);
    wider.admit(this.all);
    wider.admit(files);
    return wider;
  }

  checkFileLimit(paths: string[]): void {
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

  /** The files that have changed on disk. They are checked a few at a time, so that a query's tasks need not wait. */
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
    return this.find(source).files;
  }

  /** As in Polars, a folder does not stand for its empty files, such as the `_SUCCESS` that Spark writes. */
  find(source: string): SourceMatch<StoredFile> & { passedOver: string[] } {
    const { files, ...resolved } = matchSource(source, this.files, this.locations);
    const isKept = (file: StoredFile): boolean =>
      !resolved.isFolder || file.refusal !== null || (file.source.member ?? file.source.location).size > 0;
    const empty = files.flatMap((file) => (isKept(file) ? [] : file.path));
    const passedOver = [...(this.locations?.get(source)?.passedOver ?? []), ...empty];
    return { ...resolved, files: files.filter(isKept), passedOver };
  }

  get(path: string): StoredFile | undefined {
    return this.files.get(path);
  }

  metadataOf(file: StoredFile, format: FormatName, options: ScanOptions): MetadataEntry {
    const request = { format, request: FORMATS[format].requestFor(file.path, options) };
    return file.metadata.obtain(JSON.stringify(request), () => new MetadataEntry(file, request));
  }

  /** Not cancelled with a run, since the next run would need the same. */
  async inspect(file: StoredFile, entry: MetadataEntry): Promise<void> {
    if (entry.current) return;
    const { path, source, refusal } = file;
    // No option helps with an archive, or a member of one, that could not be opened.
    if (refusal !== null && file.archive !== null && !source.member)
      return entry.settle({ ok: false, problem: { kind: "file", message: refusal, path } });
    await (entry.pending ??= this.inspectInPool(file, entry.request).then((outcome) =>
      entry.settle(profileOf(outcome)),
    ));
  }

  private async inspectInPool(file: StoredFile, request: InspectRequest | null): Promise<Outcome<Inspected>> {
    const { id, path, source, readers } = file;
    const outcome = await this.pool.attempt({
      weight: "light",
      prefers: readers.get(WHOLE_FILE),
      call: (worker) => {
        if (storedSize(source) <= SMALL_FILE_BYTES) readers.set(WHOLE_FILE, worker.lane);
        return worker.bundled.inspect([{ id, path, source }, request, file.firstOptions]);
      },
    });
    if (outcome.ok) file.stamp = outcome.value.stamp;
    return outcome;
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
      format: DEFAULT_FORMAT,
      firstOptions: DROP_OPTIONS,
      stamp: null,
      digest: null,
      metadata: new LruCache(MAX_METADATA_ENTRIES),
      readers: new Map(),
    };
  }

  private storeWhole({ path, blob, refusal }: IncomingFile): StoredFile {
    // Like a broken zip, a refused file is its own archive, and so is never opened.
    return this.store(path, { location: blob, member: null }, refusal ? path : null, refusal ?? null);
  }

  /** Inspects a file, or each member if it turns out to be a zip. */
  private async unpack(file: StoredFile): Promise<StoredFile[]> {
    if (file.refusal !== null) return [file];
    await this.detect(file);
    const members = file.refusal === null ? null : await this.membersOf(file);
    if (!members) return [file];
    this.setFirstOptions(members);
    await Promise.all(members.flatMap((member) => (member.refusal === null ? [this.detect(member)] : [])));
    return members;
  }

  /** The members of a zip, or null if it is not one. A broken or empty zip is returned itself, with a refusal. */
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

  /** Finds the file's format, and its metadata under its first options. */
  private async detect(file: StoredFile): Promise<void> {
    const outcome = await this.inspectInPool(file, null);
    if (outcome.ok) file.format = outcome.value.format;
    else file.refusal = outcome.problem.message;
    this.metadataOf(file, file.format, file.firstOptions[file.format]).settle(profileOf(outcome));
  }
}
