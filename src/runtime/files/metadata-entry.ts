import type { FileMetadata } from "../../formats/format";
import { FORMATS, type InspectRequest } from "../../formats/registry";
import type { Sketch } from "../../formats/schema/sketch";
import type { Outcome } from "../../plan/binding";
import { digest } from "../../plan/fingerprint";
import type { TaskFile } from "../worker/tasks";

/** A file's metadata from one inspection, and what the runtime has learned by reading the file with it. */
export interface InspectedFile {
  metadata: FileMetadata;
  /** Counts the file's inspections. */
  generation: number;
  /** A digest of its layout. With the file's id, it says which rows a split has. */
  layoutKey: string;
  /** By a split's planned start, where its first row truly starts. */
  splitStarts: Map<number, number>;
  hasBeenRead: boolean;
  /** Set once it has been read along with other files. */
  sketch?: Sketch;
  /** Every value has been seen, so its types are final. */
  isFullyInferred: boolean;
}

/** The metadata of one file under one request. The file is inspected again whenever its format asks for that. */
export class MetadataEntry {
  /** The inspection that is under way, if one is. */
  pending: Promise<void> | null = null;
  private readonly file: TaskFile;
  private latestRequest: InspectRequest;
  private latest: Outcome<InspectedFile> | null = null;
  private generation = 0;

  constructor(file: TaskFile, request: InspectRequest) {
    this.file = file;
    this.latestRequest = request;
  }

  /** Null while the file needs an inspection. */
  get current(): Outcome<InspectedFile> | null {
    return this.latest?.ok && this.latest.value.metadata.nextRequest !== null ? null : this.latest;
  }

  /** What to ask for in the next inspection. */
  get request(): InspectRequest {
    const next = this.latest?.ok ? this.latest.value.metadata.nextRequest : null;
    return next === null ? this.latestRequest : { format: this.latestRequest.format, request: next };
  }

  /** Changes whenever anything new is known. */
  get version(): string {
    return `${this.generation}.${this.latest?.ok ? this.latest.value.metadata.version : 0}`;
  }

  settle(profile: Outcome<unknown>): void {
    const { format, request } = (this.latestRequest = this.request);
    const generation = ++this.generation;
    this.pending = null;
    if (!profile.ok) {
      this.latest = profile;
      return;
    }
    const metadata = FORMATS[format].metadataOf(this.file, request, profile.value);
    const layoutKey = digest(JSON.stringify(metadata.layout));
    const value = {
      metadata,
      generation,
      layoutKey,
      splitStarts: new Map(),
      hasBeenRead: false,
      isFullyInferred: false,
    };
    this.latest = { ok: true, value };
  }
}
