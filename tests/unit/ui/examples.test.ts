import { expect, test } from "vitest";
import { DATA_SETS } from "../../../src/ui/state/examples/data-sets";
import { read } from "../../support/reading";

test.each([
  ["five", "part_"],
  ["shop", "orders_"],
  ["drifting", "export_"],
  ["weather", "seattle"],
])("the example data %s has no repeated rows, and reads alike in both editions", async (name, start) => {
  const own = DATA_SETS[name]().filter(({ path }) => path.includes(start));
  const contents = own.map(async ({ path, blob }) => [path, new Uint8Array(await blob.arrayBuffer())]);
  const files = Object.fromEntries(await Promise.all(contents));
  const [old, latest] = [await read(files), await read(files, { rules: 2 })];
  expect(old.rows.length).toBeGreaterThan(0);
  expect([latest.rows, latest.notices]).toEqual([old.rows, old.notices]);
  expect(old.report.notices.filter(({ id }) => id === "copies" || id === "overlap")).toEqual([]);
});
