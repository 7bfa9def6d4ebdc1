import { expose } from "comlink";
import { loadKernels } from "../formats/kernels";
import { openBlob } from "../io/blob";
import { openPrivateSpillFile, sweepPrivateFiles } from "../io/private-files";
import { Engine } from "./engine";
import { coordinatorSetup, PAGE_POOL_WORKER, POOL_WORKER } from "./pool/web-workers";
import { DEFAULT_CACHE_BYTES } from "./settings";
import { PoolWorker } from "./worker/pool-worker";

// The coordinator and the pool's workers share this script, so that it is downloaded once.

const MAX_WORKERS = 16;
/** A sort needs about three times its input at its peak, and a tab is not safe far past 3 GB. */
const MEMORY_BYTES = 2 ** 30;

/** A small device spills sooner, if its browser says how many gigabytes it has. */
function memoryBudget(): number {
  const gigabytes = "deviceMemory" in navigator ? Number(navigator.deviceMemory) : Infinity;
  return Math.min(MEMORY_BYTES, (gigabytes * 2 ** 30) / 4);
}

function serve(endpoint?: MessagePort): void {
  loadKernels();
  expose(new PoolWorker(openBlob), endpoint);
}

if (self.name === POOL_WORKER) {
  serve();
} else if (self.name === PAGE_POOL_WORKER) {
  self.addEventListener("message", ({ ports }) => serve(ports[0]), { once: true });
} else {
  const { cores, spawn } = coordinatorSetup();
  const engine = new Engine({
    spawn,
    workers: Math.min(MAX_WORKERS, cores),
    previews: true,
    cacheBytes: DEFAULT_CACHE_BYTES,
    memoryBytes: memoryBudget(),
    limitBytes: MEMORY_BYTES,
    spill: openPrivateSpillFile,
  });
  expose(engine);
  // It rejects when the first files cut it short.
  engine.warmUp().catch(() => undefined);
  void sweepPrivateFiles();
}
