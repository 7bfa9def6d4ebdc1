// npm run bench -- [own | public | CASE...] [--runs N] [--peers duckdb,duckdb-best,polars,floor]
import { parseArgs } from "node:util";
import { chromium } from "@playwright/test";
import { chromiumLaunchOptions } from "../setup/chromium.mjs";
import { type Answer, differenceOf, type Timed } from "./answer";
import { type Case, CASES } from "./cases";
import { serveFloe, timeFloe } from "./floe";
import { hasPolars, servePeers, timeDuckDb, timeFloor, timePolars } from "./peers";
import { measurePublic, PUBLIC_NAMES } from "./public/measure";
import { median, printHead, printRow } from "./report";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    peers: { type: "string", default: "duckdb,duckdb-best,polars,floor" },
  },
});
const SUITES = { own: CASES.map(({ name }) => name), public: PUBLIC_NAMES };
const known = Object.values(SUITES).flat();
const chosen = positionals.length === 0 ? known : positionals.flatMap((name) => SUITES[name] ?? name);
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no case ${unknown}. Name own, public, or some of: ${known.join(", ")}.`);

const [floe, peerPage, browser] = await Promise.all([
  serveFloe(),
  servePeers(),
  chromium.launch(chromiumLaunchOptions()),
]);

const PEERS: Record<string, (test: Case) => Promise<Timed>> = {
  duckdb: (test) => timeDuckDb(browser, peerPage.address, test, false),
  "duckdb-best": (test) => timeDuckDb(browser, peerPage.address, test, true),
  polars: timePolars,
  floor: (test) => timeFloor(browser, peerPage.address, test),
};
const peers = values.peers.split(",").filter((name) => name in PEERS && (name !== "polars" || hasPolars()));

async function timePeer(name: string, test: Case, expected: Answer): Promise<number> {
  const { seconds, answer } = await PEERS[name](test);
  const difference = answer && differenceOf(expected, answer);
  if (difference) throw new Error(`${test.name}: Floe and ${name} disagree: ${difference}`);
  return seconds;
}

async function measure(test: Case): Promise<string[]> {
  const ours = [];
  const theirs = new Map<string, number[]>(peers.map((name) => [name, []]));
  // The engines take turns, so that a slow spell of the machine falls on all of them.
  for (let run = 0; run < Number(values.runs); run++) {
    ours.push(await timeFloe(browser, floe.address, test));
    for (const name of peers) {
      // DuckDB's threaded build cannot do every case. It is not tried again on one that it has failed.
      if (theirs.get(name).includes(NaN)) continue;
      const seconds = await timePeer(name, test, ours[run].answer).catch((error: Error) => {
        // Its wrong answers count as its own failures only where the plain build has checked Floe's.
        if (name !== "duckdb-best" || !peers.includes("duckdb")) throw error;
        console.error(`${test.name}: ${name} failed: ${error.message.split("\n")[0]}`);
        return NaN;
      });
      theirs.get(name).push(seconds);
    }
  }
  const seconds = median(ours.map((run) => run.seconds));
  const ratio = median(theirs.get("duckdb") ?? []) / seconds;
  const verdict = test.target && ratio ? `${test.target} ${ratio >= test.target ? "met" : "missed"}` : "";
  const times = [seconds, ...[...theirs.values()].map((all) => (all.includes(NaN) ? NaN : median(all)))].map((time) =>
    Number.isNaN(time) ? "fails" : time.toFixed(time < 0.3 ? 3 : 2),
  );
  const milliseconds = ["firstRowsMs", "longestTaskMs"].map((key) => median(ours.map((run) => run[key])).toFixed(0));
  return [test.name, ...times, ratio ? ratio.toFixed(2) : "", verdict, ...milliseconds];
}

try {
  const header = ["case", "floe", ...peers, "times as fast", "target", "first rows, ms", "longest task, ms"];
  const own = CASES.filter(({ name }) => chosen.includes(name));
  if (own.length > 0) printHead(browser, `Seconds, median of ${values.runs}.`, header);
  for (const test of own) printRow(await measure(test));
  const names = PUBLIC_NAMES.filter((name) => chosen.includes(name));
  if (own.length > 0 && names.length > 0) console.log();
  const addresses = { floe: floe.address, duckdb: peers.includes("duckdb") ? peerPage.address : null };
  if (names.length > 0) await measurePublic(browser, addresses, names, Number(values.runs));
} finally {
  floe.close();
  await Promise.all([peerPage.close(), browser.close()]);
}
