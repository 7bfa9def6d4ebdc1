import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { writeGroups, writeJoins } from "./public/db-benchmark";
import { writeOrders } from "./public/orders";

const ROOT = resolve(process.env.FLOE_BENCH_DATA ?? ".cache/bench");

function generate(folder: string, files: number, rows: number) {
  execFileSync(process.execPath, ["tests/bench/make-sales.mjs", folder, String(files), String(rows)]);
}

/** The sales data, with each row rewritten. */
function reshaped(rows: number, reshape: (row: string[], index: number) => string[], config: Papa.UnparseConfig = {}) {
  return (folder: string) => {
    generate(folder, 8, rows);
    for (const name of readdirSync(folder).filter((file) => file.startsWith("sales_"))) {
      const { data } = Papa.parse<string[]>(readFileSync(join(folder, name), "utf8"), { skipEmptyLines: true });
      writeFileSync(join(folder, name), `${Papa.unparse(data.map(reshape), { newline: "\n", ...config })}\n`);
    }
  };
}

/** The rows of other sets, one after another in one file. */
function joined(parts: () => string[]) {
  return (folder: string) => {
    parts().forEach((path, index) => {
      const bytes = readFileSync(path);
      appendFileSync(join(folder, "sales_all.csv"), index === 0 ? bytes : bytes.subarray(bytes.indexOf("\n") + 1));
    });
  };
}

/** The same rows as a shop would export them: prices with a currency sign, and a row of totals in each file. */
function withAmountsAndTotals(folder: string) {
  generate(folder, 8, 250_000);
  const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });
  for (const name of readdirSync(folder).filter((file) => file.startsWith("sales_"))) {
    const [header, ...rows] = Papa.parse<string[]>(readFileSync(join(folder, name), "utf8"), {
      skipEmptyLines: true,
    }).data;
    const sum = (column: number) => rows.reduce((total, row) => total + Number(row[column]), 0);
    const totals = ["Total", "", "", "", "", String(sum(5)), String(sum(6)), "", ""];
    const priced = [...rows, totals].map((row) => row.with(6, row[6] && dollars.format(Number(row[6]))));
    writeFileSync(join(folder, name), `${Papa.unparse([header, ...priced], { newline: "\n" })}\n`);
  }
}

const PROSE =
  "The parcel was left with a neighbour, who signed for it and later wrote to say that all was well. ".repeat(6);

const SETS = {
  sales: (folder: string) => generate(folder, 8, 500_000),
  "two-million": (folder: string) => generate(folder, 8, 250_000),
  amounts: withAmountsAndTotals,
  "one-file": joined(() => salesFiles("sales")),
  "1000-files": (folder: string) => generate(folder, 1000, 1000),
  "10000-files": (folder: string) => generate(folder, 10_000, 100),
  "ten-times": (folder: string) => generate(folder, 80, 500_000),
  "5-gb": joined(() => Array.from({ length: 21 }, () => salesFiles("sales")).flat()),
  wide: reshaped(30_000, (row, index) => [
    ...row,
    ...Array.from({ length: 191 }, (_, i) => (index ? String((index * (i + 7)) % 9973) : `m${i}`)),
  ]),
  quoted: reshaped(400_000, (row) => row, { quotes: (value) => value !== "" }),
  "long-text": reshaped(50_000, (row, index) => (index ? row.with(8, PROSE.slice(index % 90)) : row)),
  semicolons: reshaped(500_000, (row) => row.with(6, row[6].replace(".", ",")), { delimiter: ";" }),
  groups: writeGroups,
  joins: writeJoins,
  orders: writeOrders,
};

export type DataSet = keyof typeof SETS;

/** The set's folder, written on first use. */
export function folderOf(set: DataSet): string {
  const folder = join(ROOT, set);
  if (!existsSync(join(folder, ".complete"))) {
    console.error(`Writing the ${set} data.`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    SETS[set](folder);
    writeFileSync(join(folder, ".complete"), "");
  }
  return folder;
}

export function salesFiles(set: DataSet): string[] {
  const folder = folderOf(set);
  return readdirSync(folder)
    .filter((name) => name.startsWith("sales_"))
    .map((name) => join(folder, name));
}
