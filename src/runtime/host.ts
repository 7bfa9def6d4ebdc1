// What a host other than the browser needs in order to start workers and give them its files.
export { CHANGED_ON_DISK, openBlob } from "../csv/bytes/blob";
export type { Location, Pieces } from "../csv/bytes/source";
export { UnreadableFile } from "../csv/limits";
export { loadKernel } from "../csv/kernel/kernel";
export { PoolWorker } from "./worker/pool-worker";
