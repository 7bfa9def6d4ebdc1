// Queries in the shapes of two public benchmarks, cold and warm, beside DuckDB-Wasm.
import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import { basename, join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import { type Answer, differenceOf, SAMPLE_ROWS, samplePlaces, WHOLE_ANSWER_ROWS } from "../answer";
import { type DataSet, folderOf } from "../data";
import { answerOf, drop, edit, finalRows, openFloe, SETTLE_MS, startEditing } from "../floe";
import { withFiles } from "../peers";
import { median, printHead, printRow } from "../report";
import queries from "./queries.json";

interface Query {
  dir: string;
  /** By its name in the SQL, each table's glob. */
  tables: Record<string, string>;
  code: string;
  sql: string;
}

export const PUBLIC_NAMES = Object.keys(queries);

/** How many times as fast as DuckDB-Wasm Floe aims to be. */
const TARGETS = [
  { name: "Cold", mean: 3, least: 2 },
  { name: "Warm", mean: 1.5, least: 0.8 },
];

function filesOf({ dir }: Query, glob: string): string[] {
  const folder = folderOf(dir as DataSet);
  const pattern = new RegExp(`^${glob.replace("*", ".*")}$`);
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

const allFiles = (query: Query) => Object.values(query.tables).flatMap((glob) => filesOf(query, glob));
const isOrdered = ({ sql }: Query) => /order by [^)]*$/.test(sql);

function headerOf(path: string): string[] {
  const [descriptor, start] = [openSync(path, "r"), Buffer.alloc(1024)];
  readSync(descriptor, start);
  closeSync(descriptor);
  return String(start).split("\n")[0].split(",");
}

/** Counts the values of the columns that the query names, which loads them and prepares nothing else. */
function loadingCode(query: Query): string {
  const counts = Object.values(query.tables).map((glob) => {
    const scan = query.code.match(/pl\.scan_csv\([^)]*\)/g).find((call) => call.includes(`"${glob}"`));
    const names = headerOf(filesOf(query, glob)[0]).filter(
      (name) => query.sql.startsWith("select *") || query.code.includes(`"${name}"`) || query.code.includes(`${name}=`),
    );
    return `${scan}.select(n=${names.map((name) => `pl.col("${name}").count()`).join(" + ")})`;
  });
  return `pl.concat([${counts.join(", ")}])`;
}

/** A large result is compared at a few places, so unless it has an order of its own it is sorted first. */
async function comparableAnswer(page: Page, query: Query, run): Promise<Answer> {
  const [{ rowCount, schema }] = run.tables;
  if (rowCount <= WHOLE_ANSWER_ROWS || isOrdered(query)) return answerOf(page, run);
  await edit(page, `${query.code}.sort(${JSON.stringify(schema.map(({ name }) => name))})`);
  return answerOf(page, (await finalRows(page)).run);
}

async function timeFloe(browser: Browser, address: string, query: Query, wantsAnswer: boolean) {
  const coldPage = await openFloe(browser, address, query.code);
  const cold = await drop(coldPage, allFiles(query)).finally(() => coldPage.context().close());
  const page = await openFloe(browser, address, loadingCode(query));
  try {
    await drop(page, allFiles(query));
    await startEditing(page);
    await page.waitForTimeout(SETTLE_MS);
    await edit(page, query.code);
    const warm = await finalRows(page);
    const [coldRows, warmRows] = [cold, warm].map(({ run }) => run.tables[0].rowCount);
    if (coldRows !== warmRows) throw new Error(`Floe gave ${coldRows} rows cold and ${warmRows} warm.`);
    const answer = wantsAnswer ? await comparableAnswer(page, query, warm.run) : null;
    return { seconds: [cold.seconds, warm.seconds], answer };
  } finally {
    await page.context().close();
  }
}

/** The result goes into a table, so that DuckDB does not pay for handing it to the page. */
async function timeDuckDb(browser: Browser, address: string, query: Query, wantsAnswer: boolean) {
  const sources = Object.entries(query.tables).map(([name, glob]) => {
    const files = filesOf(query, glob).map((path) => `'${basename(path)}'`);
    return { name, select: `select * from read_csv([${files.join()}])` };
  });
  const inNewPage = <Result>(work: (run) => Promise<Result>) =>
    withFiles(browser, address, allFiles(query), async (page) => {
      await page.evaluate("peers.startDuckDb(false)");
      return work((sql: string, registers = false) =>
        page.evaluate(`peers.time(${JSON.stringify(sql)}, ${registers})`),
      );
    });
  const named = sources.map(({ name, select }) => `${name} as (${select})`).join(", ");
  const cold = await inNewPage((run) => run(`create table result as with ${named} ${query.sql}`, true));
  return inNewPage(async (run) => {
    await run(sources.map(({ name, select }) => `create table ${name} as ${select}`).join("; "), true);
    const warm = await run(`create table result as ${query.sql}`);
    const seconds = [cold.seconds, warm.seconds];
    if (!wantsAnswer) return { seconds, answer: null };
    const [[rowCount]] = warm.rows;
    if (rowCount <= WHOLE_ANSWER_ROWS) return { seconds, answer: { rowCount, rows: (await run("from result")).rows } };
    if (!isOrdered(query)) await run("create or replace table result as from result order by all");
    const rows = [];
    for (const at of samplePlaces(rowCount))
      rows.push(...(await run(`from result limit ${SAMPLE_ROWS} offset ${at}`)).rows);
    return { seconds, answer: { rowCount, rows } };
  });
}

export async function measurePublic(
  browser: Browser,
  addresses: { floe: string; duckdb: string | null },
  names: string[],
  runs: number,
) {
  const columns = ["cold", "warm"].flatMap((state) => [`${state}: floe`, "duckdb", "times as fast"]);
  printHead(browser, `Seconds, median of ${runs}.`, ["query", ...columns]);
  const ratios: number[][] = TARGETS.map(() => []);
  for (const name of names) {
    const [ours, theirs] = [[], []];
    // The engines take turns, so that a slow spell of the machine falls on both.
    for (let run = 0; run < runs; run++) {
      const isChecked = run === 0 && addresses.duckdb !== null;
      ours.push(await timeFloe(browser, addresses.floe, queries[name], isChecked));
      if (addresses.duckdb) theirs.push(await timeDuckDb(browser, addresses.duckdb, queries[name], isChecked));
      const difference = isChecked && differenceOf(ours[0].answer, theirs[0].answer);
      if (difference) throw new Error(`${name}: Floe and DuckDB disagree: ${difference}`);
    }
    const cells = TARGETS.flatMap((_, state) => {
      const [floe, duckdb] = [ours, theirs].map((all) => median(all.map(({ seconds }) => seconds[state])));
      ratios[state].push(duckdb / floe);
      return [floe, duckdb, duckdb / floe].map((figure) => (figure ? figure.toFixed(2) : ""));
    });
    printRow([name, ...cells]);
  }
  if (!addresses.duckdb) return;
  console.log();
  TARGETS.forEach((target, state) => {
    const mean = Math.exp(ratios[state].reduce((sum, ratio) => sum + Math.log(ratio), 0) / names.length);
    const least = Math.min(...ratios[state]);
    const judged = (figure: number, aim: number) => `${figure.toFixed(2)} (${aim} ${figure >= aim ? "met" : "missed"})`;
    console.log(`${target.name}: geometric mean ${judged(mean, target.mean)}, least ${judged(least, target.least)}.`);
  });
}
