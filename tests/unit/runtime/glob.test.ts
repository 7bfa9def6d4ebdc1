import { expect, test } from "vitest";
import { pathMatcher, sourcesFor } from "../../../src/runtime/files/glob";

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
