import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { loadKernels } from "../formats/kernels";
import { CHANGED_ON_DISK, openBlob } from "../io/blob";
import { UnreadableFile } from "../io/errors";
import { setInflater } from "../io/gunzip";
import type { Location, Pieces } from "../io/source";
import { setLegacyDecoder } from "../io/transcode";
import { PoolWorker } from "../runtime/worker/pool-worker";
import { endpointOf } from "./endpoint";
import { gunzipWhole } from "./gunzip";

const FIRST_PIECE_BYTES = 64 * 1024;
const PIECE_BYTES = 1024 * 1024;

function openDescriptor(path: string): number {
  try {
    return openSync(path, "r");
  } catch (error) {
    throw new UnreadableFile(
      `cannot be opened (${error instanceof Error ? error.message.split(",")[0] : String(error)}).`,
    );
  }
}

async function* openFile(location: Location, start: number, end: number): Pieces {
  if (location instanceof Blob) return yield* openBlob(location, start, end);
  const descriptor = location.descriptor ?? openDescriptor(location.diskPath);
  try {
    // An inspection usually stops after the first piece, so that one is small.
    let buffer = new Uint8Array(Math.min(end - start, FIRST_PIECE_BYTES));
    for (let position = start; position < end;) {
      const count = readSync(descriptor, buffer, 0, Math.min(buffer.length, end - position), position);
      if (count === 0) throw new UnreadableFile(CHANGED_ON_DISK);
      position += count;
      yield buffer.subarray(0, count);
      if (buffer.length === FIRST_PIECE_BYTES) buffer = new Uint8Array(Math.min(end - position, PIECE_BYTES));
    }
  } finally {
    if (location.descriptor === undefined) closeSync(descriptor);
  }
}

const load: (path: "./decoder.cjs") => { TextDecoder: typeof TextDecoder } = createRequire(import.meta.url);
setLegacyDecoder(() => load("./decoder.cjs").TextDecoder);
setInflater(gunzipWhole);
loadKernels();
if (parentPort) expose(new PoolWorker(openFile), endpointOf(parentPort));
