import { DEFAULT_FORMAT } from "../../formats/options";
import type { ScanStep } from "../../plan/step";
import { LruCache } from "../lru-cache";
import type { MetadataEntry } from "./metadata-entry";
import type { FileRegistry, StoredFile } from "./registry";
import { type ResolvedScan, resolveScan } from "./scan";

const MAX_REMEMBERED = 32;

interface Listing {
  /** A file stands here once for each source that names it. */
  files: { file: StoredFile; entry: MetadataEntry }[];
  missing: string[];
  resolved: { version: string; scan: ResolvedScan } | null;
}

/** Turns scan steps into tables, and remembers them so that editing another step costs nothing here. */
export class Catalog {
  private readonly registry: FileRegistry;
  private listings = new LruCache<Listing>(MAX_REMEMBERED);
  private registryVersion = -1;

  constructor(registry: FileRegistry) {
    this.registry = registry;
  }

  /** The same object for as long as nothing new is learned of the scan's files. */
  async resolve(step: ScanStep): Promise<ResolvedScan> {
    const listing = this.listingOf(step);
    const uninspected = (): Listing["files"] => listing.files.filter(({ entry }) => entry.current === null);
    for (let waiting = uninspected(); waiting.length > 0; waiting = uninspected()) {
      await Promise.all(waiting.map(({ file, entry }) => this.registry.inspect(file, entry)));
    }
    const version = listing.files.map(({ entry }) => entry.version).join();
    if (listing.resolved?.version !== version) {
      const files = listing.files.flatMap(({ file, entry: { current } }) =>
        current ? { file, outcome: current } : [],
      );
      listing.resolved = { version, scan: resolveScan(step, files, listing.missing) };
    }
    return listing.resolved.scan;
  }

  private listingOf(step: ScanStep): Listing {
    if (this.registryVersion !== this.registry.version) this.listings = new LruCache(MAX_REMEMBERED);
    this.registryVersion = this.registry.version;
    return this.listings.obtain(JSON.stringify(step), () => this.findFiles(step));
  }

  private findFiles({ sources, options, format = DEFAULT_FORMAT }: ScanStep): Listing {
    const matches = sources.map((source) => this.registry.match(source));
    const excluded = new Set(options.excluded);
    const files = matches
      .flat()
      .filter(({ path }) => !excluded.has(path))
      .map((file) => ({ file, entry: this.registry.metadataOf(file, format, options) }));
    return { files, missing: sources.filter((_, i) => matches[i].length === 0), resolved: null };
  }
}
