import type { Locator, Page } from "@playwright/test";
import { openOrders, ORDERS, PRODUCTS } from "./support/orders";
import {
  addStep,
  choose,
  codeAddress,
  dropFiles,
  expect,
  expectRows,
  form,
  node,
  pick,
  results,
  test,
} from "./support/page";

const STEPS = '.select("id").filter(pl.col("id") > 2).head(2)';
const outlet = (step: Locator) => step.locator(".react-flow__handle.source");
const click = (step: Locator) => step.click({ position: { x: 150, y: 14 } });

/**
 * Presses the mouse on a part of the graph. The graph is drawn after the rows, unseen until its nodes are measured, and
 * then laid out again. A bare `mouse.down` checks nothing, so it would miss what moved after the pointer got there.
 */
async function grab(page: Page, part: Locator) {
  await expect(part).toBeVisible();
  await expect(results(page)).toHaveAttribute("aria-busy", "false");
  await page.evaluate(async () => {
    const nodes = () => [...document.querySelectorAll<HTMLElement>(".react-flow__node")];
    const places = () => JSON.stringify(nodes().map((one) => one.getBoundingClientRect()));
    for (let before = ""; before !== places() || nodes().some(({ style }) => style.opacity === "0");) {
      before = places();
      // React has no render left once the page is idle, and what it drew is measured in the frames after that.
      await new Promise((resolve) => requestIdleCallback(resolve));
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    }
  });
  await part.hover();
  await page.mouse.down();
}

async function drag(page: Page, from: Locator, to: Locator) {
  await grab(page, from);
  await to.hover({ force: true });
  await to.hover({ force: true });
  await page.mouse.up();
}

test("any node shows its rows, and scans stand at the bottom", async ({ page }) => {
  await openOrders(page, STEPS);
  await expectRows(page, ["3", "4"]);
  await click(node(page, "Filter"));
  await expectRows(page, ["3", "4", "5"]);
  await expect(node(page, "Filter")).toContainText('3 rowsFILTER BY col("id") > 2');
  await expect(node(page, "Limit")).toContainText("2 rows");
  const tops = await Promise.all(
    ["Limit", "Filter", "Select", "Read files"].map(async (title) => (await node(page, title).boundingBox())!.y),
  );
  expect(tops).toEqual(tops.toSorted((a, b) => a - b));
});

test("a step goes onto a wire, is switched off, and deleting it joins its neighbours", async ({ page }) => {
  await openOrders(page, STEPS);
  await page.getByRole("button", { name: "Insert a step here" }).last().click();
  await pick(page, "Reverse");
  await click(node(page, "Limit"));
  await expectRows(page, ["5", "4"]);
  await click(node(page, "Filter"));
  await page.keyboard.press("d");
  await expect(node(page, "Filter")).toContainText("Switched off");
  await click(node(page, "Reverse"));
  await page.keyboard.press("Delete");
  await click(node(page, "Limit"));
  await expectRows(page, ["1", "2"]);
});

test("a join is wired by mouse", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, { "orders.csv": ORDERS, "products.csv": PRODUCTS, "other.csv": "x,y\n1,2\n" });
  const scan = (name: string) => node(page, "Read files").filter({ hasText: name });
  await click(scan("orders"));
  await addStep(page, "Join");
  await drag(page, outlet(scan("products")), node(page, "Join").getByTitle("Second table"));
  await expect(form(page).getByLabel("Second table", { exact: true })).toHaveText("products.csv");
  await choose(form(page), "Column of the first table", "sku");
  await choose(form(page), "Column of the second table", "sku");
  await form(page).getByLabel("Kind of join").selectOption("Only rows that match (inner)");
  await expectRows(page, [
    "1,2024-01-05,Oslo,A,2,Tents,10.0",
    "2,2024-01-20,Lyon,B,1,Bags,2.5",
    "3,2024-02-02,Oslo,B,5,Bags,2.5",
    "4,2024-02-11,Cork,A,3,Tents,10.0",
  ]);
});

test("a wire can be moved, and a loop or a wire into a scan is refused with the reason", async ({ page }) => {
  await openOrders(page, STEPS);
  await drag(page, outlet(node(page, "Limit")), node(page, "Filter"));
  await expect(page.getByText("That wire would make a loop")).toBeVisible();
  await drag(page, outlet(node(page, "Limit")), node(page, "Read files"));
  await expect(page.getByText("takes no input")).toBeVisible();
  await expectRows(page, ["3", "4"]);
  await drag(page, outlet(node(page, "Select")), node(page, "Limit"));
  await expectRows(page, ["1", "2"]);
});

test("an error sits on its node, and the steps below it still work", async ({ page }) => {
  await page.goto(codeAddress('pl.scan_csv("orders.csv").filter(pl.col("citty") == "Oslo").head(1)'));
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(node(page, "Filter")).toContainText(/no column.*citty.*did you mean.*city/i);
  await form(page).getByRole("button", { name: "Go to it" }).click();
  await expect(form(page).getByRole("alert")).toContainText("citty");
  await click(node(page, "Read files"));
  await expect(results(page).getByRole("grid")).toHaveAttribute("aria-rowcount", "6");
  await click(node(page, "Filter"));
  await choose(form(page), "Column", "city");
  await expect(node(page, "Filter")).toContainText("3 rows");
});

test("a fault that only the data shows sits on its node too", async ({ page }) => {
  await page.goto(codeAddress('pl.scan_csv("orders.csv").cast({"city": pl.Int64}).head(1)'));
  await dropFiles(page, { "orders.csv": ORDERS });
  await expect(node(page, "Change types")).toContainText("Oslo");
});

test("undo takes back typing at once, then a move, then a step, and redo brings them back", async ({ page }) => {
  await openOrders(page, '.select("id")');
  await addStep(page, "Limit");
  const place = () => node(page, "Limit").evaluate((element) => element.style.transform);
  await expect(node(page, "Limit")).toContainText("5 rows");
  const before = await place();
  await grab(page, node(page, "Limit"));
  await page.mouse.move(500, 200, { steps: 4 });
  await page.mouse.up();
  const moved = await place();
  expect(moved).not.toBe(before);
  await form(page).getByLabel("Rows", { exact: true }).selectText();
  await page.keyboard.type("123");

  await page.keyboard.press("ControlOrMeta+z");
  await expect(form(page).getByLabel("Rows", { exact: true })).toHaveValue("10");
  expect(await place()).toBe(moved);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(place).toBe(before);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(node(page, "Limit")).toHaveCount(0);
  for (let step = 0; step < 3; step++) await page.keyboard.press("ControlOrMeta+Shift+z");
  await expect(node(page, "Limit")).toContainText("len: 123");
  expect(await place()).toBe(moved);
});

test("a copied step is pasted as a branch, which can be made the result", async ({ page }) => {
  await openOrders(page, STEPS);
  await click(node(page, "Limit"));
  await page.keyboard.press("ControlOrMeta+c");
  await click(node(page, "Select"));
  await page.keyboard.press("ControlOrMeta+v");
  await expect(node(page, "Limit")).toHaveCount(2);
  await expectRows(page, ["1", "2"]);
  await form(page).getByRole("button", { name: "More for this step" }).click();
  await page.getByRole("menuitem", { name: "Make this step the result" }).click();
  await expect(node(page, "Limit").last()).toContainText("Result");
});

test("a wire let go on the open canvas starts a branch", async ({ page }) => {
  await openOrders(page, STEPS);
  await grab(page, outlet(node(page, "Select")));
  await page.mouse.move(330, 200, { steps: 4 });
  await page.mouse.up();
  await pick(page, "Reverse");
  await expectRows(page, ["5", "4", "3", "2", "1"]);
  await click(node(page, "Limit"));
  await expectRows(page, ["3", "4"]);
});
