import { describe, expect, test } from "vitest";
import { applyRemedy } from "../../../src/formats/options";
import { read } from "../../support/reading";

async function remediesOf(content: string) {
  const { report } = await read(content);
  return report.notices.flatMap(({ remedies }) => remedies);
}

async function readAfter(content: string, label: string) {
  const remedy = (await remediesOf(content)).find((offered) => offered.label === label);
  if (!remedy) throw new Error(`"${label}" is not offered.`);
  return read(content, applyRemedy({}, remedy.change));
}

describe("the first row", () => {
  test.each([
    "1\talice\t\\N\t0000-00-00\n2\tbob\t3\t2024-01-01\n3\tcy\t4\t2024-01-02\n",
    "bob,NA,x\nann,3,y\ncy,4,z\n",
    "bob,$12.00\nann,$3.50\ncy,$4\n",
    "10:00:01,start\n10:00:02,stop\n10:00:03,wait\n",
  ])("is data in %j", async (content) => {
    const { rows, notices } = await read(content);
    expect(rows).toHaveLength(3);
    expect(notices).toContain("looks like data");
  });

  test.each([
    "A001,bob\nA002,ann\nA003,cy\n",
    "a@x.com\nbob@y.org\nc@x.com\n",
    "north,Oslo\nnorth,Bodø\nnorth,Alta\n",
    "bob,,x\nann,3,y\ncy,4,z\n",
    "1,bob,unknown\n2,ann,30\n3,cy,41\n",
  ])("is a header, with an offer to read it as data, in %j", async (content) => {
    expect((await read(content)).rows).toHaveLength(2);
    expect((await readAfter(content, "Read it as data")).rows).toHaveLength(3);
    expect((await readAfter(content, "It is the header")).notices).not.toContain("header");
  });

  test.each([
    ",0,1\n0,0.5,0.2\n1,0.3,0.4\n",
    ",value\n0,a\n1,b\n",
    "area,0-17,65+\nN,1,2\nS,3,4\n",
    "area,2024-01,2024-02\nN,1,2\nS,3,4\n",
    "area,NA,EU\nN,1,2\nS,3,4\n",
    "id,2019,2020\n1,1,2\n2,3,4\n",
    "c1,c2\nx1,y1\nx2,y2\n",
    "full name\nAnn Lee\nBo Ek\n",
  ])("is plainly a header in %j", async (content) => {
    expect(await read(content)).toMatchObject({ rows: { length: 2 }, notices: "" });
  });
});

test.each(["~", "^", " ", ":", "\x01"])("one column that splits evenly at %j offers to", async (separator) => {
  const content = `town${separator}n\nOslo${separator}1\n`;
  expect((await read(content)).columns).toBe(`town${separator}n:String`);
  const [{ change }] = await remediesOf(content);
  expect((await read(content, applyRemedy({}, change))).rows).toEqual([["Oslo", 1]]);
});

test.each([
  ['"a,b"\n"1,x"\n"2,y"\n', "each line in quotes"],
  ["name,town\nAnn,Oslo\n\ufeffname,town\nBo,Cork\n", /line 3: .* repeats the header/],
  ["name,n\nx,2\ny,4\n\nSource: the census,\n", /line 5: .* a note below the table/],
  ["name;n\nx;2\ny;4\nSumme;6\n", /line 4: .* row of totals/],
  ["day,n\n2024-02-30,1\n2024-01-01,2\n", 'line 2: "2024-02-30"'],
  ['"Account:";"C:\\x"\n\na;b;c\n1;2;3\n4;5;6\n', '""Account:";"C:\\x""'],
])("%j gets a notice", async (content, notice) => expect((await read(content)).notices).toMatch(notice));

test.each(["(12.50)", "12.50-", "12.50 DR", "1 200.50", "$12.50"])(
  "the amount %s is explained, and not offered as null",
  async (amount) => {
    const content = `k,v\na,1.5\nb,2.5\nc,${amount}\n`;
    expect((await read(content)).notices).toContain(`line 4: "${amount}"`);
    expect((await remediesOf(content)).map(({ label }) => label).join()).toMatch(/^(Turn on|Split off)(?!.*null)/);
  },
);

test("a row of data is not offered as the header", async () => {
  expect((await remediesOf("a,b\nx,1\ny,-\nz,3\n")).map(({ label }) => label)).toEqual([
    'Read "-" as null',
    "Keep as text",
  ]);
});

test.each([200, 2000])("the remedy for a note of %i characters among numbers leads to numbers", async (length) => {
  const content = `n,k\n1,a\n2,b\n3,c\n${"x".repeat(length)},d\n`;
  const options = applyRemedy({}, (await remediesOf(content))[0].change);
  const next = (await read(content, options)).problem?.remedies?.[0];
  const { rows } = await read(content, next ? applyRemedy(options, next.change) : options);
  expect(rows.map(([n]) => n)).toEqual([1, 2, 3, null]);
});

test("a header one name short is pointed out, even once the extra values are kept", async () => {
  const { notices } = await read('"n","k"\n"1",5,"x"\n"2",6,"y"\n', { longRows: "keep" });
  expect(notices).toContain("one column to the right");
});

test("comments between rows can be skipped", async () => {
  const { rows } = await readAfter("a,b\n1,2\n# later\n3,4\n", "Skip lines that start with #");
  expect(rows.join(" ")).toBe("1,2 3,4");
});

test("dates with dashes and a short year can have the year first", async () => {
  const content = "day\n24-01-15\n24-02-20\n";
  expect(await readAfter(content, "Year first")).toMatchObject({ rows: [["2024-01-15"], ["2024-02-20"]], notices: "" });
  expect(await readAfter(content, "Year last")).toMatchObject({ rows: [["2015-01-24"], ["2020-02-24"]], notices: "" });
});

test("JSON is refused by name, but not a table below a line of it", async () => {
  for (const content of ['[\n  {"a": 1},\n  {"a": 2}\n]', '{"a":1,"b":2}\n{"a":3,"b":4}\n']) {
    expect((await read(content)).problem?.message).toContain("a.csv is JSON");
  }
  expect((await read('{"made": "today"}\na,b\n1,2\n3,4\n')).columns).toBe("a:Int64 b:Int64");
});
