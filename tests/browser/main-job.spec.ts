import { chartValues, showChart } from "./support/chart";
import { FIVE_FILES, ORDERS, PRODUCTS } from "./support/orders";
import {
  addStep,
  cellsOf,
  choose,
  dropFiles,
  expect,
  expectRows,
  form,
  node,
  pick,
  results,
  test,
} from "./support/page";

test("five dropped files are grouped as one table, then per file", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, FIVE_FILES);
  await expect(results(page).getByRole("grid")).toHaveAttribute("aria-rowcount", "16");
  await expect(results(page)).toContainText("(15, 2)");

  await addStep(page, "Group by");
  await choose(form(page).getByRole("group", { name: "Key 1" }), "Column", "bar");
  await form(page).getByRole("button", { name: "Add summary" }).click();
  await page.keyboard.type("foo");
  await page.keyboard.press("Enter");
  await expectRows(page, ["null,5,5", "ham,5,10", "spam,5,15"]);
  await expect(node(page, "Group by")).toContainText('AGG [len(), col("foo").sum()]');

  await node(page, "Read files").getByRole("radio", { name: "Per file" }).click();
  const cards = results(page).getByRole("article");
  await expect(cards).toHaveCount(5);
  for (const name of Object.keys(FIVE_FILES)) {
    const card = results(page).getByRole("article", { name });
    await card.scrollIntoViewIfNeeded();
    await expect
      .poll(() => cellsOf(card.getByRole("grid")))
      .toEqual([
        ["null", "1", "1"],
        ["ham", "1", "2"],
        ["spam", "1", "3"],
      ]);
  }
});

test("exports and a product list become a chart of revenue by month and category, by mouse", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, { "orders_1.csv": ORDERS, "orders_2.csv": ORDERS, "products.csv": PRODUCTS });
  await node(page, "Read files").filter({ hasText: "orders" }).getByText("Read files").click();

  await addStep(page, "Join");
  await form(page).getByRole("button", { name: "Use sku = sku 80% match" }).click();
  await expect(form(page)).toContainText("First: 8 rows match, 2 do not (kept)");
  await expect(form(page)).toContainText("Second: 2 rows match, 1 does not (left out)");

  await addStep(page, "Group by");
  await choose(form(page), "Column", "month of day");
  await form(page).getByRole("button", { name: "Add key" }).click();
  await pick(page, "category");
  await form(page).getByRole("button", { name: "Remove: Summary 1" }).click();
  await form(page).getByRole("button", { name: "Add summary" }).click();
  await pick(page, "qty");
  await form(page).getByRole("group", { name: "Summary 1" }).getByRole("button", { name: "Calculate" }).click();
  await pick(page, "Times · each row");
  await pick(page, "price");
  await expectRows(page, [
    "2024-01-01,Tents,40.0",
    "2024-01-01,Bags,5.0",
    "2024-02-01,Bags,25.0",
    "2024-02-01,Tents,60.0",
    "2024-02-01,null,0.0",
  ]);

  await showChart(page);
  await expect(results(page)).toContainText("orders_2.csv is a copy of orders_1.csv");
  const legend = results(page).getByRole("list", { name: /^Colours of/ });
  await expect(legend.getByRole("listitem")).toHaveText(["Bags", "Tents", "null"]);
  expect(await chartValues(results(page))).toEqual([
    "Jan 2024|Bags|5",
    "Jan 2024|Tents|40",
    "Feb 2024|Bags|25",
    "Feb 2024|Tents|60",
    "Feb 2024|null|0",
  ]);
});

test("a filter and a group-by are built by keyboard alone", async ({ page }) => {
  const { keyboard } = page;
  const search = async (text: string) => {
    await expect(page.getByRole("combobox", { name: /^Search/ })).toBeFocused();
    await keyboard.type(text);
    await keyboard.press("Enter");
  };
  const expectFocus = (name: string) => expect(page.locator(":focus")).toHaveAccessibleName(name);
  const tabTo = async (name: string) => {
    for (let tabs = 0; tabs < 12 && (await page.locator(":focus").getAttribute("aria-label")) !== name; tabs++) {
      await keyboard.press("Tab");
    }
    await expectFocus(name);
  };
  await page.goto("./");
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(node(page, "Read files")).toContainText("5 rows");

  await keyboard.press("a");
  await search("filter");
  await expectFocus("Column");
  await keyboard.press("Enter");
  await search("qty");
  await expectFocus("Column");
  await tabTo("Test");
  await keyboard.type("is at least");
  await tabTo("Value");
  await keyboard.type("2");
  await keyboard.press("Enter");
  await keyboard.press("Escape");
  await expect(node(page, "Filter")).toBeFocused();

  await keyboard.press("ControlOrMeta+k");
  await search("group by");
  await expectFocus("Column");
  await keyboard.press("Enter");
  await search("city");
  await expectFocus("Column");
  await tabTo("Add summary");
  await keyboard.press("Enter");
  await search("qty");
  await expectRows(page, ["Oslo,2,7", "Cork,1,3"]);

  await keyboard.press("Escape");
  await keyboard.press("ArrowDown");
  await expect(node(page, "Filter")).toBeFocused();
  await keyboard.press("Delete");
  await keyboard.press("ArrowUp");
  await expectRows(page, ["Oslo,3,7", "Lyon,1,1", "Cork,1,3"]);
});
