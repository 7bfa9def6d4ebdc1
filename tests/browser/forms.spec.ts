import type { Page } from "@playwright/test";
import { openOrders, ORDERS } from "./support/orders";
import {
  addStep,
  choose,
  codeAddress,
  dropFiles,
  expect,
  expectColumns,
  expectRows,
  form,
  node,
  pick,
  results,
  test,
} from "./support/page";

const NARROW = '.select("id", "city", "qty")';
const ALL = ["1,Oslo,2", "2,Lyon,1", "3,Oslo,5", "4,Cork,3", "5,Oslo,null"];
const rows = (...ids: number[]) => ids.map((id) => ALL[id - 1]);
const button = (page: Page, name: string) => form(page).getByRole("button", { name, exact: true });
const field = (page: Page, name: string) => form(page).getByLabel(name, { exact: true });

async function tick(page: Page, label: string, ...names: string[]) {
  await form(page).getByRole("combobox", { name: label }).click();
  for (const name of names) await pick(page, name);
  await page.keyboard.press("Escape");
}

/** Each of these is added, filled in, changed and deleted through its form. */
const JOURNEYS: Record<string, (page: Page) => Promise<void>> = {
  async Filter(page) {
    await choose(form(page), "Column", "city");
    await expect(form(page)).toContainText("Not used until it is filled in");
    await field(page, "Value").click();
    await expect(page.getByRole("listbox").getByRole("option")).toHaveText(["Oslo3", "Lyon1", "Cork1"]);
    await pick(page, "Oslo");
    await expectRows(page, rows(1, 3, 5));
    await button(page, "Add condition").click();
    await pick(page, "qty");
    const second = form(page).getByRole("group", { name: "Condition 2" });
    await second.getByLabel("Test").selectOption("is more than");
    await second.getByLabel("Value").fill("2,5");
    await second.getByLabel("Value").blur();
    await expect(second).toContainText("This needs a number");
    await expectRows(page, rows(1, 3, 5));
    await second.getByLabel("Value").fill("2.5");
    await expectRows(page, rows(3));
    await form(page).getByRole("radio", { name: "Any of these" }).click();
    await expectRows(page, rows(1, 3, 4, 5));
  },
  async Select(page) {
    await tick(page, "Columns to keep", "qty", "id");
    await expectColumns(page, ["qty", "id"]);
    await button(page, "Move up: id").click();
    await expectRows(page, ["1,2", "2,1", "3,5", "4,3", "5,null"]);
  },
  async "With columns"(page) {
    await choose(form(page), "Column", "qty");
    await button(page, "Calculate").click();
    await pick(page, "Times");
    await page.keyboard.type("10");
    await field(page, "Name").fill("big");
    await expectColumns(page, ["id", "city", "qty", "big"]);
    await expectRows(page, ["1,Oslo,2,20", "2,Lyon,1,10", "3,Oslo,5,50", "4,Cork,3,30", "5,Oslo,null,null"]);
    await button(page, "Edit as a formula").click();
    await expect(field(page, "Formula")).toHaveText('pl.col("qty") * 10');
    await field(page, "Formula").fill('col("qty").sum().over("city") - ');
    await expect(form(page).locator(".cm-lintRange-error")).toBeVisible();
    await page.keyboard.type("i");
    await expect(page.getByRole("option", { name: "id" })).toBeVisible();
    await page.getByRole("option", { name: "id" }).click();
    await expectRows(page, ["1,Oslo,2,6", "2,Lyon,1,-1", "3,Oslo,5,4", "4,Cork,3,-1", "5,Oslo,null,2"]);
  },
  async "Group by"(page) {
    await choose(form(page), "Column", "city");
    await expectRows(page, ["Oslo,3", "Lyon,1", "Cork,1"]);
    for (const _ of ["sum", "mean"]) {
      await button(page, "Add summary").click();
      await pick(page, "qty");
    }
    await choose(form(page).getByRole("group", { name: "Summary 3" }), "Summary", "Average");
    await expectColumns(page, ["city", "len", "qty", "qty_mean"]);
    await expectRows(page, ["Oslo,3,7,3.5", "Lyon,1,1,1.0", "Cork,1,3,3.0"]);
  },
  async Sort(page) {
    await choose(form(page), "Column", "qty");
    await expectRows(page, rows(5, 2, 1, 4, 3));
    await form(page).getByRole("radio", { name: "Largest first" }).click();
    await form(page).getByLabel("Empty values last").check();
    await expectRows(page, rows(3, 4, 1, 2, 5));
  },
  async Limit(page) {
    await page.keyboard.type("2");
    await expectRows(page, rows(1, 2));
    await field(page, "Rows").fill("3");
    await expectRows(page, rows(1, 2, 3));
  },
};

for (const [title, journey] of Object.entries(JOURNEYS)) {
  test(`${title} is added, edited and deleted through its form`, async ({ page }) => {
    await openOrders(page, NARROW);
    await addStep(page, title);
    await expectRows(page, ALL);
    await expect(page.getByRole("alert")).toHaveCount(0);
    await journey(page);
    await button(page, "Delete step").click();
    await expect(page.locator(".react-flow__node")).toHaveCount(2);
    await expectRows(page, ALL);
  });
}

test("every other step with one input works from its form", async ({ page }) => {
  const tryStep = async (title: string, fill: () => Promise<unknown>, expected: string[]) => {
    await addStep(page, title);
    await fill();
    await expectRows(page, expected);
    await button(page, "Delete step").click();
  };
  const chosen = () => form(page).getByRole("radio", { name: "Chosen columns" }).click();
  const nothing = async () => {};
  await openOrders(page, NARROW);
  await tryStep("Last rows", () => page.keyboard.type("1"), rows(5));
  await tryStep("Range of rows", () => page.keyboard.type("3"), rows(4, 5));
  await tryStep("Reverse", nothing, rows(5, 4, 3, 2, 1));
  await tryStep("Remove rows with gaps", nothing, rows(1, 2, 3, 4));
  await tryStep("Remove duplicates", () => chosen().then(() => tick(page, "agree in", "city")), rows(1, 2, 4));
  await tryStep(
    "Top or bottom rows",
    () => choose(form(page), "Column", "qty").then(() => field(page, "Rows").fill("2")),
    rows(3, 4),
  );
  await tryStep("Remove columns", () => tick(page, "Columns to remove", "city", "qty"), ["1", "2", "3", "4", "5"]);
  await tryStep("Fill gaps", () => field(page, "Value").fill("0"), [...rows(1, 2, 3, 4), "5,Oslo,0"]);
  await tryStep(
    "Number the rows",
    () => field(page, "Start at").fill("1"),
    ALL.map((row) => `${row[0]},${row}`),
  );
  await tryStep("Summarize every column", () => field(page, "Summary").selectOption("Largest"), ["5,Oslo,5"]);
  await tryStep(
    "Rename",
    async () => {
      await choose(form(page), "Column", "qty");
      await field(page, "New name").fill("__proto__");
      await expectColumns(page, ["id", "city", "__proto__"]);
    },
    ALL,
  );
  await tryStep(
    "Change types",
    () => choose(form(page), "Column", "id").then(() => field(page, "New type").selectOption("Decimal number")),
    ALL.map((row) => row.replace(",", ".0,")),
  );
  await tryStep(
    "Pivot",
    () =>
      tick(page, "Columns from", "city")
        .then(() => tick(page, "A row for each", "id"))
        .then(() => tick(page, "Fill the cells", "qty")),
    ["1,2,0,0", "2,0,1,0", "3,5,0,0", "4,0,0,3", "5,0,0,0"],
  );
  await tryStep("Unpivot", () => tick(page, "Columns to keep", "city").then(() => tick(page, "Turn into rows", "id")), [
    "Oslo,id,1",
    "Lyon,id,2",
    "Oslo,id,3",
    "Cork,id,4",
    "Oslo,id,5",
  ]);
});

test("a column is made by if, then, otherwise, from values ticked in the data", async ({ page }) => {
  await openOrders(page, '.select("city")');
  await addStep(page, "With columns");
  await button(page, "Add if, then").click();
  await pick(page, "city");
  await field(page, "Test").selectOption("is one of");
  await tick(page, "Values", "Lyon", "Cork");
  await field(page, "Then").fill("EU");
  await field(page, "Otherwise").fill("other");
  await expectRows(page, ["Oslo,other", "Lyon,EU", "Oslo,other", "Cork,EU", "Oslo,other"]);
});

test("a table is typed in, and a cell that does not fit changes nothing", async ({ page }) => {
  await page.goto("./");
  await page.getByRole("button", { name: "Type in a table" }).click();
  await field(page, "Type of column 2").selectOption("Whole number");
  await field(page, "column_1, row 1").fill("a");
  await page.keyboard.press("Enter");
  await page.keyboard.type("b");
  await field(page, "column_2, row 2").fill("7");
  await expectRows(page, ["a,null", "b,7"]);
  await field(page, "column_2, row 2").fill("seven");
  await expect(form(page).getByRole("alert")).toContainText("“seven” in row 2 of column_2");
  await expectRows(page, ["a,null", "b,7"]);
});

test("a join that multiplies rows says so", async ({ page }) => {
  await page.goto(codeAddress('orders = pl.scan_csv("orders.csv")\norders.join(orders, on="city")'));
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(form(page)).toContainText("5 matching rows will become 11");
  await expect(results(page).getByRole("grid")).toHaveAttribute("aria-rowcount", "12");
});

test("an expression that no simple form shows is kept as a formula when its neighbours change", async ({ page }) => {
  await openOrders(page, `${NARROW}.filter((pl.col("qty") > pl.col("qty").mean()) & (pl.col("city") == "Oslo"))`);
  await expect(field(page, "Formula")).toHaveText('pl.col("qty") > pl.col("qty").mean()');
  await field(page, "Value").fill("Cork");
  await expectRows(page, rows(4));
  await expect(node(page, "Filter")).toContainText('col("qty").mean()');
});

test("a half-filled condition is still there after a look at another node", async ({ page }) => {
  await openOrders(page, NARROW);
  await addStep(page, "Filter");
  await choose(form(page), "Column", "qty");
  await field(page, "Test").selectOption("is at least");
  await node(page, "Select").click();
  await node(page, "Filter").click();
  await expectRows(page, ALL);
  await field(page, "Value").fill("3");
  await expectRows(page, rows(3, 4));
});

test("keys of different types are joined once one is converted, and tables are stacked", async ({ page }) => {
  await page.goto(
    codeAddress('pl.LazyFrame({"a": [1, 2]}).join(pl.LazyFrame({"b": ["2"]}), left_on="a", right_on="b", how="semi")'),
  );
  await expect(form(page).getByRole("alert")).toBeVisible();
  await button(page, "Calculate").click();
  await pick(page, "Change type · first table");
  await expectRows(page, ["2"]);
  await addStep(page, "Stack tables");
  await choose(form(page), "Table 2", "Typed-in table");
  await expectRows(page, ["2", "1", "2"]);
});

test("a running total starts afresh for each group", async ({ page }) => {
  await openOrders(page, '.select("city", "id")');
  await addStep(page, "With columns");
  await choose(form(page), "Column", "id");
  await button(page, "Calculate").click();
  await pick(page, "Running total");
  await tick(page, "Separately for each", "city");
  await expectRows(page, ["Oslo,1,1", "Lyon,2,2", "Oslo,3,4", "Cork,4,4", "Oslo,5,9"]);
});

test("a group by with no key can summarize all rows", async ({ page }) => {
  await openOrders(page);
  await addStep(page, "Group by");
  await choose(form(page), "Summary", "Average");
  await choose(form(page).getByRole("group", { name: "Summary 1" }), "Column", "qty");
  await button(page, "No key: summarize all rows").click();
  await expectRows(page, ["2.75"]);
});
