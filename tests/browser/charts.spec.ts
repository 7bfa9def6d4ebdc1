import { chartValues, saved, showChart } from "./support/chart";
import { openOrders } from "./support/orders";
import {
  choose,
  codeAddress,
  dropFiles,
  expect,
  expectAccessible,
  expectAccessibleInBothThemes,
  results,
  test,
} from "./support/page";

test("each kind of chart shows known values, and its settings are undone and saved", async ({ page }) => {
  await openOrders(page);
  await showChart(page);
  const panel = results(page);
  const kind = (name: string) => panel.getByRole("radio", { name }).click();
  await panel.getByLabel("Period").selectOption("Month");
  const byMonth = ["Jan 2024|Lyon|1", "Jan 2024|Oslo|2", "Feb 2024|Cork|3", "Feb 2024|Oslo|5"];
  expect(await chartValues(panel)).toEqual(byMonth);
  await expect(panel).toContainText("Leaves out 1 row where qty is null.");
  const bars = panel.locator("[data-part=rect] rect");
  const heights = await bars.evaluateAll((all) => all.map((bar) => bar.getBoundingClientRect().height));
  expect(heights.map((height) => Math.round((10 * height) / heights[0]))).toEqual([10, 20, 30, 50]);
  await bars.nth(2).hover();
  await expect(page.locator(".chart-tip dd")).toHaveText(["Feb 2024", "Cork", "3"]);
  await expectAccessibleInBothThemes(page);

  await choose(panel, "Colour", "None");
  await kind("Line");
  await panel.getByLabel("Summary", { exact: true }).selectOption("Average");
  expect(await chartValues(panel)).toEqual(["Jan 2024|1.5|2", "Feb 2024|4|2"]);
  await expect(panel.locator("[data-part=line] path")).toHaveCount(1);

  await kind("Scatter");
  await choose(panel, "X", "id");
  expect(await chartValues(panel)).toEqual(["1|2", "2|1", "3|5", "4|3"]);
  await expect(panel.locator("[data-part=dot] circle")).toHaveCount(4);

  await kind("Histogram");
  await choose(panel, "X", "day");
  expect(await chartValues(panel)).toEqual(["Jan 2024|2", "Feb 2024|3"]);

  await page.keyboard.press("ControlOrMeta+z");
  await expect(panel.getByRole("heading")).toHaveText("Rows by id");
  const saving = page.waitForEvent("download");
  await page.keyboard.press("ControlOrMeta+s");
  const text = Buffer.concat(await (await (await saving).createReadStream()).toArray()).toString();
  expect(Object.values(JSON.parse(text).charts)).toMatchObject([{ kind: "histogram", x: "id", period: "month" }]);
});

test("per file, the charts in view are drawn on one scale, and markup stays text in pictures", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const files = Array.from({ length: 30 }, (_, n) => [
    `<b>${n + 10}.csv`,
    `k,<i>c,n\na&b,${markup},${n + 1}\nz,</svg>,1\n`,
  ]);
  await page.goto(codeAddress('pl.collect_all([pl.scan_csv(f) for f in glob.glob("*.csv")])'));
  await dropFiles(page, Object.fromEntries(files));
  await showChart(page);
  const cards = results(page).getByRole("article");
  expect(await cards.count()).toBeLessThan(20);
  expect(await chartValues(cards.nth(1))).toEqual([`a&b|${markup}|2`, "z|</svg>|1"]);
  const ticks = (card: number) => cards.nth(card).locator("[data-part='y-axis tick label'] text").allTextContents();
  expect([(await ticks(0)).at(-1), await ticks(1)]).toEqual(["30", await ticks(0)]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page);

  const svg = await saved(page, "Save picture", "SVG");
  const picture = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    return {
      tags: [...new Set([...root.querySelectorAll("*")].map(({ localName }) => localName))].sort(),
      texts: [...root.querySelectorAll("text")].map(({ textContent }) => textContent),
      size: ["width", "height"].map((name) => 2 * Number(root.getAttribute(name))),
    };
  }, svg.bytes.toString());
  expect(picture.tags).toEqual(["g", "line", "rect", "svg", "text", "title"]);
  expect(picture.texts).toEqual(expect.arrayContaining(["n by k and <i>c", markup, "</svg>", "a&b", "<b>39.csv"]));
  const png = await saved(page, "Save picture", "PNG");
  expect([png.name, png.bytes.readUInt32BE(16), png.bytes.readUInt32BE(20)]).toEqual([
    "untitled-query-chart.png",
    ...picture.size,
  ]);
});
