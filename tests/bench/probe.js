// Runs before the page's own scripts. It only watches: what the page shows, and what its engine tells it.
const probe = { startedAt: 0, firstRowsAt: 0, finalAt: 0, longestTask: 0, run: null, worker: null };
window.probe = probe;

probe.restart = () =>
  Object.assign(probe, { startedAt: performance.now(), firstRowsAt: 0, finalAt: 0, longestTask: 0, run: null });
for (const type of ["change", "drop"]) addEventListener(type, probe.restart, true);

let onEnd = () => {};
const hasFailed = () => probe.run?.state === "failed" && probe.run.problem.kind !== "missingFiles";

/** Waited for, not polled, so that the driver takes no time from the page. */
probe.ended = () => new Promise((resolve) => (probe.finalAt > 0 || hasFailed() ? resolve() : (onEnd = resolve)));

new MutationObserver(() => {
  if (hasFailed()) onEnd();
  if (!probe.startedAt || (probe.firstRowsAt && probe.run?.state !== "done")) return;
  const results = document.querySelector('[aria-label="Results"]');
  if (!results?.querySelector('[role="gridcell"]:not(:empty)')) return;
  probe.firstRowsAt ||= performance.now();
  const isLoading = results.getAttribute("aria-busy") === "true" || results.querySelector('[aria-busy="true"]');
  if (probe.run?.state !== "done" || isLoading) return;
  probe.finalAt ||= performance.now();
  onEnd();
}).observe(document, { subtree: true, childList: true, attributes: true, characterData: true });

new PerformanceObserver((list) => {
  for (const { duration, startTime } of list.getEntries()) {
    if (startTime >= probe.startedAt) probe.longestTask = Math.max(probe.longestTask, duration);
  }
}).observe({ type: "longtask" });

window.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    probe.worker = this;
  }
};

window.MessageChannel = class extends MessageChannel {
  constructor() {
    super();
    const tables = [];
    this.port1.addEventListener("message", ({ data }) => {
      const event = data?.argumentList?.[0]?.value;
      if (event?.kind === "tableBlock") tables.splice(event.at, event.items.length, ...event.items);
      if (event?.kind === "run") probe.run = { ...event.run, tables: tables.slice(0, event.run.tables) };
    });
  }
};

/** Asks the engine for rows as the grid does, in Comlink's own message format. */
probe.rows = (table, rowStart, rowEnd) =>
  new Promise((resolve) => {
    const id = `probe-${table}-${rowStart}`;
    probe.worker.addEventListener("message", ({ data }) => data.id === id && resolve(data.value));
    const range = { rowStart, rowEnd, columnStart: 0, columnEnd: 1000 };
    const argumentList = [table, range].map((value) => ({ type: "RAW", value }));
    probe.worker.postMessage({ id, type: "APPLY", path: ["window"], argumentList });
  });
