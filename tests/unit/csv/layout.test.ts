import { describe, expect, test } from "vitest";
import { applyRemedy } from "../../../src/formats/options";
import { encoded, read } from "../../support/reading";

const TOWNS = {
  columns: "town:String n:Int64",
  rows: [
    ["Zürich", 1],
    ["Besançon", 2],
  ],
};
const CLEAN = "town,n\nZürich,1\nBesançon,2\n";

describe("the same table, however it was saved", () => {
  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16 with tabs": encoded(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf-16le"),
      "UTF-16 big-endian with no mark": encoded(CLEAN, "utf-16be"),
      "windows-1252": encoded(CLEAN, "windows-1252"),
      "Mac Roman": encoded(CLEAN, "macintosh"),
      pipes: CLEAN.replaceAll(",", "|"),
      "a sep= line": `sep=;\r\n${CLEAN.replaceAll(",", ";")}`,
      "mixed line ends": "town,n\rZürich,1\r\nBesançon,2",
      "single quotes": "'town','n'\n'Zürich',1\n'Besançon',2\n",
      "spaces before quotes": '"town", "n"\n"Zürich", "1"\n"Besançon", "2"\n',
      "title lines": `Visits\nExported on Monday, at noon, by the system\n\n${CLEAN}`,
      "a title padded with separators": `Visits,\n,\n${CLEAN}`,
      "export details as wide as the table": `Report,Visits\nMade,Monday\n\n${CLEAN}`,
      comments: `# visits, by town\n# made on Monday\n${CLEAN}`,
      "blank rows": "\ntown,n\n\nZürich,1\n,\n  \nBesançon,2\n,,\n\n",
      "a trailing separator": CLEAN.replaceAll("\n", ",\n"),
      "a trailing separator below the header": "town,n\nZürich,1,\nBesançon,2,,\n",
      "spaces round names and numbers": " town , n \nZürich, 1\nBesançon,2 \n",
    }),
  )("%s", async (_, content) => expect(await read(content)).toMatchObject(TOWNS));
});

test.each([
  ["windows-1252", "5 € – “naïve” café"],
  ["windows-1250", "Łódź, Wrocław i Świnoujście"],
  ["windows-1251", "Москва и Владивосток"],
  ["windows-1253", "Θεσσαλονίκη και Αθήνα"],
  ["windows-1254", "Diyarbakır ve Şanlıurfa, Muğla"],
])("%s is detected, with a notice", async (encoding, text) => {
  const { rows, notices } = await read(encoded(`name;n\n${text};1\n`, encoding));
  expect(rows).toEqual([[text, 1]]);
  expect(notices).toContain(encoding);
});

const LONG = `town,n\n${"Oslo,1\n".repeat(20_000)}`;

test("a first non-ASCII byte far into the file decides its encoding", async () => {
  expect((await read(encoded(`${LONG}Besançon,2\n`, "windows-1252"))).rows.at(-1)).toEqual(["Besançon", 2]);
});

test("a stray byte in UTF-8 is an error with its line, and each remedy reads on", async () => {
  const bytes = Buffer.concat([Buffer.from(CLEAN), encoded("Liège,3\n", "windows-1252")]);
  const { problem } = await read(bytes);
  expect(problem).toMatchObject({ path: "a.csv", line: 4 });
  expect((await read(bytes, applyRemedy({}, problem.remedies[0].change))).rows.flat()).toEqual([
    "Zürich",
    1,
    "Besançon",
    2,
    "Li\ufffdge",
    3,
  ]);
});

test("backslash escapes are detected, early or late", async () => {
  const row = String.raw`"say \"hi\", C:\dir\\",2`;
  for (const head of ["town,n\n", LONG])
    expect((await read(`${head}${row}\n`)).rows.at(-1)).toEqual(['say "hi", C:\\dir\\', 2]);
});

test.each([
  [
    "a quote inside a field is text",
    'part,n\n5" disk,1\n"a\nb",2\n',
    [
      ['5" disk', 1],
      ["a\nb", 2],
    ],
  ],
  ["a path may end in a backslash", 'dir,n\n"C:\\",1\n', [["C:\\", 1]]],
  [
    "an apostrophe is not a quote",
    "town,n\n's-Hertogenbosch,1\nSt Johns',2\n",
    [
      ["'s-Hertogenbosch", 1],
      ["St Johns'", 2],
    ],
  ],
  [
    "empty text is not null",
    's,n\n"",""\n,1\n',
    [
      ["", null],
      [null, 1],
    ],
  ],
  [
    "a short row is padded",
    "a,b,c\n1,2,3\n4,5\n",
    [
      [1, 2, 3],
      [4, 5, null],
    ],
  ],
  ["a blank line in one column is a null, but not at its end", "x\n1\n\n2\n\n\n", [[1], [null], [2]]],
  ["one column of decimal commas", "price\n12,5\n7\n0,25\n", [[12.5], [7], [0.25]]],
  ["one column of names with commas", "name\nLee, Ann\nRoe, Bo\n", [["Lee, Ann"], ["Roe, Bo"]]],
  [
    "a row that starts with # is data",
    "tag,n\n#a,1\nb,2\n",
    [
      ["#a", 1],
      ["b", 2],
    ],
  ],
])("%s", async (_, content, rows) => expect((await read(content)).rows).toEqual(rows));

test.each([
  ["1,2.5\n2,3.5\n", "column_1:Int64 column_2:Float64"],
  ["ann,1\nbo,2\n", "column_1:String column_2:Int64"],
  ["ann,oslo\nbo,lima\n", "ann:String oslo:String"],
  ["land,2019,2020\nno,5,6\n", "land:String 2019:Int64 2020:Int64"],
  ["land,1/22/20\nno,5\n", "land:String 1/22/20:Int64"],
  ["#id,name\n1,a\n2,b\n", "#id:Int64 name:String"],
  [",value\n0,a\n1,b\n", "column_1:Int64 value:String"],
  ["a,a,,a,\n1,2,3,4,\n", "a:Int64 a_duplicated_0:Int64 column_3:Int64 a_duplicated_1:Int64"],
  ["__proto__,constructor\n1,2\n", "__proto__:Int64 constructor:Int64"],
])("the columns of %j", async (content, columns) => expect((await read(content)).columns).toBe(columns));

test("an unnamed column comes back when a value turns up late", async () => {
  const { columns, rows } = await read(`a,\n${"1,\n".repeat(500)}2,x\n`);
  expect([columns, rows.at(-1)]).toEqual(["a:Int64 column_2:String", [2, "x"]]);
});

test("a long row is an error with its line, and each way on does as it says", async () => {
  const content = `a,b\n"x\ny",1\n${"p,2\n".repeat(300)}q,3,4\n`;
  const { problem } = await read(content, {}, { splitBytes: 100 });
  expect(problem.message).toContain('a.csv, line 304: "q,3,4"');
  const [kept, skipped, cut] = await Promise.all(
    problem.remedies.slice(0, 3).map(({ change }) => read(content, applyRemedy({}, change))),
  );
  expect([kept.rows.at(-1), skipped.rows.at(-1), cut.rows.at(-1)]).toEqual([
    ["q", 3, 4],
    ["p", 2],
    ["q", 3],
  ]);
  expect(skipped.report.skipped).toEqual({
    count: 1,
    counts: { longRow: 1 },
    rows: [{ path: "a.csv", line: 304, text: "q,3,4", reason: "longRow" }],
  });
});

test.each(['a,b\n1,x\n2,"oops\n3,y\n', 'a,b\n1,x\n2,"oops\n3,"y"\n'])(
  "a quote that never closes is an error: %j",
  async (content) => {
    const { problem } = await read(content);
    expect(problem).toMatchObject({ line: 3, message: expect.stringContaining("never closes") });
    expect((await read(content, applyRemedy({}, problem.remedies[0].change))).rows).toHaveLength(3);
  },
);

test("choices override what is detected", async () => {
  const content = 'junk\n"two\nlines"\nk:v\n// note\n1:2\n3:-\n5:x\n';
  const options = {
    skipRows: 2,
    separator: ":",
    commentPrefix: "//",
    nullValues: ["-"],
    newColumns: ["key"],
    rowLimit: 2,
    fileColumn: "file",
  };
  expect(await read(content, options)).toMatchObject({
    columns: "key:Int64 v:Int64 file:String",
    rows: [
      [1, 2, "a.csv"],
      [3, null, "a.csv"],
    ],
  });
});

test.each([
  ["Total,3,4", `a,b,c\nx,1,2\nTotalis,2,2\nTotal,3,4\n`, 4],
  ["Source: survey", `a,b,c\nx,1,2\nTotalis,2,2\nSource: survey\n`, 4],
  [",kg,cm", `a,b,c\n,kg,cm\nx,1,2\nTotalis,2,2\n`, 2],
])("the line %j is skipped in one click, and listed", async (text, content, line) => {
  const { notices } = (await read(content)).report;
  const { change } = notices.flatMap(({ remedies }) => remedies).find(({ label }) => label.startsWith("Leave the"));
  const { rows, report } = await read(content, applyRemedy({}, change));
  expect(rows).toEqual([
    ["x", 1, 2],
    ["Totalis", 2, 2],
  ]);
  expect(report.skipped).toMatchObject({ count: 1, rows: [{ path: "a.csv", line, text }] });
});
