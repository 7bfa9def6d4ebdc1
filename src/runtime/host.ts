// What a host other than the browser needs in order to start workers and give them its files.
export { CHANGED_ON_DISK, openBlob } from "../io/blob";
export type { Location, Pieces } from "../io/source";
export { UnreadableFile } from "../io/limits";
export { loadKernel } from "../formats/csv/kernel/kernel";
export { PoolWorker } from "./worker/pool-worker";
