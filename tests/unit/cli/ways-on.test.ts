import { expect, test } from "vitest";
import { waysOn } from "../../../src/cli/ways-on";
import { runInFloe } from "../../engines/cases";
import { read } from "../../support/reading";

test.each([
  ["a,b\n1,2\n3,4,5\n", "truncate_ragged_lines=True"],
  ['a,b\n1,2\n3,"4\n', "quote_char=None"],
  ["a~b\n1~2\n3~4\n", 'separator="~"'],
  ["A001,x\nA002,y\n", "has_header=False"],
])("%j names the argument that reads it", async (content, argument) => {
  const { problem, report } = await read(content);
  expect(waysOn((problem ?? report.notices[0]).remedies)).toContain(`scan_csv(..., ${argument})`);
  const code = `pl.scan_csv("a.csv", ${argument})`;
  const { floe } = await runInFloe({ name: argument, code, files: { "a.csv": content } });
  expect(floe).toMatchObject({ tables: [{ columns: { length: 2 }, rows: { length: 2 } }] });
});
