import * as duckdb from "@duckdb/duckdb-wasm";
import pthreadWorker from "@duckdb/duckdb-wasm/dist/duckdb-browser-coi.pthread.worker.js?url";
import threadedWorker from "@duckdb/duckdb-wasm/dist/duckdb-browser-coi.worker.js?url";
import plainWorker from "@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url";
import threadedModule from "@duckdb/duckdb-wasm/dist/duckdb-coi.wasm?url";
import plainModule from "@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url";

const absolute = (path) => new URL(path, location.href).href;
const pickedFiles = () => [...document.querySelector("input").files];

function cellOf(value, type) {
  if (value === null) return null;
  if (String(type).startsWith("Date")) return value / 86_400_000;
  return typeof value === "bigint" || typeof value === "object" ? Number(String(value)) : value;
}

function rowsOf(table) {
  return Array.from({ length: table.numRows }, (_, row) =>
    table.schema.fields.map(({ type }, column) => cellOf(table.getChildAt(column).get(row), type)),
  );
}

let database;
let connection;

window.peers = {
  /** At its best, DuckDB has a thread a core and the files' bytes already in its memory. */
  async startDuckDb(isAtBest) {
    database = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker(isAtBest ? threadedWorker : plainWorker));
    await database.instantiate(
      absolute(isAtBest ? threadedModule : plainModule),
      isAtBest ? absolute(pthreadWorker) : null,
    );
    await database.open(isAtBest ? { maximumThreads: navigator.hardwareConcurrency } : {});
    connection = await database.connect();
    await connection.query("select 1");
    if (!isAtBest) return;
    for (const file of pickedFiles())
      await database.registerFileBuffer(file.name, new Uint8Array(await file.arrayBuffer()));
  },

  async time(sql, registersFiles) {
    const start = performance.now();
    for (const file of registersFiles ? pickedFiles() : []) {
      await database.registerFileHandle(file.name, file, duckdb.DuckDBDataProtocol.BROWSER_FILEREADER, true);
    }
    const table = await connection.query(sql);
    return { seconds: (performance.now() - start) / 1000, rows: rowsOf(table) };
  },

  /** Reads every byte on a worker a core, and does nothing with them. */
  async timeFloor() {
    const workers = Array.from(
      { length: navigator.hardwareConcurrency },
      () => new Worker(new URL("./floor.js", import.meta.url)),
    );
    const ask = (worker, blob) =>
      new Promise((resolve) => {
        worker.onmessage = resolve;
        worker.postMessage(blob);
      });
    await Promise.all(workers.map((worker) => ask(worker, new Blob(["warm"]))));
    const files = pickedFiles();
    const share = Math.ceil(files[0].size / workers.length);
    const blobs = (
      files.length > 1 ? files : workers.map((_, i) => files[0].slice(i * share, (i + 1) * share))
    ).values();
    const start = performance.now();
    await Promise.all(
      workers.map(async (worker) => {
        for (const blob of blobs) await ask(worker, blob);
      }),
    );
    return { seconds: (performance.now() - start) / 1000 };
  },
};
