import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { openOrders, ORDERS, PRODUCTS } from "./support/orders";
import { codeAddress, dropFiles, expect, expectAccessible, expectRows, node, results } from "./support/page";
import { serve } from "./support/servers";
import { linkTo, openShare, sharedLink, test } from "./support/sharing";

const BY_CITY = '.group_by("city").agg(pl.sum("qty")).sort("city")';
const TOTALS = ["Cork,3", "Lyon,1", "Oslo,7"];
const fixture = (name: string) => readFileSync(`tests/fixtures/documents/${name}`, "utf8").trim();

test("a link without data lists what it needs, and runs on fitting files under other names", async ({
  page,
  reader,
}) => {
  await page.goto(
    codeAddress('pl.scan_csv("orders.csv").join(pl.scan_csv("products.csv"), on="sku").select(pl.sum("price"))'),
  );
  await dropFiles(page, { "orders.csv": ORDERS, "products.csv": PRODUCTS });
  await expectRows(page, ["25.0"]);
  await page.getByRole("tab", { name: "Plan" }).click();
  await expect(await openShare(page)).toContainText("No rows from your files");
  const other = await reader(await sharedLink(page));
  await expect(other.getByRole("tab", { name: "Plan" })).toHaveAttribute("aria-selected", "true");
  await expect(other.getByRole("tabpanel")).toContainText("JOIN");
  await expect(other.getByLabel("Columns needed")).toContainText(/orders\.csv.*city.*products\.csv.*price/);
  await dropFiles(other, { "a.csv": PRODUCTS, "b.csv": ORDERS, "c.csv": "x,y\n1,2\n" });
  await expectRows(other, ["25.0"]);
});

test("a link with data gives the same rows, and sharing sends nothing anywhere", async ({
  page,
  context,
  reader,
  baseURL,
}) => {
  const requests: string[] = [];
  context.on("request", (request) => requests.push(`${request.method()} ${request.url()}${request.postData() ?? ""}`));
  await page.goto("./");
  await dropFiles(page, { "orders.csv.gz": gzipSync(ORDERS) });
  await page.getByRole("tab", { name: "Code" }).click();
  await page.getByRole("textbox", { name: "Polars code" }).fill(`pl.scan_csv("orders.csv.gz")${BY_CITY}`);
  await expectRows(page, TOTALS);
  const dialog = await openShare(page);
  await dialog.getByLabel("Include data").check();
  await expect(dialog).toContainText("Every row of 1 file");
  const link = await sharedLink(page);
  await expect(dialog.getByRole("status")).toHaveText(`${link.length} characters`);
  await expectAccessible(page);
  await expectRows(await reader(link), TOTALS);

  // Every request is a plain GET of one of the built files.
  expect(requests.length).toBeGreaterThan(5);
  for (const request of requests) {
    expect(request.startsWith(`GET ${baseURL}`), request).toBe(true);
    readFileSync(`dist/page/${request.slice(`GET ${baseURL}`.length) || "index.html"}`);
  }

  await dialog.getByRole("radio", { name: "Embed" }).click();
  const iframe = await sharedLink(page);
  const blog = await serve((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(iframe));
  const frame = (await reader(blog.origin)).frameLocator("iframe");
  await expect(frame.getByRole("gridcell")).toHaveText(TOTALS.flatMap((row) => row.split(",")));
  await expect(frame.locator(".react-flow__node")).toHaveCount(3);
  await expect(frame.getByRole("button", { name: "Share" })).toHaveCount(0);
  await expect(frame.getByRole("link", { name: "Open in Floe" })).toHaveAttribute("href", new URL(link).hash);
  blog.close();
});

test("first rows are marked as a sample until the whole files come", async ({ page, reader }) => {
  const notes = `k,note\n1,"two\nlines"\n2,${"café ".repeat(600)}\n3,secret\n`;
  await page.goto(codeAddress('pl.scan_csv("notes.zip").select("k", pl.col("note").str.len_chars())'));
  await dropFiles(page, { "notes.zip": zipSync({ "notes.csv": Buffer.from(notes, "latin1") }) });
  await expectRows(page, ["1,9", "2,3000", "3,6"]);
  await expect(results(page).getByText("Sample")).toHaveCount(0);
  const dialog = await openShare(page);
  await dialog.getByLabel("Include data").check();
  await dialog.getByRole("radio", { name: "First rows" }).click();
  await dialog.getByLabel("Rows a file").fill("2");
  await expect(dialog).toContainText("The first rows of 1 file");
  const other = await reader(await sharedLink(page));
  await expectRows(other, ["1,9", "2,3000"]);
  await expect(results(other).getByText("Sample")).toBeVisible();
  await dropFiles(other, { "mine.csv": notes });
  await expectRows(other, ["1,9", "2,3000", "3,6"]);
  await expect(results(other).getByText("Sample")).toHaveCount(0);
});

test("a long link warns, and the file that it offers opens with its data", async ({ page, reader, baseURL }) => {
  await page.goto(codeAddress('pl.scan_csv("noise.csv").select(pl.len())'));
  await dropFiles(page, { "noise.csv": `noise\n${randomBytes(9000).toString("hex").replace(/.{30}/g, "x$&\n")}` });
  await expectRows(page, ["600"]);
  const dialog = await openShare(page);
  await sharedLink(page);
  await expect(dialog).not.toContainText("Past 8,000");
  await dialog.getByLabel("Include data").check();
  await expect(dialog).toContainText("Past 8,000 characters");
  const saving = page.waitForEvent("download");
  await dialog.getByRole("button", { name: "Save as .floe.json" }).click();
  const other = await reader(baseURL!);
  await dropFiles(other, { "query.floe.json": readFileSync(await (await saving).path()) });
  await expectRows(other, ["600"]);
});

test("a bad link says why, and no link touches the reader's query or files", async ({ page }) => {
  await openOrders(page, BY_CITY);
  const link = `./${fixture("version-1.link.txt")}`;
  const saved = JSON.parse(fixture("version-1-with-data.floe.json"));
  const middle = link.length - 100;
  for (const [address, message] of [
    [link.slice(0, -20), "cut off"],
    [`${link.slice(0, middle)}AAAA${link.slice(middle + 4)}`, "changed on its way"],
    [linkTo(JSON.stringify({ ...saved, title: "x".repeat(33_000_000) })), "too large"],
    [link.replace("#q=1.", "#q=2."), "made by a newer Floe"],
    [linkTo(JSON.stringify({ ...saved, version: 2 })), "saved by a newer Floe"],
    ["./#example=nope", "no such example"],
  ]) {
    await page.goto(address);
    await expect(page.getByRole("alert")).toContainText(message);
    await expectRows(page, TOTALS);
  }
  // The link has an orders.csv of its own.
  await page.goto(link);
  await expectRows(page, ["Turin,9", "Zürich,4"]);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.getByRole("button", { name: "Go back" }).click();
  await expectRows(page, TOTALS);
});

test("an example has a short address, shows its credit, and is shared without its data", async ({ page, reader }) => {
  await page.goto("./#example=weather");
  await expect(page.getByText("NOAA National Climatic Data Center")).toBeVisible();
  await expect(results(page)).toContainText("(48, 2)");
  await page.getByRole("button", { name: "Examples" }).click();
  await page.getByRole("menuitem", { name: "Five files" }).click();
  await expect(page).toHaveURL(/#example=five$/);
  await page.getByLabel("Query title").fill("Mine");
  await expect(page).not.toHaveURL(/#/);
  await expectRows(page, ["null,5,5", "ham,5,10", "spam,5,15"]);
  await openShare(page);
  await expectRows(await reader(await sharedLink(page)), ["null,5,5", "ham,5,10", "spam,5,15"]);
});

test.describe("URLs", () => {
  const OPEN = { "Access-Control-Allow-Origin": "*" };
  let host: Awaited<ReturnType<typeof serve>>;
  let elsewhere: typeof host;
  test.beforeEach(async () => {
    elsewhere = await serve((_, response) => response.writeHead(200, OPEN).end(ORDERS));
    host = await serve(({ url }, response) => {
      if (url === "/orders.csv?v=1") response.writeHead(200, OPEN).end(ORDERS);
      else if (url === "/closed.csv") response.end(ORDERS);
      else if (url === "/page.csv") response.writeHead(200, OPEN).end("\n<!DOCTYPE html><title>Sign in</title>");
      else if (url === "/moved.csv") response.writeHead(302, { ...OPEN, Location: `${elsewhere.origin}/a.csv` }).end();
      else if (url !== "/broken.csv") response.writeHead(404, OPEN).end();
      else response.writeHead(200, { ...OPEN, "Content-Length": 9999 }).write(ORDERS, () => response.socket?.end());
    });
  });
  test.afterEach(() => [host, elsewhere].forEach((server) => server.close()));

  test("a link fetches only once the reader agrees, without cookies or referrer", async ({ page, reader }) => {
    await page.goto("./");
    await page.getByRole("button", { name: "Read from the web" }).click();
    await page.getByLabel("Address").fill(`${host.origin}/orders.csv?v=1`);
    await page.keyboard.press("Enter");
    await expect(results(page)).toContainText("(5, 5)");
    await expect(await openShare(page)).toContainText("1 web address");
    const other = await reader(await sharedLink(page));
    await other.context().addCookies([{ name: "login", value: "secret", url: host.origin }]);
    await expect(other.getByText(`reads data from ${host.host}`)).toBeVisible();
    await expect(node(other, "Read files")).toBeVisible();
    await other.waitForTimeout(500);
    expect(host.requests).toHaveLength(1);
    await other.getByRole("button", { name: "Allow and download" }).click();
    await expect(results(other)).toContainText("(5, 5)");
    expect(host.requests.map(({ headers }) => [headers.cookie, headers.referer])).toEqual([
      [undefined, undefined],
      [undefined, undefined],
    ]);
  });

  test("each failure has its own message, and a redirect waits to be followed", async ({ reader, baseURL }) => {
    const urls = ["closed", "gone", "page", "broken", "moved"].map((name) => `${host.origin}/${name}.csv`);
    const page = await reader(baseURL + codeAddress(`pl.scan_csv(${JSON.stringify(urls)})`));
    await page.getByRole("button", { name: "Allow and download" }).click();
    await expect(page.getByRole("alert")).toHaveText([/CORS/, /404/, /web page/, /broke off/, /redirects/]);
    expect(elsewhere.requests).toHaveLength(0);
    await page.getByRole("button", { name: "Follow the redirect" }).click();
    await expect(page.getByText(`came from ${elsewhere.host}`)).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(4);
    await dropFiles(page, { "closed.csv": ORDERS });
    await expect(page.getByRole("alert")).toHaveCount(3);
  });
});
