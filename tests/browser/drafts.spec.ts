import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { openOrders } from "./support/orders";
import { addStep, choose, expect, expectAccessibleInBothThemes, expectRows, form, node, test } from "./support/page";
import { expectCopies, openShare, sharedLink } from "./support/sharing";

const field = (page: Page, name: string) => form(page).getByLabel(name, { exact: true });
const code = (page: Page) => page.getByRole("textbox", { name: "Polars code" });

async function open(page: Page, steps: string) {
  await openOrders(page, steps);
  await expectCopies(page, "Stored: 1 file");
}

async function typeAtEnd(page: Page, label: string, text: string) {
  await page.getByRole("textbox", { name: label, exact: true }).last().click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

const shownIn = (page: Page) =>
  form(page)
    .locator("input, select, [role=combobox], [contenteditable], .kept-note")
    .evaluateAll((all) => all.map((one) => ("value" in one && one.value) || one.textContent));

const TWO = '.select("id", "qty").head(2)';
const halfFormula = (page: Page) => typeAtEnd(page, "Formula", " + ");
const clear = (name: string) => (page: Page) => field(page, name).last().fill("");

/** The steps, an edit that leaves the last one unfinished, what the form then says is in use, and the rows. */
const UNFINISHED: Record<string, [string, (page: Page) => Promise<void>, string, string[]]> = {
  "a new column": [`${TWO}.with_columns(d=2 * pl.col("id"))`, halfFormula, '2 * col("id")', ["1,2,2", "2,1,4"]],
  "a selected column": [`${TWO}.select(d=2 * pl.col("id"))`, halfFormula, '2 * col("id")', ["2", "4"]],
  "a filter's value": [`${TWO}.filter(pl.col("id") > 1)`, clear("Value"), 'col("id") > 1', ["2,1"]],
  "a filter's formula": [`${TWO}.filter(~(pl.col("id") > 1))`, halfFormula, 'col("id") > 1', ["1,2"]],
  "a case": [`${TWO}.select(d=pl.when(pl.col("id") > 1).then(7).otherwise(8))`, clear("Value"), "> 1", ["8", "7"]],
  "a summary": [`${TWO}.group_by("id").agg(d=2 * pl.sum("qty"))`, halfFormula, "sum()", ["1,4", "2,2"]],
  "a sort key": [`${TWO}.sort(2 * pl.col("qty"))`, halfFormula, '2 * col("qty")', ["2,1", "1,2"]],
  "a ranking key": [`${TWO}.top_k(1, by=0 - pl.col("qty"))`, halfFormula, '0 - col("qty")', ["2,1"]],
  "a new name": [`${TWO}.rename({"id": "n"})`, clear("New name"), "id → n", ["1,2", "2,1"]],
  "a filler": ['.select("qty").tail(1).fill_null(9)', clear("Value"), "9", ["9"]],
  "a join key": [
    `${TWO}.join(pl.LazyFrame({"k": [1]}), left_on="id", right_on=2 * pl.col("k"), how="semi")`,
    halfFormula,
    'col("id") = 2 * col("k")',
    ["2,1"],
  ],
};

for (const [name, [steps, edit, inUse, rows]] of Object.entries(UNFINISHED)) {
  test(`${name} that is left unfinished survives a reload, with what last worked behind it`, async ({ page }) => {
    await open(page, steps);
    await edit(page);
    await expect(form(page).locator(".kept-note")).toContainText(inUse);
    await expectRows(page, rows);
    const shown = await shownIn(page);
    await page.reload();
    await expectRows(page, rows);
    await expect.poll(() => shownIn(page)).toEqual(shown);
  });
}

test("a draft is a step of undo, can be finished after a reload, and stays out of links", async ({ page }) => {
  await open(page, `${TWO}.select(d=2 * pl.col("id"))`);
  await halfFormula(page);
  await expectAccessibleInBothThemes(page, ".inspector");
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(field(page, "Formula")).toHaveText('2 * pl.col("id")');
  await page.getByRole("button", { name: "Redo" }).click();
  await openShare(page);
  const json = inflateSync(Buffer.from((await sharedLink(page)).split(".").at(-1), "base64url")).toString();
  expect(Object.keys(JSON.parse(json))).not.toContain("drafts");
  await page.reload();
  await typeAtEnd(page, "Formula", "1");
  await expectRows(page, ["3", "5"]);
  await expect(form(page).locator(".kept-note")).toHaveCount(0);
});

test("parts that never worked survive too, each on its own node", async ({ page }) => {
  await open(page, TWO);
  await addStep(page, "Change types");
  await choose(form(page), "Column", "qty");
  await addStep(page, "Filter");
  await choose(form(page), "Column", "id");
  await field(page, "Test").selectOption("is between");
  await field(page, "From").fill("2");
  await page.reload();
  await expect(field(page, "From")).toHaveValue("2");
  await field(page, "Up to and including").fill("9");
  await expectRows(page, ["2,1"]);
  await node(page, "Change types").click();
  await expect(field(page, "Column")).toContainText("qty");
});

test("a typed-in table keeps a cell that does not fit, and pasted rows after a stray quote", async ({ page }) => {
  await page.goto(`./#code=${encodeURIComponent('pl.LazyFrame({"k": ["a"], "n": [1]})')}`);
  await field(page, "k, row 1").evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", '"big\t1\r\nb\t2\r\nc\t3\r\n');
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await field(page, "n, row 2").fill("2x");
  await page.reload();
  await expect(field(page, "n, row 2")).toHaveValue("2x");
  await expectRows(page, ['"big,1', "b,2", "c,3"]);
});

test("a scan's field that waits for Enter survives a reload unapplied", async ({ page }) => {
  await open(page, "");
  await form(page).getByLabel("Add the file name as a column").check();
  await field(page, "Name of the file column").fill("origin");
  await page.reload();
  await expect(field(page, "Name of the file column")).toHaveValue("origin");
  await expect(form(page)).toContainText("Enter applies it");
  await field(page, "Name of the file column").press("Enter");
  await expect(page.locator(".grid-heading-name").last()).toHaveText("origin");
});

test("a half-typed file name does not cost the files at a reload", async ({ page }) => {
  await open(page, "");
  await field(page, "File names or patterns").fill("ord");
  await field(page, "File names or patterns").blur();
  await expect(node(page, "Read files")).toContainText("No file matches");
  await expect(node(page, "Read files")).not.toContainText("5 rows");
  await page.reload();
  await node(page, "Read files").click();
  await field(page, "File names or patterns").fill("orders.csv");
  await field(page, "File names or patterns").blur();
  await expect(node(page, "Read files")).toContainText("5 rows");
});

test("a scan whose names are cleared keeps its files", async ({ page }) => {
  await open(page, "");
  await field(page, "File names or patterns").fill("");
  await expect(form(page).locator(".kept-note")).toContainText("orders.csv");
  await page.reload();
  await expect(node(page, "Read files")).toContainText("5 rows");
});

test("code survives a reload as it was typed, with an error or just before it is applied", async ({ page }) => {
  await open(page, TWO);
  await page.getByRole("tab", { name: "Code" }).click();
  await typeAtEnd(page, "Polars code", "\npl.scan_csv('orders.csv').select('id').tail(1)  # the last");
  await page.reload();
  await expect(code(page)).toContainText("# the last");
  await expectRows(page, ["5"]);
  await typeAtEnd(page, "Polars code", "\noops(");
  await page.reload();
  await expect(code(page)).toContainText("oops(");
  await expect(page.getByRole("alert")).toContainText("The graph stays as it was");
  await expectRows(page, ["5"]);
});

test("code with an error is set aside by an edit of the graph, and comes back after a reload", async ({ page }) => {
  await open(page, `${TWO}.filter(pl.col("id") > 1)`);
  await page.getByRole("tab", { name: "Code" }).click();
  await typeAtEnd(page, "Polars code", "\noops(");
  await page.getByRole("tab", { name: "Build" }).click();
  await field(page, "Value").fill("0");
  await expectRows(page, ["1,2", "2,1"]);
  await page.reload();
  await page.getByRole("tab", { name: "Code" }).click();
  await expect(code(page)).not.toContainText("oops(");
  await page.getByRole("button", { name: "Bring it back" }).click();
  await expect(code(page)).toContainText("oops(");
});

test("code with an error is kept even if there is no graph yet", async ({ page }) => {
  await page.goto(`./#code=${encodeURIComponent('pl.scan_csv("a.csv").filtr(')}`);
  await typeAtEnd(page, "Polars code", "123");
  await page.reload();
  await expect(code(page)).toContainText("filtr(123");
});

test("an edit made as the tab closes is there in the next tab", async ({ page, context }) => {
  await open(page, TWO);
  await page.getByLabel("Query title").fill("Closing");
  await expectCopies(page, "Stored: 1 file");
  // From here on no write gets as far as the database, as when the tab closes first.
  await page.evaluate(
    () =>
      void (IDBObjectStore.prototype.get = () =>
        Object.create(IDBRequest.prototype, { addEventListener: { value() {} } })),
  );
  await field(page, "Rows").fill("1");
  await page.close({ runBeforeUnload: true });
  await expect.poll(() => page.isClosed()).toBe(true);
  const next = await context.newPage();
  await next.goto("./");
  await next.getByRole("button", { name: "Closing" }).click();
  await expectRows(next, ["1,2"]);
  expect(await next.evaluate(() => Object.keys(localStorage).filter((name) => name.includes("unsaved")))).toEqual([]);
});

test("the first release's backup of an edit is taken up after a reload", async ({ page }) => {
  await open(page, TWO);
  const { text } = JSON.parse(readFileSync("tests/fixtures/documents/version-1.stored.json", "utf8")).queries[0];
  await page.evaluate((backup) => {
    history.replaceState({ query: "old" }, "");
    sessionStorage.setItem("floe.unsaved.old", backup);
  }, `0 ${text}`);
  await page.reload();
  await expect(page).toHaveTitle("Quantity by city · Floe");
});

test("a stored record with drafts opens, and a draft that cannot be read gives way to its step", async ({ page }) => {
  await open(page, TWO);
  const record = JSON.parse(readFileSync("tests/fixtures/documents/version-1-with-drafts.stored.json", "utf8"));
  const reopen = async (stored: object) => {
    await page.evaluate(async (query) => {
      const request = indexedDB.open("floe");
      await new Promise((resolve) => (request.onsuccess = resolve));
      const transaction = request.result.transaction("queries", "readwrite");
      transaction.objectStore("queries").put(query);
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      history.replaceState({ query: query.key }, "");
    }, stored);
    await page.reload();
  };
  await reopen(record);
  await expect(field(page, "Formula")).toHaveText('~(pl.col("qty") > 4) + ');
  await expect(field(page, "Value")).toHaveValue("");
  await expect(form(page).locator(".kept-note")).toHaveCount(2);
  await reopen({ ...record, key: "other", drafts: record.drafts.replace("is more than", "is beyond") });
  await expect(field(page, "Value")).toHaveValue("1");
});
