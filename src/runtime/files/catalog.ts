import { DEFAULT_FORMAT } from "../../formats/options";
import { FORMATS } from "../../formats/registry";
import { NO_FINDINGS, type SetFindings } from "../../formats/schema/file-set";
import type { ScanStep } from "../../plan/step";
import { LruCache } from "../lru-cache";
import { isSameData } from "../same-data";
import { keptApartFrom } from "./grouping";
import type { MetadataEntry } from "./metadata-entry";
import type { FileRegistry, StoredFile } from "./registry";
import { type ResolvedScan, resolveScan } from "./scan";
import type { SetFacts } from "./scan-report";
import { differInExtension } from "./sources";

const MAX_REMEMBERED = 32;

interface Listing extends Omit<SetFacts, "noticeFinder"> {
  /** A file stands here once for each source that names it. */
  files: { file: StoredFile; entry: MetadataEntry }[];
  /** What was known of the files when they were compared. */
  comparedState: string | null;
  resolved: { version: string; scan: ResolvedScan } | null;
}

/** Turns scan steps into tables, and remembers them so that editing another step costs nothing here. */
export class Catalog {
  private readonly registry: FileRegistry;
  private readonly hasNotices: boolean;
  private listings = new LruCache<Listing>(MAX_REMEMBERED);
  private readonly listingsByScan = new WeakMap<ResolvedScan, Listing>();
  /** A query keeps the listings of all its scans, or one with more than are remembered would start over for ever. */
  private listingsByStep = new WeakMap<ScanStep, Listing>();
  private registryVersion = -1;

  constructor(registry: FileRegistry, { hasNotices }: { hasNotices: boolean }) {
    this.hasNotices = hasNotices;
    this.registry = registry;
  }

  /** The same object for as long as nothing new is learned of the scan's files. */
  async resolve(step: ScanStep): Promise<ResolvedScan> {
    const listing = this.listingOf(step);
    const wantsNotices = this.hasNotices && listing.files.length > 0;
    const noticeFinder = wantsNotices ? await FORMATS[step.format ?? DEFAULT_FORMAT].loadNotices() : null;
    const uninspected = (): Listing["files"] => listing.files.filter(({ entry }) => entry.current === null);
    for (let waiting = uninspected(); waiting.length > 0; waiting = uninspected()) {
      await Promise.all(waiting.map(({ file, entry }) => this.registry.inspect(file, entry)));
    }
    const version = listing.files.map(({ entry }) => entry.version).join();
    if (listing.resolved?.version !== version) {
      const files = listing.files.flatMap(({ file, entry: { current } }) =>
        current ? { file, outcome: current } : [],
      );
      listing.resolved = {
        version,
        scan: resolveScan(step, files, { ...listing, noticeFinder }),
      };
      this.listingsByScan.set(listing.resolved.scan, listing);
    }
    return listing.resolved.scan;
  }

  /**
   * Has `compare` look at the scan's files as a set, unless it has done so for what is known of them now. Says whether
   * the scan should be resolved again, which it should too if `compare` gives up.
   */
  async compare(scan: ResolvedScan, compare: () => Promise<SetFindings | null>): Promise<boolean> {
    const listing = this.listingsByScan.get(scan);
    if (!listing || scan.files.length < 2) return false;
    const sketched = scan.files.filter(({ inspected }) => inspected.sketch).length;
    const counted = scan.files.filter(({ metadata }) => metadata.rowCount !== null).length;
    const state = [sketched, counted, ...scan.configs.map(({ table }) => table.key)].join();
    if (listing.comparedState === state) return false;
    const findings = await compare();
    if (!findings) return true;
    listing.comparedState = state;
    if (isSameData(findings, listing.findings)) return false;
    listing.findings = findings;
    listing.resolved = null;
    return true;
  }

  private listingOf(step: ScanStep): Listing {
    if (this.registryVersion !== this.registry.version) {
      this.listings = new LruCache(MAX_REMEMBERED);
      this.listingsByStep = new WeakMap();
    }
    this.registryVersion = this.registry.version;
    const listing =
      this.listingsByStep.get(step) ?? this.listings.obtain(JSON.stringify(step), () => this.findFiles(step));
    this.listingsByStep.set(step, listing);
    return listing;
  }

  private findFiles({ sources, options, format = DEFAULT_FORMAT }: ScanStep): Listing {
    const found = sources.map((source) => this.registry.find(source));
    const matches = found.map(({ files }) => files);
    const excluded = new Set(options.excluded);
    const matched = matches.flat().filter(({ path }) => !excluded.has(path));
    const read = options.repeatedRows === "once" ? [...new Set(matched)] : matched;
    // What a folder's scan cannot open is told of anyway, and its name says nothing of its kind.
    const kinds = found.map(({ files, isFolder }) =>
      isFolder ? files.flatMap(({ path, archive }) => (excluded.has(path) || archive === path ? [] : path)) : [],
    );
    return {
      mixed: kinds.map(differInExtension).find((pair) => pair !== null) ?? null,
      sources: found.map(({ pattern, isFolder, followsLinks }) => ({ pattern, isFolder, followsLinks })),
      passedOver: found.flatMap(({ passedOver }) => passedOver),
      files: read.map((file) => ({ file, entry: this.registry.metadataOf(file, format, options) })),
      missing: sources.filter((_, i) => matches[i].length === 0),
      keptApart: keptApartFrom(read, this.registry).filter((path) => !options.unrelated?.includes(path)),
      findings: NO_FINDINGS,
      comparedState: null,
      resolved: null,
    };
  }
}
