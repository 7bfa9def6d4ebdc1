import type { SpillFile, SpillStore } from "../../io/spill";
import type { Plan } from "../../plan/plan";
import { QueryError } from "../../plan/problem";
import type { Batch } from "../../table/batch";
import { pack, type Shape, unpack } from "../../table/packing";

/** A file takes no more batches past this size, so that the disk is given back as a step goes on. */
const FILE_BYTES = 256 * 2 ** 20;
/** Smaller buffers are joined before they are written, since a write costs more than copying them. */
const STAGED_BYTES = 2 ** 20;

function diskProblem({ origins }: Plan, error: unknown): QueryError {
  const reason = error instanceof Error ? error.message.replace(/\.$/, "") : String(error);
  const message =
    `This step is past the memory budget, and its rows could not be kept on disk (${reason}). ` +
    "Free some disk space, or filter rows or drop columns before it.";
  return new QueryError({ kind: "memory", message, node: origins[0] });
}

/** A scratch file. It is removed once neither its run nor a reader of a result wants any of it. */
class Volume {
  size = 0;
  /** How many of its batches the run has yet to read. */
  live = 0;
  private holders = 0;
  isRemoved = false;

  constructor(
    readonly file: SpillFile,
    private readonly all: Set<Volume>,
  ) {
    all.add(this);
  }

  release(batches: number): void {
    this.live -= batches;
    if (this.live === 0 && this.holders === 0) this.remove();
  }

  /** Keeps the file until the function that it gives is called. */
  hold(): () => void {
    this.holders++;
    return () => {
      this.holders--;
      this.release(0);
    };
  }

  remove(): void {
    this.isRemoved = true;
    if (this.all.delete(this)) this.file.remove();
  }
}

/** A batch on disk. */
export class SpilledBatch {
  constructor(
    readonly volume: Volume,
    private readonly at: number,
    private readonly bytes: number,
    private readonly shapes: Shape[],
    private readonly plan: Plan,
  ) {}

  read(): Batch {
    const buffer = new ArrayBuffer(this.bytes);
    try {
      if (this.volume.isRemoved) throw new Error("they have been removed");
      this.volume.file.read(new Uint8Array(buffer), this.at);
    } catch (error) {
      throw diskProblem(this.plan, error);
    }
    return unpack(this.shapes, buffer);
  }
}

/** The scratch files of one engine. */
export class SpillSpace {
  readonly volumes = new Set<Volume>();

  constructor(readonly store: SpillStore | undefined) {}

  close(): void {
    for (const volume of this.volumes) volume.remove();
  }
}

/** Writes the batches that one run has no room for. */
export class Spiller {
  private readonly volumes: Volume[] = [];
  private readonly shapes = new Map<string, Shape[]>();
  private opening: Promise<void> | null = null;
  private staging: Uint8Array | null = null;
  private isUnavailable = false;
  private hasEnded = false;

  constructor(private readonly space: SpillSpace) {}

  get canSpill(): boolean {
    return this.space.store !== undefined && !this.isUnavailable;
  }

  /** Null if the host gives no scratch files, as in some private windows. */
  async write(batch: Batch, plan: Plan): Promise<SpilledBatch | null> {
    for (;;) {
      if (this.hasEnded) throw new Error("The run has ended.");
      const volume = this.volumes.at(-1);
      try {
        if (volume && !volume.isRemoved && volume.size < FILE_BYTES) return this.append(volume, batch, plan);
        if (!this.canSpill) return null;
        await (this.opening ??= this.open().finally(() => (this.opening = null)));
      } catch (error) {
        if (this.volumes.length > 0) throw diskProblem(plan, error);
        this.isUnavailable = true;
      }
    }
  }

  /** Removes every file but those that a result holds. */
  end(): void {
    this.hasEnded = true;
    for (const volume of this.volumes) volume.release(volume.live);
  }

  /** Says that a batch will not be read again. */
  release({ volume }: SpilledBatch): void {
    if (!this.hasEnded) volume.release(1);
  }

  private async open(): Promise<void> {
    const file = await this.space.store?.();
    if (file && this.hasEnded) file.remove();
    else if (file) this.volumes.push(new Volume(file, this.space.volumes));
  }

  private append(volume: Volume, batch: Batch, plan: Plan): SpilledBatch {
    const { shapes, bytes: size, parts } = pack(batch);
    const key = JSON.stringify(shapes);
    const common = this.shapes.get(key) ?? shapes;
    this.shapes.set(key, common);
    const start = volume.size;
    if (size <= STAGED_BYTES) {
      const staging = (this.staging ??= new Uint8Array(STAGED_BYTES));
      for (const [bytes, at] of parts) staging.set(bytes, at);
      volume.file.write(staging.subarray(0, size), start);
    } else {
      // The last byte comes first, so that the file covers the padding too.
      volume.file.write(new Uint8Array(1), start + size - 1);
      for (const [bytes, at] of parts) volume.file.write(bytes, start + at);
    }
    volume.size += size;
    volume.live++;
    return new SpilledBatch(volume, start, size, common, plan);
  }
}
