import { gzipSync, strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { applyRemedy } from "../../../src/formats/options";
import { STRING } from "../../../src/table/types";
import { startEngine } from "../../support/engine";
import { read } from "../../support/reading";

test("columns are matched by name, whatever their order and case", async () => {
  const got = await read({ a: "k,v\nx,1\n", b: "V;K;w\n2,5;y;z\n", c: "k,v\n", d: "", e: "k,v\nq,\n" });
  expect(got.columns).toBe("k:String v:Float64 w:String");
  expect(got.rows).toEqual([
    ["x", 1, null],
    ["y", 2.5, "z"],
    ["q", null, null],
  ]);
  expect(got.report.notices.map(({ id }) => id)).toEqual(["gaps", "order", "letterCase"]);
});

test("likely renames are offered, and merge in one step", async () => {
  const files = { a: "Land/Area,Lat,sales_2023\nx,1.5,1\n", b: "Land_Area,Latitude,sales_2024\ny,2.5,2\n" };
  const { report } = await read(files);
  expect(report.likelyRenames).toEqual([
    { from: "Land_Area", into: "Land/Area", isSure: true },
    { from: "Latitude", into: "Lat", isSure: true },
  ]);
  expect((await read(files, applyRemedy({}, report.notices[0].remedies[0].change))).rows).toEqual([
    ["x", 1.5, 1, null],
    ["y", 2.5, null, 2],
  ]);
});

test.each([
  ["amount", "12.5,30,8", "amount_cents", "1250,3000,800"],
  ["Amount", "12.5,30,8", "amount_", "low,high,low"],
  ["date", "2024-01-01,2024-01-02,2024-01-03", "date_born", "1970-01-01,1985-02-02,1961-03-03"],
  ["country", "NO,PE,CL", "country_name", "Norway,Paraguay,Colombia"],
])("%s (%s) and %s (%s) are not offered as one column", async (old, olds, young, youngs) => {
  const file = (name: string, values: string) => `k,${name}\n${values.replace(/([^,]+),?/g, "x,$1\n")}`;
  expect((await read({ a: file(old, olds), b: file(young, youngs) })).report.likelyRenames).toEqual([]);
});

test("merging all takes only the sure renames, and the rest can be merged or kept apart", async () => {
  const files = { a: "Ship To,Lat,price\nx,1.5,10\n", b: "ship_to,Latitude,price_net\ny,2.5,8\n" };
  const [{ remedies }] = (await read(files)).report.notices;
  const [sure, single, apart] = await Promise.all(remedies.map(({ change }) => read(files, applyRemedy({}, change))));
  expect(sure.columns).toBe("Ship To:String Lat:Float64 price:Int64 price_net:Int64");
  expect(single.rows.map((row) => row[2])).toEqual([10, 8]);
  expect([apart.rows[0].length, apart.report.notices.map(({ level }) => level)]).toEqual([6, ["info"]]);
});

test("the notice on gaps names the file that stands out", async () => {
  const [a, b] = ["k,v\nx,1\n", "k,v\ny,2\n"];
  expect((await read({ a, b, c: "k,v,w\nz,3,4\n" })).notices).toMatch(/^c has an extra column "w"/);
  expect((await read({ a, b, c: "k\nz\n" })).notices).toMatch(/^c has no column "v"/);
});

test("files of one name pattern are one group, however many columns they gain", async () => {
  const table = (width: number) =>
    `${Array.from({ length: width }, (_, i) => `q${i}`).join()}\n${"1,".repeat(width - 1)}1\n`;
  const { engine, added } = await startEngine({
    "survey_2011.csv": table(10),
    "survey_2024.csv": table(180),
    "key.csv": table(2),
  });
  engine.close();
  expect(added.groups.map(({ sources }) => sources)).toEqual([["survey_*.csv"], ["key.csv"]]);
});

test("one notice covers many files with the same cause", async () => {
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`${i}.csv`, `Report ${i}\nk,v\nx,1\n`]));
  const { notices } = (await read(files)).report;
  expect(notices.map(({ paths }) => paths.length)).toEqual([300]);
});

const TABLE = strToU8("k,v\nx,1\n");
const PICTURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0);

test("archives are unpacked, hidden files left out, and a picture refused by name", async () => {
  const zip = zipSync({
    "in/a.csv": TABLE,
    "b.csv": [TABLE, { level: 0 }],
    "c.csv.gz": gzipSync(TABLE),
    "__MACOSX/._a.csv": PICTURE,
    ".hidden": TABLE,
  });
  const twoMembers = Buffer.concat([gzipSync(TABLE), gzipSync(strToU8("x,1\n"))]);
  const got = await read({ "set.zip": zip, "d.csv.gz": twoMembers, "logo.png": PICTURE, ".DS_Store": PICTURE });
  expect(got.report.files.map(({ path }) => path)).toEqual([
    "d.csv.gz",
    "set.zip/b.csv",
    "set.zip/c.csv.gz",
    "set.zip/in/a.csv",
  ]);
  expect(got.rows).toHaveLength(5);
  expect(got.notices).toContain("logo.png is a picture");
});

const long = strToU8(`k,v\n${Array.from({ length: 30_000 }, (_, i) => `x,${i}\n`).join("")}`);
const flipped = (bytes: Uint8Array, at: number) => bytes.map((byte, i) => (i === at ? ~byte : byte));

test.each(
  Object.entries({
    "is a workbook": zipSync({ "[Content_Types].xml": TABLE }),
    "is a web page": "<!DOCTYPE html>\n<html></html>\n",
    "is not a text file": Uint8Array.from({ length: 999 }, (_, i) => (i * i) % 251),
    "damaged or cut off": gzipSync(long).subarray(0, 30_000),
    "does not unpack": flipped(gzipSync(long), gzipSync(long).length - 6),
    "cut-off zip": zipSync({ "a.csv": long }).subarray(0, 999),
    "archive inside an archive": gzipSync(gzipSync(TABLE)),
    "20,001 columns": `${"a,".repeat(20_000)}a\n`,
    "ends within 16 MB": "x".repeat(17 << 20),
    "runs past 16 MB": `k,v\n${"x,1\n".repeat(99)}y,"${"x\n".repeat(9 << 20)}`,
  }),
)("refused: %s", async (words, content) => {
  const { problem } = await read(content);
  expect(problem.message).toContain("a.csv");
  expect(problem.message).toContain(words);
});

test("an archive that inflates past 1,100 times its size is refused before it is unpacked", async () => {
  const nested = zipSync({ "a.csv.gz": gzipSync(strToU8("1\n".repeat(40 << 20))) });
  const boastful = Buffer.from(zipSync({ "a.csv": TABLE }));
  boastful.writeUInt32LE(2 ** 31, boastful.indexOf("PK\x01\x02") + 24);
  for (const zip of [nested, boastful]) expect((await read({ "z.zip": zip })).problem.message).toContain("1,100 times");
});

test("more than 20,000 files are refused", async () => {
  await expect(
    startEngine(Object.fromEntries(Array.from({ length: 20_001 }, (_, i) => [`${i}.csv`, ""]))),
  ).rejects.toThrow("20,000");
});

test("files with mostly the same columns make one group, named by a glob", async () => {
  const { engine, added } = await startEngine({
    "sales_01.csv": "day,item,qty\n1,a,2\n",
    "sales_02.csv": "Day,item,qty,note\n1,a,2,x\n",
    "sales_03.csv": "",
    "items.csv": "item,kind\na,b\n",
  });
  engine.close();
  expect(added.groups.map(({ sources }) => sources)).toEqual([["sales_*.csv"], ["items.csv"]]);
});

test("a file whose text starts far down is not reported as having no values", async () => {
  const { report } = await read({ a: "k,v\n1,x\n", b: `k,v\n${"1,\n".repeat(400)}2,y\n` });
  expect(report.files.map(({ columns }) => columns[1].ownType)).toEqual([STRING, STRING]);
});
