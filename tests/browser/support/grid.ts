import type { Page } from "@playwright/test";
import { dropFiles, expect, type Files, results } from "./page";

/** Opens the page, drops the files and waits for the final rows. */
export async function openWith(page: Page, files: Files) {
  await page.goto("./");
  await dropFiles(page, files);
  await expect(results(page)).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
}

export function grid(page: Page) {
  return results(page).getByRole("grid");
}

export function header(page: Page, name: string) {
  return grid(page)
    .getByRole("columnheader")
    .filter({ has: page.locator(".grid-heading-name").getByText(name, { exact: true }) });
}

/** Rows and columns count from 1, as the page shows them. */
export function cell(page: Page, row: number, column: number) {
  return grid(page).locator(`[aria-rowindex="${row + 1}"] [aria-colindex="${column}"]`);
}

/** Clicks an item of the open menu, through any submenus before it. */
export async function clickMenu(page: Page, ...names: string[]) {
  for (const name of names) await page.getByRole("menuitem", { name, exact: true }).click();
}

export function fileList(page: Page) {
  return page.getByRole("group", { name: "Files", exact: true });
}

export function csv(head: string, rows: number, line: (row: number) => string | number) {
  return `${head}\n${Array.from({ length: rows }, (_, index) => line(index + 1)).join("\n")}\n`;
}
