import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { openOrders, ORDERS, PRODUCTS } from "./support/orders";
import {
  addStep,
  choose,
  codeAddress,
  dropFiles,
  expect,
  expectAccessibleInBothThemes,
  expectRows,
  form,
  node,
  pick,
  results,
  test,
} from "./support/page";

test("the empty page loads at most 350 kB, compressed", async ({ page, context }) => {
  const paths = new Set<string>();
  context.on("request", (request) => paths.add(new URL(request.url()).pathname.replace(/\/$/, "/index.html")));
  await page.goto("./", { waitUntil: "networkidle" });
  await expect(page.getByRole("heading", { name: "Drop CSV files" })).toBeVisible();
  const sizes = [...paths].map((path) => gzipSync(readFileSync(`dist/page${path}`)).length);
  expect([...paths].join()).toContain("worker");
  expect(sizes.reduce((total, size) => total + size)).toBeLessThanOrEqual(350_000);
});

test("no chunk imports the worker's entry, which WebKit would run again", () => {
  const scripts = readdirSync("dist/page/assets").filter((name) => name.endsWith(".js"));
  const entry = scripts.find((name) => name.startsWith("engine.worker"));
  const importers = scripts.filter((name) => readFileSync(`dist/page/assets/${name}`, "utf8").includes(`"./${entry}"`));
  expect([entry, importers]).toEqual([expect.any(String), []]);
});

test("every example gives its rows in one click", async ({ page }) => {
  const open = async (name: string) => {
    await page.getByRole("button", { name: "Examples" }).click();
    await page.getByRole("menuitem", { name }).click();
    await expect(page).toHaveTitle(`${name} · Floe`);
    await expect(results(page)).toHaveAttribute("aria-busy", "false");
  };
  await page.goto("./");
  await page.getByRole("button", { name: "Five files, one table" }).click();
  await expectRows(page, ["null,5,5", "ham,5,10", "spam,5,15"]);
  await open("One result per file");
  await expect(results(page).getByRole("article")).toHaveCount(5);
  await open("Revenue by category");
  await expect(results(page)).toContainText("(5, 2)");
  await open("Drifting exports");
  await expect(results(page)).toContainText("(5, 3)");
  await expect(results(page).getByRole("gridcell", { name: "null" })).toHaveCount(0);
  await open("Three million rows");
  await expect(results(page)).toContainText("(12, 3)");
  await node(page, "Read files").getByText("Read files").click();
  await expect(results(page).getByRole("grid")).toHaveAttribute("aria-rowcount", "3000001");
});

test("a saved query opens again, and a damaged one changes nothing", async ({ page }) => {
  await openOrders(page, '.select("id").tail(1)');
  await page.getByLabel("Query title").fill("Last order");
  const saving = page.waitForEvent("download");
  await page.keyboard.press("ControlOrMeta+s");
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe("last-order.floe.json");
  const text = readFileSync(await saved.path(), "utf8");

  await page.goto("./");
  await dropFiles(page, { "last-order.floe.json": text, "orders.csv": ORDERS });
  await expectRows(page, ["5"]);
  await expect(page).toHaveTitle("Last order · Floe");
  await dropFiles(page, { "broken.floe.json": text.replace('"tail"', '"shuffle"') });
  await expect(page.getByText('There is no step "shuffle"')).toBeVisible();
  await expectRows(page, ["5"]);
});

test("the theme follows the system until it is chosen, and panels keep their size", async ({ page }) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await page.emulateMedia({ colorScheme: "dark" });
  await openOrders(page);
  expect(await background()).toBe("rgb(22, 24, 29)");
  await page.getByRole("button", { name: "Theme" }).click();
  await page.getByRole("menuitem", { name: "Light theme" }).click();
  const { width } = (await form(page).boundingBox())!;
  await page.getByRole("separator", { name: "Resize the step panel" }).press("ArrowLeft");
  await page.reload();
  expect(await background()).toBe("rgb(255, 255, 255)");
  await expect(form(page)).toHaveCSS("width", `${width + 24}px`);
});

test("a panel whose code cannot be loaded says so, and the rest keeps working", async ({ context }) => {
  const page = await context.newPage();
  await page.route("**/CodeView-*.js", (route) => route.abort());
  await openOrders(page, '.select("id").head(1)');
  await page.getByRole("tab", { name: "Code" }).click();
  await expect(page.getByRole("alert")).toContainText("The Code view could not be shown");
  await form(page).getByLabel("Rows", { exact: true }).fill("2");
  await expectRows(page, ["1", "2"]);
});

test("markup in names and values stays text", async ({ page }) => {
  const markup = "<img src=x id=injected>";
  await page.goto("./");
  await dropFiles(page, { [`${markup}.csv`]: `${markup},n\n${markup},1\nplain,2\n` });
  await expect(node(page, "Read files")).toContainText(markup);
  await addStep(page, "Filter");
  await choose(form(page), "Column", markup);
  await form(page).getByLabel("Value", { exact: true }).click();
  await page.getByRole("option", { name: markup }).click();
  await expectRows(page, [`${markup},1`]);
  await expect(node(page, "Filter")).toContainText(`col("${markup}") == "${markup}"`);
  await expect(page.locator("#injected")).toHaveCount(0);
  await page.getByRole("tab", { name: "Code" }).click();
  await expect(page.getByRole("textbox", { name: "Polars code" })).toContainText(markup);
  await expect(page.locator("#injected")).toHaveCount(0);
});

test("on a phone the graph and the rows fit the screen's width", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(codeAddress('pl.LazyFrame({"a": [1, 2]}).head(1)'));
  await expectRows(page, ["1"]);
  await expect(node(page, "Limit")).toBeInViewport({ ratio: 0.99 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("axe finds no serious fault in either theme", async ({ page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.goto("./");
  await expect(page.getByRole("heading", { name: "Drop CSV files" })).toBeVisible();
  await expectAccessibleInBothThemes(page);

  await page.goto(
    codeAddress(`(pl.scan_csv("orders.csv").join(pl.scan_csv("products.csv"), on="sku")
        .filter(pl.col("city").is_in(["Oslo"]) & (pl.col("qty") > pl.col("qty").mean()) & (pl.col("id") > 0))
        .group_by("city").agg((pl.col("qty") * pl.col("price")).sum()).sort("nope"))`),
  );
  // Only the hash has changed, and a busy page may take a drop before it hears of that.
  await expect(node(page, "Sort")).toBeVisible();
  await dropFiles(page, { "orders.csv": ORDERS, "products.csv": PRODUCTS });
  await expect(node(page, "Sort")).toContainText("no column", { ignoreCase: true });
  await node(page, "Sort").focus();
  for (const title of ["Sort", "Group by", "Filter", "Join"]) {
    await expect(form(page).getByRole("heading", { name: title })).toBeVisible();
    await expect(results(page)).toHaveAttribute("aria-busy", "false");
    await expectAccessibleInBothThemes(page);
    await page.keyboard.press("ArrowDown");
  }
  await page.keyboard.press("a");
  await expect(page.getByRole("listbox")).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await pick(page, "Filter");
  await choose(form(page), "Column", "city");
  await form(page).getByLabel("Value", { exact: true }).click();
  await expect(page.getByRole("option", { name: "Oslo" })).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await page.keyboard.press("Escape");

  await page.getByRole("tab", { name: "Code" }).click();
  await expect(page.getByRole("textbox", { name: "Polars code" })).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await page.keyboard.press("ControlOrMeta+k");
  await expect(page.getByRole("listbox")).toBeVisible();
  await expectAccessibleInBothThemes(page);
  await pick(page, "Polars script");
  await expect(page.getByRole("textbox", { name: "Script" })).toBeVisible();
  await expectAccessibleInBothThemes(page);
});

for (const feature of ["URL.canParse", "AbortSignal.any", "Intl.Segmenter"]) {
  test(`a browser without ${feature} is told which versions work, and keeps the link`, async ({ page }) => {
    await page.addInitScript(`delete ${feature}`);
    await page.goto("./#example=five");
    await expect(page.getByRole("alert")).toContainText("Chrome or Edge 120, Firefox 125, Safari 17.4");
    await expect(page.getByRole("main")).toBeHidden();
    await page.getByRole("button", { name: "Try it anyway" }).click();
    await expect(page.getByRole("main")).toBeVisible();
    await expect(page).toHaveURL(/#example=five$/);
  });
}

test("a header menu opens by keyboard the first time too, and gives the focus back", async ({ page }) => {
  await page.goto("./");
  const button = page.getByRole("button", { name: "Theme" });
  for (const theme of ["Dark", "System"]) {
    await button.press("Enter");
    await expect(page.getByRole("menu").locator(":scope:focus, :focus")).toBeVisible();
    await page.keyboard.press(theme === "Dark" ? "End" : "Home");
    await expect(page.getByRole("menuitem", { name: theme })).toBeFocused();
    await page.keyboard.press("Enter");
    await expect(page.locator("html")).toHaveAttribute("data-theme", theme.toLowerCase());
    await expect(button).toBeFocused();
  }
});
