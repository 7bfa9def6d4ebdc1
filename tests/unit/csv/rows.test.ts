import fc from "fast-check";
import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { sampleLength, tableLines } from "../../../src/document/sample";
import { applyRemedy, type ScanOptions } from "../../../src/formats/options";
import { csvFilesOf } from "../../../src/formats/reading";
import { runQuery, scanQuery } from "../../support/engine";
import { encoded, read } from "../../support/reading";

const NEW: ScanOptions = { rules: 2 };
const lines = (...all: string[]) => all.join("\n") + "\n";
const rowsOf = (count: number, row: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => row(index));

async function click(text: string, label: string, options = NEW) {
  const { report, problem } = await read(text, options);
  const remedies = [...report.notices.flatMap((notice) => notice.remedies), ...(problem?.remedies ?? [])];
  const remedy = remedies.find((offered) => offered.label === label);
  if (!remedy) throw new Error(`Only these are offered: ${remedies.map((offered) => offered.label).join(", ")}`);
  return read(text, applyRemedy(options, remedy.change));
}

/** Each line that starts with `!` is not data. The file must read as it does without them. */
const MESSY: [name: string, lines: string[]][] = [
  ["a last total", ["shop,qty,cost", "A,1,2.50", "B,2,4.25", "!Total,3,6.75"]],
  ["a first total", ["shop,qty", "!Grand Total,6", "A,1", "B,2", "C,3"]],
  ["a total in the middle", ["shop,qty", "A,1", "B,2", "!TOTAL:,10", "C,3", "D,4"]],
  ["a total among dates", ["day,amount", "2024-01-15,1.5", "2024-01-16,2.5", "!Summe,4.0"]],
  ["a label in a later column", ["day,what,amount", "2024-01-15,tea,1.5", "2024-01-16,jam,2.5", "!,Итого,4.0"]],
  ["a dated total", ["day,what,amount", "2024-01-15,tea,1.5", "2024-01-16,jam,2.5", "!2024-01-31,Total,4.0"]],
  ["a total in Japanese", ["店,数", "東京,10", "大阪,20", "!合計,30"]],
  ["currency and decimal commas", ["Posten;Betrag", "Miete;1.200,50 €", "Bonus;-200,25 €", "!Gesamtsumme;1.000,25 €"]],
  ["accountants' negatives", ["what,amount", 'a,"$1,200.00"', "b,($200.00)", '!Total (USD),"$1,000.00"']],
  ["a rounded total", ["who,share", "a,33.33", "b,33.33", "c,33.33", "!Total,100.00"]],
  ["an average beside a sum", ["ad,clicks,rate", "a,10,0.5", "b,30,0.7", "!Total: all ads,40,0.6"]],
  ["an unlabelled last total", ["shop,qty", "A,15", "B,27", "C,31", "!,73"]],
  ["an extra cell", ["shop,qty", "A,1", "B,2", "!,3,Total"]],
  ["an amount pushed right", ["shop,qty", "A,1", "B,2", "!Total,,3"]],
  ["an amount pulled left", ["day,what,qty", "2024-01-15,a,1", "2024-01-16,b,2", "!Total,3"]],
  [
    "an invoice's tax",
    [
      "item,qty,price,sum",
      "a,2,10.00,20.00",
      "b,1,5.50,5.50",
      "!,,Subtotal,25.50",
      "!,,VAT 20%,5.10",
      "!,,Total,30.60",
    ],
  ],
  [
    "shipping below a subtotal",
    ["item,qty,price,sum", "a,2,10.00,20.00", "b,1,5.50,5.50", "!,,Subtotal,25.50", "!,,Shipping,4.00"],
  ],
  [
    "figures below a line of dashes",
    [
      "id,day,payee,amount",
      "71,2024-01-15,a,35.50",
      "72,2024-01-16,b,120.00",
      "!----------",
      "!Spent:2 payments,155.50 EUR",
      "!Records:,2,,",
    ],
  ],
  [
    "a pivot table's subtotals",
    ["label,qty", "!North,70", "tea,30", "jam,40", "!South,25", "tea,11", "jam,14", "!Grand Total,95"],
  ],
  [
    "a pivot table's subtotals below their rows, with a share and a row of zeros",
    [
      "label,qty,mean",
      "tea,30,1.5",
      "jam,40,2.5",
      "!North,70,2.1",
      "ham,0,0",
      "tea,25,4.5",
      "!South,25,4.5",
      "!Grand Total,95,2.7",
    ],
  ],
  [
    "a pivot table's two levels of subtotals",
    [
      "label,2023,2024",
      "!North,70,9",
      "!Oslo,30,4",
      "tea,12,1",
      "jam,18,3",
      "!Bodø,40,5",
      "tea,40,5",
      "!South,25,8",
      "!Rome,25,8",
      "tea,11,6",
      "jam,14,2",
      "!Grand Total,95,17",
    ],
  ],
  [
    "a blank row where all is quoted",
    ['"day","what","amount"', '"2024-01-15","tea","1.5"', '!"","",""', '"2024-01-16","jam","2.5"'],
  ],
  ["a label without its accents", ["nimi,määrä", "a,1", "b,2", "!YHTEENSA,3"]],
  [
    "a trailer",
    ["day,payee,amount", "2024-01-15,a,12.50", "2024-01-16,b,7.25", "2024-01-17,c,1.10", "!TRAILER,3,20.85"],
  ],
  [
    "a firm's totals",
    ["day,who,pay", "2024-01-15,a,12.50", "2024-01-16,b,7.25", "2024-01-17,c,1.10", "!2024-01-31,Company Totals,20.85"],
  ],
  [
    "subtotals with no date and a label of their own",
    [
      "day,payee,amount",
      "2024-01-15,a,12.50",
      "2024-01-16,b,7.25",
      "!,Movement,19.75",
      "2024-02-15,c,1.10",
      "2024-02-16,d,3.00",
      "!,Movement,4.10",
    ],
  ],
  ["the NULL of a ROLLUP", ["region,sales", "North,12.50", "South,7.25", "West,1.10", "!NULL,20.85"]],
  [
    "a ROLLUP of two keys",
    [
      "region,item,sales",
      "N,a,12.50",
      "N,b,7.25",
      "!N,NULL,19.75",
      "S,a,1.10",
      "S,b,3.00",
      "!S,NULL,4.10",
      "!NULL,NULL,23.85",
    ],
  ],
  [
    "subtotals with a gap, and no grand total",
    [
      "region,item,sales",
      ...rowsOf(40, (i) => `Region ${i},tea,${i}.25\nRegion ${i},jam,7.50\n!Region ${i},,${i + 7}.75`).flatMap(
        (group) => group.split("\n"),
      ),
    ],
  ],
  ["a phrase for a label", ["what,cost", "Rent,500", "Food,120", "!Total spent on the trip,620"]],
  [
    "totals by category",
    [
      "state,ad,cost",
      "on,a,5",
      "on,b,7",
      "off,c,9",
      "on,d,1",
      "!Total: Search,,14",
      "!Total: Video,,8",
      "!Total: Account,,22",
    ],
  ],
  ["a page's footer", ["day,qty", '"Mar 4, 2024",1', '"Mar 5, 2024",2', "!Printed 3/6/2024 by Ann", "!Page 1 of 1"]],
  ["a question", ["Q1,Q2", "!Your name,How old are you?", "Ann,30", "Bo,41"]],
  ["a label in the last column", ["cost,shop,day", "1.5,a,2024-01-15", "2.5,b,2024-01-16", "!4.0,,Total"]],
  ["an unknown label among dates", ["day,shop,cost", "2024-01-15,a,1.5", "2024-01-16,b,2.5", "!Jumla,,4.0"]],
  ["a total beside an empty column", ["tag,shop,qty", ",a,15", ",b,27", ",c,31", "!,,73"]],
  [
    "a dated summary with no name",
    ["day,ad,cost", "!2024-05-01,,66", "2024-05-01,a,11", "2024-05-01,b,22", "2024-05-01,c,33"],
  ],
  ["an undated sum", ["who,day,cost", "a,2024-05-01,11", "b,2024-05-02,22", "c,2024-05-03,34", "!Owed,,67"]],
  ["a total of durations", ["task,time", "a,1:45", "b,20:30", "c,3:00", "!Total,25:15"]],
  [
    "subtotals by date",
    [
      "day,what,n",
      "5/13/2024,a,4",
      "5/13/2024,b,8",
      "!5/13/2024 Total,,12",
      "5/14/2024,a,6",
      "5/14/2024,b,9",
      "!5/14/2024 Total,,15",
    ],
  ],
  ["statistics beside a total", ["who,n", "a,10", "b,20", "c,60", "!Total,90", "!Average,30", "!Min,10"]],
  ["a count of records", ["day,who,n", "2024-05-01,a,10", "2024-05-02,b,20", "2024-05-03,c,7", "!Row count,,3"]],
  ["a total that counts Max", ["who,n", "Ann,10", "Bo,20", "Max,60", "!Total,90"]],
  ["a label in spaced letters", ["who,n", "a,10", "b,20", "!T O T A L,30"]],
  ["a label behind marks", ["who,n", "a,10", "b,20", "!** Total **,30"]],
  [
    "totals marked by stars",
    [
      "mark,account,day,n",
      ",71,2024-05-01,15",
      ",71,2024-05-02,25",
      "!*,71,,40",
      ",72,2024-05-03,11",
      ",72,2024-05-04,12",
      "!*,72,,23",
      "!**,,,63",
    ],
  ],
  ["a short total", ["shop,qty,note", "A,1,x", "B,2,y", "!Total,3"]],
  [
    "subtotals on two levels",
    [
      "area,shop,qty",
      "N,a,1",
      "N,b,2",
      "!N Total,,3",
      "S,c,4",
      "!S Total,,4",
      "!Subtotal,,7",
      "W,d,5",
      "W,e,6",
      "!W Total,,11",
      "!Subtotal,,11",
      "!Grand Total,,18",
    ],
  ],
  ["subtotals in two columns", ["area,qty", "N,1", "N,2", "!N Total,3", "S,4", "S,5", "!S Total,9"]],
  ["subtotals above their groups", ["area,shop,qty", "!Total N,,3", "N,a,1", "N,b,2", "!Total S,,9", "S,c,4", "S,d,5"]],
  ["unlabelled subtotals", ["area,qty", "N,10", "N,25", "!,35", "S,41", "S,52", "!,93", "!,128"]],
  ["a total that counts Total Tools", ["firm,staff", "Oslo,40", "Total Tools,9", "Lima,25", "!Total,74"]],
  [
    "a total and notes",
    ["shop,qty", "A,1", "B,2", "!Total,3", "!", "!Prepared by accounts", "!Source: till, bank, post"],
  ],
  [
    "notes padded by a spreadsheet",
    ["day,what,qty", "2024-01-15,a,1", "2024-01-16,b,2", "!,,", "!All figures are provisional,,"],
  ],
  [
    "more notes than rows",
    ["!Report", "!", "shop,qty,cost", "A,1,5", "B,2,6", "!", ...rowsOf(9, (i) => `!Remark number ${i} follows`)],
  ],
  ["psql's output", ["id|name", "!--+-----", "1|a", "2|b", "!(2 rows)"]],
  ["one column from a console", ["id", "!-----", "1", "2", "!(2 rows affected)"]],
  ["units", ["at,temp,wind", "!,°C,m/s", "2024-01-15,1.5,3", "2024-01-16,2.5,4"]],
  ["one unit", ["site,depth", "!,(m)", "a,1.5", "b,2.5"]],
  ["the header again, among text", ["name,town", "Ann,Oslo", "!name,town", "Bo,Lima"]],
  ["joined files with titles", ["shop,qty", "A,1", "B,3", "!", "!Second quarter", "!\ufeffshop,qty", "C,2"]],
  [
    "long account details",
    [
      ...rowsOf(150, (i) => `!Detail ${i};${i % 2 ? "text" : i}`),
      "!",
      "Tag;Text;Betrag",
      "2024-01-15;a;1,50",
      "2024-01-16;b;2,50",
    ],
  ],
  [
    "details beyond the first rows",
    [
      ...rowsOf(2000, (i) => `!Some remark on the account ${i}`),
      "!",
      "Tag;Text;Betrag",
      "2024-01-15;a;1,50",
      "2024-01-16;b;2,50",
    ],
  ],
  [
    "a smaller table above",
    ["!day,users", "!2024-01-15,1", "!2024-01-16,2", "!", "land,visits", "NO,1", "PE,2", "JP,3"],
  ],
  [
    "a wider table far below",
    ["land,visits", ...rowsOf(4000, (i) => `land ${i},${i}`), "!", "!Devices", "!kind,os,n", "!a,b,1", "!c,d,2"],
  ],
];

const marked = (all: string[]) => lines(...all.map((line) => line.replace(/^!/, "")));
const clean = (all: string[]) => lines(...all.filter((line) => !line.startsWith("!")));

describe.each(MESSY)("%s", (_name, all) => {
  test("is left out, said and listed", async () => {
    const [got, wanted] = await Promise.all([read(marked(all), NEW), read(clean(all), NEW)]);
    expect([got.problem, got.columns, got.rows]).toEqual([null, wanted.columns, wanted.rows]);
    const leftOut = all.flatMap((line, at) => (/^!.*[^,]/.test(line) ? at + 1 : []));
    expect(got.report.skipped.count).toBe(leftOut.length);
    expect(got.report.skipped.rows.map(({ line }) => line).slice(0, 100)).toEqual(leftOut.slice(0, 100));
    for (const { reason } of got.report.skipped.rows)
      expect(got.report.notices.map(({ skipped }) => skipped)).toContain(reason);
  });

  test("gives sound first rows for a link", async () => {
    const got = await read(marked(all), NEW);
    const [file] = csvFilesOf(got.report);
    const kept = tableLines(marked(all).split("\n"), file);
    const sample = await read(lines(...kept.slice(0, sampleLength(kept, file.dialect, 3))), NEW);
    expect(sample.rows.slice(0, 2)).toEqual(got.rows.slice(0, 2));
    expect(got.rows).toEqual(expect.arrayContaining(sample.rows));
  });
});

test.each([
  ["a name that starts with Total", ["firm,staff", "Oslo,40", "Lima,25", "Total Tools,9"]],
  ["a phrase on a small row", ["what,n", "Saw,30", "Drill,25", "Summa cutter,1"]],
  ["a gap in the last of three rows", ["day,what,n", "2024-05-01,a,15", "2024-05-02,b,25", "2024-05-03,,40"]],
  ["a row that equals the sum", ["firm,staff", "Oslo,40", "Lima,25", "Kyiv,65"]],
  ["numbers that add up", ["a,b", "1,2", "2,3", "3,5"]],
  ["a row with no name", ["firm,staff", "Oslo,40", ",7", "Lima,25"]],
  ["a stop for petrol", ["day,payee,amount", "2024-01-15,Shop,5", "2024-01-16,TOTAL,40", "2024-01-17,Bar,7"]],
  ["a shoe shop and a transfer", ["payee,amount", "New Balance,80", "Balance transfer,5", "Opening night,3"]],
  ["a last row with only a name", ["firm,staff,sites", "Oslo,40,1", "Lima,25,2", "Kyiv,,"]],
  [
    "groups with gaps between them",
    ["firm,town,staff", "A,Oslo,40", "", "B,Lima,", "C,Rome,3", "", "D,Kyiv,n/a", "E,Bonn,4"],
  ],
  ["a value of two lines", ["id,address", '1,"12 High St\nLeeds, UK"', "2,x"]],
])("%s is data, with no warning", async (_name, all) => {
  const got = await read(lines(...all), NEW);
  expect(got.rows).toHaveLength(all.filter(Boolean).length - 1);
  expect(got.report.notices.filter(({ level }) => level === "warning")).toEqual([]);
});

test("a name that starts with Total stays even where it equals the sum", async () => {
  const got = await read(lines("firm,staff", "Oslo,40", "Lima,25", "Total Tools,65"), NEW);
  expect(got.rows).toHaveLength(3);
});

test.each([1, 2, 3, 5, 8])("a report with headings and groups of %i loses its totals", async (size) => {
  const group = (at: number) => [
    `Client ${at},,`,
    ...rowsOf(size, () => ",2024-05-13,12.50"),
    `Total for Client ${at},,${size * 12.5}`,
  ];
  const text = lines("name,day,cost", ...rowsOf(10, (at) => group(at).join("\n")), `TOTAL,,${size * 125}`);
  expect((await read(text, NEW)).rows).toHaveLength(10 * (size + 1));
  expect((await read(text)).rows).toHaveLength(10 * (size + 2) + 1);
});

test("a total whose formula failed is pointed out", async () => {
  const got = await click(lines("who,n", "a,1", "b,2", "Total,#REF!"), "Leave out all such rows");
  expect(got.rows).toHaveLength(2);
});

test("a total with an extra cell is a long row to a stored query", async () => {
  const text = lines("shop,qty", "A,1", "B,2", ",9,Total");
  expect((await read(text)).problem?.message).toContain("has 3 fields");
  expect((await read(text, { longRows: "skip" })).rows).toHaveLength(2);
  expect((await read(text, NEW)).rows).toHaveLength(3);
});

test("a line of dashes below the header has one notice", async () => {
  const got = await read(lines("|shop|qty|", "|--------|", "|A|1|", "|B|2|", "|C|4|"), NEW);
  expect(got.rows).toHaveLength(3);
  expect(got.report.notices.map(({ message }) => message)).toEqual([expect.stringContaining("and is left out")]);
});

test("a last row with a gap that equals the only two others is warned of", async () => {
  const got = await read(
    lines("day,what,amount", "2024-01-15,tea,12.50", "2024-01-16,jam,30.25", "2024-01-31,,42.75"),
    NEW,
  );
  expect([got.rows.length, got.notices]).toEqual([3, expect.stringContaining("may be chance")]);
});

test("rows that come in equal pairs are no subtotals, though a total is half their sum", async () => {
  const pairs = ["rent,500.25", "bank,500.25", "food,120.50", "cash,120.50", "fuel,60.10", "card,60.10"];
  expect((await read(lines("account,amount", ...pairs, "Total,680.85"), NEW)).rows).toHaveLength(7);
});

test("a logger's second row of labels goes with its first", async () => {
  const got = await read(lines("at,site,rain", "TS,,mm", ",Smp,Tot", "2024-01-15,a,1.5", "2024-01-16,b,2.5"), NEW);
  expect(got.rows.map(([, , rain]) => rain)).toEqual([1.5, 2.5]);
});

test("revenue is no subtotal of cost and profit", async () => {
  const years = rowsOf(4, (i) => `202${i},cost,${i}10.25\n202${i},profit,30.50\n202${i},revenue,${i}40.75`);
  expect((await read(lines("year,line,amount", ...years, ",,5"), NEW)).rows).toHaveLength(13);
});

test("a balance is found without its accents", async () => {
  const text = lines(
    "date;libellé;montant",
    "15/01/2024;SOLDE PRECEDENT;100,00",
    "16/01/2024;thé;-5,00",
    "17/01/2024;pain;-2,00",
  );
  expect((await click(text, "Leave the balances out")).rows).toHaveLength(2);
});

test("a small table below a long one can be chosen", async () => {
  const text = lines(
    "day,what,qty",
    ...rowsOf(3000, (i) => `2024-01-15,item ${i},2`),
    "",
    "Fees",
    "kind,fee",
    "wire,15.00",
    "cash,3.00",
  );
  expect((await click(text, "Read the table at line 3004")).rows).toEqual([
    ["wire", 15],
    ["cash", 3],
  ]);
});

test("subtotals that stand apart from their rows are still warned of once the grand total is left out", async () => {
  const pivot = lines("label,qty", "North,70", "South,25", "tea,41", "jam,54", "Grand Total,95");
  const { report } = await click(pivot, "Leave out all such rows");
  const warnings = report.notices.filter(({ level }) => level === "warning");
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("reach 2 times over")]);
});

describe("one click", () => {
  const proven = lines("shop,qty", "A,1", "B,2", "Total,3");
  const doubtful = lines("shop,qty", "A,1", "B,2", "Total,9");
  const balances = lines(
    "day,text,amount",
    "2024-05-01,Opening balance,100",
    "2024-05-14,tea,-5",
    "2024-05-31,Closing balance,95",
  );
  const units = lines("at,temp,wind", ",°C,m/s", "2024-01-15,1.5,3");
  const survey = lines("id,Travel,,View", ",Bus,Train,Answer", "1,Bus,,Good", "2,,Train,Poor");
  const two = lines("day,users", "2024-01-15,1", "2024-01-16,2", "2024-01-17,3", "", "land,visits", "NO,1", "PE,2");
  const stray = lines("id,title,year", '1,"Night,2001', '2,Singles 12",2004', "3,Meadow,2010");
  const wrapped = lines('"name,age"', '"""Lee, Ann"",34"', '"Bo,40"');
  const OLD: ScanOptions = {};
  const PAYMENTS = "day:Date text:String amount:Int64";

  test.each<[string, string, ScanOptions, string, number]>([
    [proven, "Put the totals back", NEW, "shop:String qty:Int64", 3],
    [proven, "Yes, leave the totals out", NEW, "shop:String qty:Int64", 2],
    [doubtful, "Leave out all such rows", NEW, "shop:String qty:Int64", 2],
    [doubtful, "They are data", NEW, "shop:String qty:Int64", 3],
    [doubtful, "Leave out all such rows", OLD, "shop:String qty:Int64", 2],
    [balances, "Leave the balances out", NEW, PAYMENTS, 1],
    [balances.replace("Closing balance", "#Saldo końcowe"), "Leave the balances out", NEW, PAYMENTS, 1],
    [balances.replace("Closing balance", "S A L D O"), "Leave the balances out", NEW, PAYMENTS, 1],
    [balances, "Keep the balances", NEW, PAYMENTS, 3],
    [units, "Join the labels to the names", NEW, "at:Date temp °C:Float64 wind m/s:Int64", 1],
    [units, "Read the labels as data", NEW, "at:Date temp:String wind:String", 2],
    [
      survey,
      "Join the labels to the names",
      NEW,
      "id:Int64 Travel Bus:String Travel Train:String View Answer:String",
      2,
    ],
    [two, "Read the table at line 6", NEW, "land:String visits:Int64", 2],
    [stray, "Read quotes as plain text", NEW, "id:Int64 title:String year:Int64", 3],
    [lines("a,n", "x,1", "a,n", "y,2"), "Put the repeated headers back", NEW, "a:String n:String", 3],
    [lines("a,n", "x,1", "y,2", "Source: us"), "Put the notes back", NEW, "a:String n:Int64", 3],
    [wrapped, "Read one column", NEW, "name,age:String", 2],
  ])("%j: %s", async (text, label, options, columns, count) => {
    const got = await click(text, label, options);
    expect([got.columns, got.rows.length]).toEqual([columns, count]);
    expect(got.report.notices.filter(({ level }) => level === "warning")).toEqual([]);
  });

  test.each<[string, string, number]>([
    [proven, "Leave the totals out", 3],
    [units, "Leave the labels out", 2],
    [two, "Read the largest table", 6],
    [wrapped, "Split the lines", 2],
    [lines("a,n", "x,1", "a,n", "y,2"), "Leave the repeated headers out", 3],
    [lines("a,n", "x,1", "y,2", "Source: us"), "Leave the notes out", 3],
    [lines("id, name", "1, Oslo", "2, Lima"), "Drop those spaces", 2],
    [lines('"id","name"', '"1","Oslo"', '"2",""'), "Read them as null", 2],
  ])("a stored query keeps the rows of %j until %s", async (text, label, count) => {
    const [before, after, wanted] = await Promise.all([read(text), click(text, label, OLD), read(text, NEW)]);
    expect([before.rows.length, before.report.notices.length]).toEqual([count, 1]);
    expect(before.rows).not.toEqual(wanted.rows);
    expect([after.columns, after.rows]).toEqual([wanted.columns, wanted.rows]);
  });
});

describe("a large file", () => {
  const COUNT = 60_000;
  const body = rowsOf(COUNT, (i) => `shop number ${i},${i % 7},$${i % 100}.25`);
  const total = `Total,,$${(COUNT / 100) * 4950 + COUNT / 4}.00`;
  const text = lines("shop,qty,cost", ...body, total, "", "Source: till");

  test.each([
    ["in splits", { "a.csv": text }],
    ["gzipped", { "a.csv.gz": gzipSync(new TextEncoder().encode(text)) }],
    ["in UTF-16", { "a.csv": encoded(`\ufeff${text}`, "utf-16le") }],
  ])("loses its total %s, whichever columns are read", async (_name, files) => {
    const { nodes } = scanQuery(NEW);
    const step = { kind: "drop", columns: ["qty", "cost"], strict: true };
    const query = { nodes: [...nodes, { id: "n", step, inputs: ["scan"] }], output: "n" };
    const { tables, analysis } = await runQuery(query, files, { splitBytes: 200_000 });
    expect(tables[0].rows.length).toBe(COUNT);
    expect(analysis.scans.scan.notices.map(({ id }) => id)).toContain("total:out");
  });

  test("finds dated subtotals far down by the one at its end", async () => {
    const group = [...rowsOf(3000, (i) => `2024-01-15,item ${i} ${"x".repeat(500)},2`), "2024-01-31,Total,6000"];
    const got = await read(lines("day,what,qty", ...group, ...group, ...group), NEW);
    expect([got.rows.length, got.report.skipped.count]).toEqual([9000, 3]);
  });

  test("warns of a lone dated subtotal in the middle", async () => {
    const group = rowsOf(5000, (i) => `2024-01-15,item ${i},2`);
    const got = await read(lines("day,what,qty", ...group, "2024-01-31,Subtotal,10000", ...group), NEW);
    expect(got.notices).toContain("line 5002");
  });

  test("keeps a total that is wrong", async () => {
    const got = await read(lines("shop,qty,cost", ...body, "Total,,$9000000.00"), NEW, { splitBytes: 200_000 });
    expect(got.rows).toHaveLength(COUNT + 1);
    expect(got.notices).toContain("does not prove");
  });
});

test("rows and notices do not depend on how the file is cut up", async () => {
  const odd = fc.constantFrom(
    "Total,,%",
    ",,%",
    "N Total,,%",
    "Total,,7",
    "Total Tools,x,3",
    "k,s,n",
    "",
    "Source: us",
    "loose",
    "x,y,2",
    "x,y,5",
    ",,%,Sum",
    "a,b,c",
    "Closing balance,,4",
  );
  const cutting = fc.record({
    chunkBytes: fc.integer({ min: 8, max: 90 }),
    splitBytes: fc.integer({ min: 20, max: 300 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(odd, { maxLength: 7 }), cutting, async (late, settings) => {
      const text = lines("k,s,n", ...rowsOf(205, () => "r,t,1"), ...late.map((line) => line.replace("%", "205")));
      const [whole, cut] = await Promise.all([read(text, NEW, { workers: 1 }), read(text, NEW, settings)]);
      expect([cut.problem, cut.rows, cut.notices]).toEqual([whole.problem, whole.rows, whole.notices]);
    }),
    { seed: 5, numRuns: 60 },
  );
});
