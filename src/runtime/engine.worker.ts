import { expose } from "comlink";
import scanKernel from "virtual:scan-kernel";
import { openBlob } from "../csv/bytes/blob";
import { loadKernel } from "../csv/kernel/kernel";
import { Engine } from "./engine";
import { sweepSpool } from "./output/spool";
import type { WorkerHandle } from "./pool/pool";
import { DEFAULT_CACHE_BYTES } from "./settings";
import { PoolWorker } from "./worker/pool-worker";

// The coordinator and the pool's workers share this script, so that it is downloaded once.
const POOL_WORKER = "floe-pool";
const MAX_WORKERS = 16;
/** A sort needs about three times its input at its peak, and a tab is not safe far past 3 GB. */
const MEMORY_BYTES = 2 ** 30;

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
  loadKernel(scanKernel);
  expose(new PoolWorker(openBlob));
} else {
  // The page gives its count of cores in the worker's name.
  const workers = Math.min(MAX_WORKERS, Number(/\d+$/.exec(self.name)?.[0]) || 2);
  const engine = new Engine({
    spawn,
    workers,
    hasRealPaths: false,
    previews: true,
    cacheBytes: DEFAULT_CACHE_BYTES,
    memoryBytes: MEMORY_BYTES,
  });
  expose(engine);
  engine.warmUp();
  void sweepSpool();
}
