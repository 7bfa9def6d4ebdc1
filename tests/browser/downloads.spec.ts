import { tableFromIPC } from "apache-arrow";
import { strFromU8, unzipSync } from "fflate";
import { saved } from "./support/chart";
import { codeAddress, dropFiles, expect, node, results, test } from "./support/page";

const ROWS = '=name,n\n"=1+1\nx",-5\né,\n';

test("a result downloads in each format, and per file as a zip", async ({ page }) => {
  await page.goto("./");
  await dropFiles(page, { "a.csv": ROWS, "b.csv": "=name,n\n" });
  const download = (format: string) => saved(page, "Download rows", format);

  const csv = await download("CSV");
  expect([csv.name, csv.bytes.toString()]).toEqual(["untitled-query.csv", ROWS]);
  expect((await download("CSV for spreadsheets")).bytes.toString()).toBe("\uFEFF'=name,n\n\"'=1+1\nx\",-5\né,\n");
  expect(JSON.parse((await download("JSON")).bytes.toString())[0].rows).toEqual([
    ["=1+1\nx", -5],
    ["é", null],
  ]);
  expect([...tableFromIPC((await download("Arrow IPC")).bytes).getChild("n")]).toEqual([-5n, null]);
  const parquet = await download("Parquet");
  expect([parquet.name, parquet.bytes.toString()]).toEqual([
    "untitled-query.parquet",
    expect.stringMatching(/^PAR1.*=1\+1.*PAR1$/s),
  ]);

  await node(page, "Read files").getByRole("radio", { name: "Per file" }).click();
  await expect(results(page).getByRole("article")).toHaveCount(2);
  const members = Object.entries(unzipSync((await download("CSV")).bytes));
  expect(members.map(([name, bytes]) => [name, strFromU8(bytes)])).toEqual([
    ["a.csv", ROWS],
    ["b.csv", "=name,n\n"],
  ]);
});

test("a large download goes through the disk, and leaves nothing there", async ({ page }) => {
  const line = `${"x".repeat(999)}\n`;
  const numbers = (count: number) => Array.from({ length: count }, (_, n) => `${n}\n`).join("");
  const spooled = () =>
    page.evaluate(async () => {
      const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("downloads", { create: true });
      return (await Array.fromAsync(folder.keys())).length;
    });
  await page.goto(codeAddress(`pl.scan_csv("a.csv").with_columns(text=pl.lit("${line.trim()}"))`));
  await dropFiles(page, { "a.csv": `n\n${numbers(45_000)}` });
  const { bytes } = await saved(page, "Download rows", "CSV");
  expect(bytes.equals(Buffer.from(`n,text\n${numbers(45_000).replaceAll("\n", `,${line}`)}`))).toBe(true);
  expect(await spooled()).toBe(1);

  await page.goto("about:blank");
  await page.goto(codeAddress('pl.scan_csv("a.csv").join(pl.scan_csv("a.csv"), how="cross")'));
  await expect.poll(spooled).toBe(0);
  await dropFiles(page, { "a.csv": `n\n${numbers(2500)}` });
  let downloads = 0;
  page.on("download", () => downloads++);
  await results(page).getByRole("button", { name: "Download rows" }).click();
  await page.getByRole("menuitem", { name: "Parquet" }).click();
  await results(page).getByRole("button", { name: "Cancel the download" }).click();
  await expect(results(page).getByRole("button", { name: "Download rows" })).toBeEnabled();
  expect([downloads, await spooled()]).toEqual([0, 0]);
});
