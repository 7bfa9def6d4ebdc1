import { describe, expect, test } from "vitest";
import { wordsToChoose } from "../../../src/cli/choose";
import { applyRemedy, DROP_OPTIONS, type ScanOptions } from "../../../src/formats/options";
import { read } from "../../support/reading";

type Content = Parameters<typeof read>[0];

/** Reads as a drop does, and then takes each offer in turn. */
async function after(content: Content, labels: string[] = [], start: ScanOptions = {}) {
  let options = { ...DROP_OPTIONS.csv, ...start };
  for (const wanted of labels) {
    const { report } = await read(content, options);
    const remedy = report.notices.flatMap(({ remedies }) => remedies).find(({ label }) => label === wanted);
    if (!remedy) throw new Error(`"${wanted}" is not offered.`);
    options = applyRemedy(options, remedy.change);
  }
  const result = await read(content, options);
  const offers = result.report.notices.flatMap(({ remedies }) => remedies);
  return { ...result, options, offers, labels: offers.map(({ label }) => label) };
}

describe("choices follow their columns", () => {
  const LOGGER = "site,wind,depth\n,m/s,cm\na,1.5,3\nb,NAN,4\nc,2.5,5\n";
  const [AS_NULL, JOIN] = ['Read "NAN" as null', "Join the labels to the names"];

  test.each([[[AS_NULL, JOIN]], [[JOIN, AS_NULL]], [[JOIN, AS_NULL, "Leave the labels out"]]])("%j", async (labels) => {
    const { rows, options } = await after(LOGGER, labels);
    expect(rows.map((row) => row[1])).toEqual([1.5, null, 2.5]);
    expect(options.columns).toHaveLength(1);
  });

  test("a file without labels keeps the choice under the old name", async () => {
    const files = { "a.csv": LOGGER, "b.csv": "site,wind,depth\nd,NAN,6\ne,3.5,7\n" };
    const { rows, options } = await after(files, [AS_NULL, JOIN]);
    expect(options.columns?.map(({ name }) => name)).toEqual(["wind", "wind m/s"]);
    expect(rows.flat()).not.toContain("NaN");
  });

  test("a merged column stays merged", async () => {
    const files = { "a.csv": "site,speed\nd,6.5\ne,3.5\n", "b.csv": LOGGER };
    const { columns } = await after(files, [JOIN], { merges: [{ from: "wind", into: "speed" }] });
    expect(columns).toBe("site:String speed:Float64 depth cm:Int64");
  });

  test.each([
    ["7,1\n8,2\n9,3\n", "column_2", "Use it as the header", "1"],
    ["A001,bob\nA002,ann\nA003,cy\n", "bob", "Read it as data", "column_2"],
    ["x,y\nname,count\nann,1\nbob,2\ncy,3\n", "y", "Use line 2 as the header", "count"],
  ])("in %j", async (content, name, label, renamed) => {
    const { options } = await after(content, [label], { columns: [{ name, trim: true }] });
    expect(options.columns).toEqual([{ name: renamed, trim: true }]);
  });
});

test.each([
  "Oslo,not weighed,n.d.",
  "Oslo,lost,lost",
  "Oslo,lost,",
  "Oslo,lost,-",
  "Oslo,lost,NA",
  "Oslo,no visit,no visit",
])("the first row %j is not offered as the header", async (row) => {
  const content = `town,day,kg\n${row}\nAlta,2023-02-01,1.5\nMoss,2023-02-02,2.5\nVoss,2023-02-03,4\n`;
  for (const rules of [1, 2] as const) {
    const { rows, labels } = await after(content, [], { rules });
    expect(rows).toHaveLength(4);
    expect(labels).not.toContain("Use line 2 as the header");
  }
});

describe("the words for --choose", () => {
  async function wordsFor(content: string): Promise<string[]> {
    const { report, offers } = await after(content);
    return report.notices.flatMap(({ id, remedies }) => remedies.map((remedy) => wordsToChoose(remedy, id, offers)));
  }

  test("are the plain label where both buttons do the same", async () => {
    expect(await wordsFor("k,fee\na,$1.50\nb,$2.50\nc,#REF!\n")).toEqual([
      "Keep as null",
      "Read as text",
      "Read as text",
    ]);
  });

  test("name the columns where they differ", async () => {
    const words = await wordsFor("k,fee,n\na,$1.50,1\nb,$2.50,2\nc,$4.50,#REF!\n");
    expect(words).toEqual(["Keep as null", "Read as text [n]", "Read as text [fee]"]);
  });
});

test("percentages are told of only for the columns that have them", async () => {
  const { notices } = await after("fee,rate\n$1.50,5%\n$2.50,7%\n");
  expect(notices).toContain('"fee" is read as a number. Likewise in "rate". In "rate", 12 % is read as 0.12.');
});

test.each([
  ["$4.500", "The point marks thousands", 4500],
  ["$4.500", "The point marks decimals", 4.5],
  ["4,500", "The comma marks thousands", 4500],
  ["4,500", "The comma marks decimals", 4.5],
])("a doubt about %j offers %j", async (cell, label, value) => {
  const content = `k\tfee\na\t${cell}\nb\t${cell}\n`;
  expect((await after(content, [label])).rows[0][1]).toBe(value);
});

test("a total that is put back is named as the reason for a column of text", async () => {
  const content = "day,n\n2023-02-01,10\n2023-02-02,25\n2023-02-03,30\nTotal,65\n";
  expect((await after(content)).notices).not.toContain("is text");
  expect((await after(content, ["Put the totals back"])).notices).toContain(
    'a.csv, line 5: "Total" in column "day" is in a row that is kept as data, so the column is text.',
  );
});
