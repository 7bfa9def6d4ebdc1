import { cpus, totalmem } from "node:os";
import type { Browser } from "@playwright/test";

export function median(numbers: number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export function printRow(cells: string[]) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHead(browser: Browser, method: string, columns: string[]) {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Chromium ${browser.version()}. ${method}\n`,
  );
  printRow(columns);
  printRow(columns.map(() => "---"));
}
