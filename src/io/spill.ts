/** A scratch file. Calls block, as only the coordinator makes them and its pause is what holds the workers back. */
export interface SpillFile {
  /** Throws if not all of it was written. */
  write(bytes: Uint8Array, at: number): void;
  read(into: Uint8Array, at: number): void;
  remove(): void;
}

/** Makes a scratch file. The host sees to it that none outlives a crash. */
export type SpillStore = () => Promise<SpillFile>;
