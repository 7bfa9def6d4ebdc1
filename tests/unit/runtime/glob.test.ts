import { expect, test } from "vitest";
import { pathMatcher, sourcesFor } from "../../../src/runtime/files/glob";
import { runQuery, scanQuery } from "../../support/engine";

test.each([
  ["*.csv", "a.csv", true],
  ["*.csv", "in/a.csv", false],
  ["**/*.csv", "a.csv", true],
  ["in/**/a?.csv", "in/x/y/a1.csv", true],
  ["a[0-2].csv", "a3.csv", false],
  ["a[!0-2].csv", "a3.csv", true],
  ["report (1)*", "report (1).csv", true],
  [`${"*a".repeat(60)}b`, "a".repeat(200), false],
])("%s against %s", (pattern, path, isMatch) => expect(pathMatcher(pattern)(path)).toBe(isMatch));

test.each([
  [["sales_2024-01.csv", "sales_2024-02.csv"], ["items.csv"], ["sales_*.csv"]],
  [["sales_2024-01.csv", "sales_2024-02.csv"], ["sales_2023.csv"], ["sales_2024-0*.csv"]],
  [["KCLT.csv", "KNYC.csv"], [], ["*.csv"]],
  [["[x]/a/1.csv", "[x]/b/1.csv"], [], ["[[]x]/*/1.csv"]],
  [["a.csv", "b.csv"], ["c.csv"], ["a.csv", "b.csv"]],
])("sources for %j beside %j", (paths, others, sources) => expect(sourcesFor(paths, others)).toEqual(sources));

const DROPPED = {
  "top/data/a.csv": "n\n1\n",
  "top/data/2024/b.csv": "n\n2\n",
  "top/data/_SUCCESS": "",
  "top/data/.hidden.csv": "n\n9\n",
  "top/data.csv": "n\n3\n",
  "top/mixed/a.csv": "n\n4\n",
  "top/mixed/notes.txt": "n\n5\n",
};

test.each([
  ["top/data", [2, 1]],
  ["data/", [2, 1]],
  ["./data/2024", [2]],
  ["~/Downloads/top", null],
  ["top\\data\\*.csv", [1]],
  ["C:\\Users\\me\\top\\data.csv", [3]],
  ["~/top/data/*.csv", [1]],
  ["mixed", null],
])("in the page, %s reads %j", async (source, numbers) => {
  const { tables, problem } = await runQuery(scanQuery({}, "oneTable", [source]), DROPPED);
  if (numbers) expect(tables[0].rows.flat()).toEqual(numbers);
  else expect(problem?.message).toMatch(/different kinds, such as .*\.csv and top\/mixed\/notes\.txt/);
});

test("in the page, a folder is found though those above it are unknown", async () => {
  const files = { "data/a.csv": "n\n1\n", "other/a.csv": "n\n2\n" };
  const { tables } = await runQuery(scanQuery({}, "oneTable", ["C:\\Users\\me\\data"]), files);
  expect(tables[0].rows).toEqual([[1]]);
});
