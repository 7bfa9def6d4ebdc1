import { cell, clickMenu, csv, grid, header, openWith } from "./support/grid";
import { dropFiles, expect, expectColumns, expectRows, form, node, results, test } from "./support/page";

const SALES = { "sales.csv": "city,qty,price\nOslo,3,1.5\nRome,1,2.0\nOslo,5,\n,2,4.25\n" };

test("ten million rows show their progress, and scroll to the last and row by row", async ({ page }) => {
  await page.goto("./");
  const seen = await page.evaluateHandle(() => {
    const log = {
      shares: new Set<number>(),
      finalCounts: new Set<string | null>(),
      notes: new Set<string>(),
      animations: 0,
    };
    addEventListener("animationstart", () => log.animations++);
    new MutationObserver(() => {
      const bar = document.querySelector('[role=progressbar][aria-label="Reading big.csv"]');
      if (bar) log.shares.add(Number(bar.ariaValueNow));
      const region = document.querySelector("[aria-label=Results]");
      const rows = region?.querySelector("[role=grid]");
      if (rows && region?.ariaBusy === "false") log.finalCounts.add(rows.ariaRowCount);
      if (rows) log.notes.add(region?.querySelector("[role=status]")?.textContent ?? "");
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
    return log;
  });
  await dropFiles(page, { "big.csv": csv("n", 10_000_000, (row) => row) });
  await expect(results(page)).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
  await expect(results(page)).toContainText("10,000,000 rows × 1 column");
  expect(await seen.evaluate(({ shares }) => [...shares].some((share) => share > 0 && share < 100))).toBe(true);
  expect(await seen.evaluate(({ finalCounts }) => [...finalCounts])).toEqual(["10000001"]);
  expect(await seen.evaluate(({ notes }) => [...notes])).toContain("Partial · reading the rest");
  expect(await seen.evaluate(({ animations }) => animations)).toBe(0);

  await grid(page).evaluate((element) => element.scrollTo({ top: element.scrollHeight }));
  await expect(cell(page, 10_000_000, 1)).toHaveText("10000000");
  await expect(cell(page, 10_000_000, 1)).toBeInViewport({ ratio: 0.9 });
  expect(await grid(page).getByRole("row").count()).toBeLessThan(40);

  await results(page).getByRole("button", { name: "Go to row" }).click();
  await page.getByLabel("Row number").fill("5,000,001");
  await page.keyboard.press("Enter");
  const first = grid(page).getByRole("gridcell").first();
  await expect(first).toHaveText("5000001");
  await grid(page).hover();
  await page.mouse.wheel(0, 52);
  await expect(first).toHaveText("5000003");
  await page.keyboard.press("ArrowUp");
  await expect(first).toHaveText("5000000");
  await page.keyboard.press("Control+Home");
  await expect(first).toHaveText("1");
});

test("the last of 2,000 columns is reached, with a pinned one still in view", async ({ page }) => {
  const line = (start: string) => Array.from({ length: 2000 }, (_, index) => `${start}${index + 1}`).join();
  await openWith(page, { "wide.csv": csv(line("c"), 30, (row) => line(`r${row}c`)) });
  await expect(grid(page)).toHaveAttribute("aria-colcount", "2000");
  await header(page, "c2").click();
  await clickMenu(page, "Pin to the left");
  await grid(page).evaluate((element) => element.scrollTo({ left: element.scrollWidth }));
  await expect(cell(page, 1, 2000)).toHaveText("r1c2000");
  await expect(cell(page, 1, 2000)).toBeInViewport({ ratio: 0.9 });
  await expect(cell(page, 1, 1)).toHaveText("r1c2");
  await expect(cell(page, 1, 1)).toBeInViewport();
  expect(await grid(page).getByRole("columnheader").count()).toBeLessThan(20);

  await cell(page, 1, 2000).click();
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await expect(cell(page, 1, 2)).toHaveText("r1c1");
  await page.keyboard.press("Control+End");
  await expect(cell(page, 30, 2000)).toHaveText("r30c2000");
  await expect(cell(page, 30, 2000)).toBeInViewport({ ratio: 0.9 });
});

test("an edit cancels the run before it, and old rows never show as final", async ({ page }) => {
  await openWith(page, { "big.csv": csv("n,k", 2_000_000, (row) => `${(row * 7919) % 2_000_003},k${row % 3}`) });
  const finals = await page.evaluateHandle(() => {
    const log: string[] = [];
    const region = document.querySelector("[aria-label=Results]");
    new MutationObserver(() => {
      const steps = document.querySelectorAll(".react-flow__node").length;
      const state =
        region?.ariaBusy === "true" && region.querySelector(".results-pending")
          ? "busy"
          : `${steps} steps: ${region?.querySelector("[role=gridcell]")?.textContent}`;
      if (state !== log.at(-1)) log.push(state);
    }).observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
    // The sort is undone the moment that it is under way.
    new MutationObserver((_, observer) => {
      if (region?.ariaBusy !== "true") return;
      observer.disconnect();
      log.push(region.querySelector("[role=status]")?.textContent ?? "");
      setTimeout(() => window.dispatchEvent(new KeyboardEvent("keydown", { key: "z", ctrlKey: true })));
    }).observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
    return log;
  });
  await header(page, "n").click();
  await clickMenu(page, "Sort descending");
  await expect.poll(() => finals.evaluate((log) => log.length > 2 && log.at(-1))).toBe("1 steps: 7919");
  expect(new Set(await finals.jsonValue())).toEqual(new Set(["1 steps: 7919", "busy", "Out of date · updating"]));

  await page.getByRole("button", { name: "Redo" }).click();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  expect(await cell(page, 1, 1).textContent()).toBe("2000002");
  expect(await finals.jsonValue()).not.toContain("2 steps: 7919");
});

test("headers give types, nulls and a profile of the whole column", async ({ page }) => {
  const line = (row: number) => `${row},${row > 6000 ? "late" : `v${row % 4}`},${row % 10 === 0 ? "" : row / 4}`;
  await openWith(page, { "t.csv": csv("id,kind,x", 10_000, line) });
  await expect(results(page).getByRole("status")).toHaveText(/\d m?s · \d+ workers?/);
  await expect(header(page, "id")).toHaveText("id i64 1 10000");
  await expect(header(page, "kind")).toHaveText("kind str late 40% 5 distinct");
  await expect(header(page, "x")).toHaveText("x f64 1,000 null 0.25 2499.75");
  await header(page, "kind").click();
  await expect(page.getByRole("group", { name: "Profile" })).toContainText("late 4,000");
  await clickMenu(page, "Filter", "“v1”");
  await expect(grid(page)).toHaveAttribute("aria-rowcount", "1501");
  await expect(header(page, "id")).toHaveText("id i64 1 5997");
  await header(page, "id").click();
  await clickMenu(page, "Filter", "Within a range…");
  await form(page).locator("input[value='5997']").fill("9");
  await expectRows(page, ["1,v1,0.25", "5,v1,1.25", "9,v1,2.25"]);
});

test("header menus add steps", async ({ page }) => {
  await openWith(page, SALES);
  await header(page, "qty").click();
  await clickMenu(page, "Sort ascending");
  await expectRows(page, ["Rome,1,2.0", "null,2,4.25", "Oslo,3,1.5", "Oslo,5,null"]);
  await header(page, "price").click();
  await clickMenu(page, "Sort descending");
  await expectRows(page, ["null,2,4.25", "Rome,1,2.0", "Oslo,3,1.5", "Oslo,5,null"]);
  await expect(node(page, "Sort")).toHaveCount(1);

  await header(page, "price").click();
  await clickMenu(page, "Drop column");
  await expectColumns(page, ["city", "qty"]);
  await header(page, "qty").click();
  await clickMenu(page, "Change type", "Decimal number");
  await expectRows(page, ["null,2.0", "Rome,1.0", "Oslo,3.0", "Oslo,5.0"]);

  await header(page, "city").click();
  await clickMenu(page, "Rename…");
  await page.getByRole("dialog").getByLabel("New name").fill("qty");
  await expect(page.getByRole("dialog")).toContainText("Another column has that name");
  await page.getByRole("dialog").getByLabel("New name").fill("__proto__");
  await page.keyboard.press("Enter");
  await header(page, "__proto__").click();
  await clickMenu(page, "Group by", "Sum of qty");
  await expectRows(page, ["null,2.0", "Rome,1.0", "Oslo,8.0"]);
});

test("cell menus filter, by mouse and by keys, and removing a value keeps the nulls", async ({ page }) => {
  await openWith(page, SALES);
  await cell(page, 2, 1).click({ button: "right" });
  await clickMenu(page, "Remove rows with “Rome”");
  await expectRows(page, ["Oslo,3,1.5", "Oslo,5,null", "null,2,4.25"]);
  await expect(grid(page)).toBeFocused();
  for (const key of ["Control+Home", "ArrowRight", "Shift+F10"]) await page.keyboard.press(key);
  await page.getByRole("menuitem", { name: "Keep 3 or more" }).press("Enter");
  await expectRows(page, ["Oslo,3,1.5", "Oslo,5,null"]);
});

test("a range is copied for a spreadsheet, with formulas kept as text", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await openWith(page, { "t.csv": 'id,note,n\n1,=1+1,-5\n2,"a\nb",\n3,@x,7\n' });
  await cell(page, 1, 2).dragTo(cell(page, 2, 3));
  await page.keyboard.press("Control+c");
  await expect.poll(copied).toBe('\'=1+1\t-5\n"a\nb"\t');
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+c");
  await expect.poll(copied).toBe("id\tnote\tn\n1\t'=1+1\t-5\n2\t\"a\nb\"\t\n3\t'@x\t7");
});

test("null and empty text differ, a long value opens, and a column resizes", async ({ page }) => {
  const long = "word ".repeat(300).trim();
  await openWith(page, { "t.csv": `id,note\n1,\n2,""\n3,null\n4,${long}\n` });
  const lookOf = (row: number) =>
    cell(page, row, 2).evaluate((element) =>
      [element.textContent, getComputedStyle(element).fontStyle, getComputedStyle(element, "::before").content].join(),
    );
  expect(new Set([await lookOf(1), await lookOf(2), await lookOf(3)]).size).toBe(3);
  await cell(page, 4, 2).dblclick();
  await expect(page.getByRole("dialog", { name: "note" }).locator("pre")).toHaveText(long);
  await page.keyboard.press("Escape");

  const widthOf = () => cell(page, 1, 1).evaluate((element) => element.getBoundingClientRect().width);
  const before = await widthOf();
  const edge = await header(page, "id").evaluate((element) => element.getBoundingClientRect().toJSON());
  await page.mouse.move(edge.right - 3, edge.top + 10);
  await page.mouse.down();
  await page.mouse.move(edge.right + 77, edge.top + 10, { steps: 3 });
  await page.mouse.up();
  await expect.poll(widthOf).toBe(before + 80);
  await expect(page.getByRole("menu")).toHaveCount(0);
});
