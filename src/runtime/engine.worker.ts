import { expose } from "comlink";
import { openBlob } from "../csv/bytes/blob";
import { Engine } from "./engine";
import type { WorkerHandle } from "./pool/pool";
import { DEFAULT_CACHE_BYTES } from "./settings";
import { PoolWorker } from "./worker/pool-worker";

// The coordinator and the pool's workers share this script, so that it is downloaded once.
const POOL_WORKER = "floe-pool";
const MAX_WORKERS = 16;

function spawn(): WorkerHandle {
  const worker = new Worker(self.location.href, { type: "module", name: POOL_WORKER });
  return {
    endpoint: worker,
    terminate: () => worker.terminate(),
    onDeath: (listener) =>
      worker.addEventListener("error", (event) => {
        // Left alone, the error would go on to the page as the coordinator's own.
        event.preventDefault();
        listener(event.message || "it did not start");
      }),
  };
}

if (self.name === POOL_WORKER) {
  expose(new PoolWorker(openBlob));
} else {
  const workers = Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 2);
  expose(new Engine({ spawn, workers, hasRealPaths: false, previews: true, cacheBytes: DEFAULT_CACHE_BYTES }));
}
