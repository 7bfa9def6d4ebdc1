import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

/** Fails on any error that the page throws or logs, a refusal by its security policy included. */
export const test = base.extend({
  page: async ({ page }, run) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await run(page);
    expect(errors).toEqual([]);
  },
});

export type Files = Record<string, string | Uint8Array>;

/** Drops files from disk on the page, as the operating system would. */
export async function dropFiles(page: Page, files: Files) {
  const paths = Object.entries(files).map(([name, content]) => {
    const path = test.info().outputPath("dropped", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  });
  await expect(page.getByLabel("Add files", { exact: true })).toBeAttached();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
  }
  await session.detach();
}

export function codeAddress(code: string) {
  return `./#code=${encodeURIComponent(code)}`;
}

export function results(page: Page) {
  return page.getByRole("region", { name: "Results" });
}

export function form(page: Page) {
  return page.getByRole("complementary", { name: "Step" });
}

/** The graph's nodes of one title, such as `Filter`. */
export function node(page: Page, title: string) {
  return page.locator(".react-flow__nodes").getByRole("group", { name: title, exact: true });
}

/** The text of the cells that a grid has drawn, row by row. */
export function cellsOf(grid: Locator) {
  return grid.evaluate((element) =>
    [...element.querySelectorAll("[role=row]")]
      .map((row) => [...row.querySelectorAll("[role=gridcell]")].map((cell) => cell.textContent))
      .filter((cells) => cells.length > 0),
  );
}

/** Waits for the final result to be these rows, each given as its cells joined by commas. */
export async function expectRows(page: Page, rows: string[]) {
  const shown = async () => (await cellsOf(results(page).getByRole("grid"))).map((cells) => cells.join());
  await expect.poll(shown).toEqual(rows);
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  expect(await shown()).toEqual(rows);
}

export async function expectColumns(page: Page, names: string[]) {
  await expect(results(page).locator(".grid-heading-name")).toHaveText(names);
}

/** Clicks the row of an open list whose text starts so. */
export async function pick(page: Page, start: string) {
  await page
    .getByRole("listbox")
    .getByRole("option", { name: new RegExp(`^(chosen )?${start.replace(/[^\w ]/g, "\\$&")}(?!\\w)`) })
    .first()
    .click();
}

export async function choose(within: Locator, label: string, start: string) {
  await within.getByRole("combobox", { name: label, exact: true }).click();
  await pick(within.page(), start);
}

export async function addStep(page: Page, title: string) {
  await page.getByRole("button", { name: "Add step", exact: true }).click();
  await pick(page, title);
  await expect(form(page).getByRole("heading", { name: title })).toBeVisible();
}

/** Runs axe on the page, or on the part of it that a selector names; with `rules`, only those. */
export async function expectAccessible(page: Page, selector = "html", rules?: string[]) {
  // Loading axe takes longer than running it, so a page that has it is given an empty script.
  const axeSource = (await page.evaluate(() => "axe" in window)) ? ";" : undefined;
  const { violations } = await new AxeBuilder({ page, axeSource })
    .include(selector)
    .setLegacyMode()
    .options({ resultTypes: ["violations"], ...(rules && { runOnly: rules }) })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

/** The themes differ only in their colours, so the dark one gets just the rules on those. */
export async function expectAccessibleInBothThemes(page: Page, selector = "html") {
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  await expectAccessible(page, selector, ["color-contrast", "link-in-text-block"]);
  await page.emulateMedia({ colorScheme: "light" });
  await expectAccessible(page, selector);
}
