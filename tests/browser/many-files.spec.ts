import { appendFileSync } from "node:fs";
import { csv, fileList } from "./support/grid";
import { codeAddress, dropFiles, expect, expectRows, results, test } from "./support/page";

const many = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`f${String(n).padStart(4, "0")}.csv`, csv("n", 12, (row) => row)]),
  );

test("a drop of thousands is counted as it opens, and a change on disk is named on coming back", async ({ page }) => {
  await page.goto(codeAddress('pl.scan_csv("f*.csv").select(pl.len())'));
  await page.evaluate(() => {
    window.counts = new Set();
    const note = () => counts.add(document.querySelector(".results-opening")?.textContent);
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await dropFiles(page, many(2000));
  await expect(results(page)).toContainText("24000", { timeout: 60_000 });
  await expectRows(page, ["24000"]);
  expect((await page.evaluate(() => [...counts])).join()).toMatch(/ [1-9][\d,]* of 2,000/);
  appendFileSync(test.info().outputPath("dropped", "f1999.csv"), "1\n");
  await page.evaluate('dispatchEvent(new Event("focus"))');
  await expect(page.getByText(/^f1999\.csv has been changed/)).toBeVisible();
});

test("cards stay where they were when a file is replaced, and the list counts the files that failed", async ({
  page,
}) => {
  await page.goto(
    codeAddress('import glob\npl.collect_all([pl.scan_csv(f).select("n") for f in glob.glob("f*.csv")])'),
  );
  await dropFiles(page, { ...many(3000), "f0001.csv": "n\n1\n2,3,4\n" });
  await expect(results(page)).toContainText("3,000 tables", { timeout: 60_000 });
  await expect(results(page)).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
  await expect(fileList(page).getByRole("button", { name: /^f\*\.csv/ })).toContainText("1 failed");
  await page.locator(".cards").evaluate((cards) => cards.scrollTo(0, cards.scrollHeight));
  const last = results(page).getByRole("article", { name: "f2999.csv" });
  await expect(last).toBeInViewport();
  const before = await last.boundingBox();
  await dropFiles(page, { "f2999.csv": "n\n777\n" });
  await expect(page.getByText("Replaced f2999.csv")).toBeVisible({ timeout: 60_000 });
  await expect(results(page)).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
  await expect(last).toContainText("777");
  expect(await last.boundingBox()).toEqual(before);
});
