import type { WorkerHandle } from "./pool";

// How the pool's workers start in a browser. All run the coordinator's script, and a worker's name tells it its role.

export const POOL_WORKER = "floe-pool";
/** One that the page started. Its first message brings the port on which its calls will come. */
export const PAGE_POOL_WORKER = "floe-pool-of-page";

const START = "start a worker";

function watchErrors(worker: Worker, listener: (reason: string) => void): void {
  worker.addEventListener("error", (event) => {
    // Without this, the error would be reported as the parent's own.
    event.preventDefault();
    listener(event.message || "it did not start");
  });
}

function spawnNested(): WorkerHandle {
  const worker = new Worker(self.location.href, { type: "module", name: POOL_WORKER });
  return {
    endpoint: worker,
    terminate: () => worker.terminate(),
    onDeath: (listener) => watchErrors(worker, listener),
  };
}

function spawnThroughPage(): WorkerHandle {
  const calls = new MessageChannel();
  // A message from the page says why the worker died, and one to the page ends it.
  const life = new MessageChannel();
  self.postMessage(START, { transfer: [calls.port2, life.port2] });
  return {
    endpoint: calls.port1,
    terminate: () => {
      life.port1.postMessage(null);
      for (const { port1 } of [calls, life]) port1.close();
    },
    onDeath: (listener) => {
      life.port1.addEventListener("message", ({ data }: MessageEvent<string>) => listener(data));
      life.port1.start();
    },
  };
}

/**
 * In Firefox under WebDriver, `new Worker` inside a worker now and then never returns, so there the page starts them.
 * That is not the rule because Firefox copies what is transferred over a port, which makes a sort three times as slow.
 */
function mayNest(): boolean {
  return !(navigator.webdriver && navigator.userAgent.includes("Firefox/"));
}

/** Called by the page. */
export function startCoordinator(start: (name: string) => Worker): Worker {
  const coordinator = start(`floe-engine-${mayNest() ? "nesting" : "flat"}-${navigator.hardwareConcurrency}`);
  coordinator.addEventListener("message", ({ data, ports: [calls, life] }) => {
    if (data !== START) return;
    const worker = start(PAGE_POOL_WORKER);
    worker.postMessage(null, [calls]);
    watchErrors(worker, (reason) => life.postMessage(reason));
    life.addEventListener("message", () => {
      worker.terminate();
      life.close();
    });
    life.start();
  });
  return coordinator;
}

/** Called by the coordinator. The page has encoded these settings in the worker's name. */
export function coordinatorSetup(): { cores: number; spawn: () => WorkerHandle } {
  const [way, cores] = self.name.split("-").slice(-2);
  return { cores: Number(cores) || 2, spawn: way === "flat" ? spawnThroughPage : spawnNested };
}
