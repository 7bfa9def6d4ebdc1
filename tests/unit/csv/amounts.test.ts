import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { restoreDocumentText } from "../../../src/document/restore";
import { applyRemedy, type ScanOptions } from "../../../src/formats/options";
import { columnUnits } from "../../../src/plan/units";
import { type Files, runQuery, scanQuery, startEngine } from "../../support/engine";
import { read } from "../../support/reading";

const NEW = { rules: 2 } as const;

function csv(cells: string[], name = "v", separator = ",") {
  const rows = cells.map((cell, row) => `r${row}x${separator}"${cell.replaceAll('"', '""')}"\n`);
  return `k${separator}${name}\n${rows.join("")}`;
}

/** The second column of what is read, after clicking the remedies with these labels. */
async function column(files: Files | string, clicks: string[] = [], given: ScanOptions = NEW, settings = {}) {
  let options = given;
  let result = await read(files, options, settings);
  for (const label of clicks) {
    const remedies = result.report.notices.flatMap((notice) => notice.remedies);
    expect(remedies.map((remedy) => remedy.label)).toContain(label);
    options = applyRemedy(options, remedies.find((remedy) => remedy.label === label)!.change);
    result = await read(files, options, settings);
  }
  expect(result.problem).toBeNull();
  const warnings = result.report.notices.filter(({ level }) => level === "warning").map(({ id }) => id);
  return { ...result, values: result.rows.map((row) => row[1]), warnings };
}

describe("amounts", () => {
  test.each([
    [
      ["$1,259.00", "-$5", "($12.50)", "$(3.10)", "$-2", "6.25-", " $ -   ", "$.50"],
      [1259, -5, -12.5, -3.1, -2, -6.25, 0, 0.5],
    ],
    [
      ["85,50 €", "1.200 €", "-3,00\u00a0€", "12,- €", "4 EUR"],
      [85.5, 1200, -3, 12, 4],
    ],
    [
      ["1.200 €", "85 €"],
      [1200, 85],
    ],
    [
      ["$1,200", "$3,400"],
      [1200, 3400],
    ],
    [
      ["1 200,00 kr", "−35,50 kr.", "kr 1\u202f000,10"],
      [1200, -35.5, 1000.1],
    ],
    [
      ["R$ 3,10", "-R$ 1.000,00"],
      [3.1, -1000],
    ],
    [
      ["CHF 1’200.50", "CHF 12.–"],
      [1200.5, 12],
    ],
    [
      ["Rs.1,20,000", "Rs. 50"],
      [120_000, 50],
    ],
    [
      ["R2.50", "R3"],
      [2.5, 3],
    ],
    [
      ["1,500円", "80円"],
      [1500, 80],
    ],
    [
      ["US $5.00", "$6.50 USD"],
      [5, 6.5],
    ],
    [["15 000 IDR"], [15_000]],
    [
      ["1 200", "85"],
      [1200, 85],
    ],
    [
      ["12 %", "12.3%", "-7%", "(5%)"],
      [0.12, 0.123, -0.07, -0.05],
    ],
  ])("%j is %j", async (cells, values) => {
    expect(await column(csv(cells))).toMatchObject({
      values,
      warnings: [],
      notices: expect.stringContaining("read as a number"),
    });
    expect((await column(csv(cells), ["Read as text"])).values).toEqual(cells);
  });

  test.each([
    [["R1", "R2", "7"]],
    [["+47 123 456"]],
    [["PHP 7.4", "PHP 8.1"]],
    [["(1)", "(2)"]],
    [["18+", "65+"]],
    [["555 123 456"]],
    [["$1-$5", "$5-$9"]],
    [["1.5k", "$2M"]],
    [["12 a", "3 B"]],
  ])("%j is text", async (cells) => expect(await column(csv(cells))).toMatchObject({ values: cells, warnings: [] }));

  test("a single column of amounts is not split at its decimal commas", async () => {
    expect((await read("Betrag\n85,50 €\n1.200,00 €\n", NEW)).rows).toEqual([[85.5], [1200]]);
  });

  test("a bank's export sums by month", async () => {
    const bank =
      'Date,Amount\n01/03/2024,"$1,234.50"\n01/15/2024,(12.00)\n02/11/2024,"($1,000.25)"\n02/25/2024,-$5.00\n';
    const code = `pl.scan_csv("a.csv", try_parse_dates=True,\n# floe: rules=2\n).group_by(pl.col("Date").dt.month()).agg(pl.sum("Amount"))`;
    const { tables } = await runQuery(parseProgram(code).query, { "a.csv": bank });
    expect(tables[0].rows).toEqual([
      [1, 1222.5],
      [2, -1005.25],
    ]);
  });

  test("which of CR and DR is negative is said, and can be changed", async () => {
    const both = csv(["12.50 CR", "3.00 DR"]);
    expect(await column(both)).toMatchObject({ values: [12.5, -3], warnings: ["negativeDR"] });
    expect(await column(both, ["CR is negative"])).toMatchObject({ values: [-12.5, 3], warnings: [] });
    expect(await column(csv(["12.50", "3.00 CR"]))).toMatchObject({ values: [12.5, -3], warnings: ["negativeCR"] });
  });

  test("Soll and Haben are sides too", async () => {
    const both = csv(["1.577,34 S", "2,22H", "0,50 € S"], "v", ";");
    expect(await column(both)).toMatchObject({ values: [-1577.34, 2.22, -0.5], warnings: ["negativeDR"] });
    expect(await column(both, ["H is negative"])).toMatchObject({ values: [1577.34, -2.22, 0.5], warnings: [] });
  });

  test("sums of money with three decimals throughout may have thousands, and prices need not", async () => {
    const cells = ["680.000", "263.861"];
    expect(await column(csv(cells, "Jumlah"), ["Read 680.000 as 680000"])).toMatchObject({
      values: [680_000, 263_861],
    });
    expect(await column(csv(cells, "price"))).toMatchObject({ values: [680, 263.861], warnings: [] });
  });

  test("a bare number among percentages raises a warning", async () => {
    expect(await column(csv(["12%", "15"]))).toMatchObject({ values: [0.12, 15], warnings: ["barePercents"] });
    expect((await column(csv(["12%", "0.5"]), ["Keep it so"])).warnings).toEqual([]);
  });

  test.each([
    ["one file", { "a.csv": csv(["$5.00", "3.25 €"]) }],
    ["two spellings", { "a.csv": csv(["$5.00", "3,25 €"]) }],
    ["two files", { "a.csv": csv(["$5.00"]), "b.csv": csv(["3,25 €"], "v", ";") }],
  ])("two currencies in %s stay text until they are split", async (_, files) => {
    expect(await column(files)).toMatchObject({ columns: "k:String v:String", warnings: ["currencies"] });
    const split = await column(files, ["Split into amount and currency"]);
    expect(split).toMatchObject({ columns: "k:String v:Float64 v currency:String", warnings: [] });
    expect(split.rows.map((row) => row.slice(1))).toEqual([
      [5, "$"],
      [3.25, "€"],
    ]);
  });

  test("per file, each has its currency, and a warning says that they differ", async () => {
    const { tables, analysis } = await runQuery(scanQuery(NEW, "perFile"), {
      "a.csv": csv(["$5"]),
      "b.csv": csv(["€3"]),
    });
    expect(tables.map(({ rows }) => rows[0][1])).toEqual([5, 3]);
    expect(analysis.scans.scan.notices[0]).toMatchObject({ id: "currencies", level: "warning" });
  });

  test("a column that is split off cannot take another's name", async () => {
    const { problem } = await read(csv(["$5"]), { ...NEW, columns: [{ name: "v", split: "k" }] });
    expect(problem?.message).toContain("needs a name that no other column has");
  });
});

describe("decimal marks", () => {
  test.each([
    ['a,b,c\nx,"31,204",1.25\ny,870,2\n', 31_204],
    ['a,b,c\nx,"31,204","1,25"\ny,870,2\n', 31.204],
    ["a;b;c\nx;31.204;1,5\ny;870;2\n", 31_204],
    ["a;b;c\nx;1,659 €;40,2\ny;1,709 €;38,0\n", 1.659],
  ])("%j is settled by its other columns", async (text, value) => {
    const { values, warnings } = await column(text);
    expect([values[0], warnings]).toEqual([value, []]);
  });

  test("a list such as 1,3 settles nothing", async () => {
    expect((await column('a,b,c\nx,1.250,"1,3"\n')).warnings).toEqual(["decimalMark"]);
  });

  test.each([
    ["thousands", csv(["12.480", "987"]), "12.480", [12.48, 987], [12_480, 987]],
    ["thousands", csv(["$1.200", "$850"]), "1.200", [1.2, 850], [1200, 850]],
    ["strayMark", csv(["1.250", "2.375", "12,5"]), "1.250", [1.25, 2.375, 12.5], [1250, 2375, 12.5]],
    ["strayMark", csv(["1,250", "12.5"], "v", ";"), "1,250", [1.25, 12.5], [1250, 12.5]],
    [
      "strayMark",
      { "a.csv": csv(["1.250"]), "b.csv": csv(["2.375", "12,5"]) },
      "2.375",
      [1.25, 2.375, 12.5],
      [1250, 2375, 12.5],
    ],
    ["filesDisagree", { "a.csv": csv(["1.250"]), "b.csv": csv(["12,5"]) }, "1.250", [1.25, 12.5], [1250, 12.5]],
  ])("%s in %j offers both readings", async (id, files, digits, small, large) => {
    expect((await column(files)).warnings).toEqual([id]);
    const labels = [".", ""].map((mark) => `Read ${digits} as ${Number(digits.replace(/[.,]/, mark))}`);
    expect(await column(files, [labels[0]])).toMatchObject({ values: small, warnings: [] });
    expect(await column(files, [labels[1]])).toMatchObject({ values: large, warnings: [] });
  });

  test("points and commas in one column can both mark decimals", async () => {
    const { values, warnings } = await column(csv(["1.5", "12,5", "3"]), ["Points and commas both mark decimals"]);
    expect([values, warnings]).toEqual([[1.5, 12.5, 3], []]);
  });

  test.each([[["1.250", "2.375"]], [["1.250", "2", "0.5"]], [["1.250", "1.234,5", "12,5"]], [["1,250", "12.5"]]])(
    "%j raises no notice",
    async (cells) => expect((await column(csv(cells))).notices).toBe(""),
  );
});

describe("codes", () => {
  test.each([[["3.1", "3.2", "3.10"]], [["2,10", "2", "2,1"]], [["250.10", "250.01", "250.1"]]])(
    "%j may be codes",
    async (cells) => {
      expect((await column(csv(cells))).warnings).toEqual(["twins"]);
      expect(await column(csv(cells), ["Read as text"])).toMatchObject({ values: cells, warnings: [] });
      expect((await column(csv(cells), ["Keep as numbers"])).warnings).toEqual([]);
    },
  );

  test("prices are not taken for codes", async () => {
    expect((await column(csv(["2.10", "5.5", "11.99"]))).notices).toBe("");
    expect((await column(csv(["2.50", "2.5"], "Unit price"))).notices).toBe("");
  });

  test("versions are compared across files", async () => {
    const files = (name: string) => ({ "a.csv": csv(["3.1"], name), "b.csv": csv(["3.10"], name) });
    expect((await column(files("appVersion"))).warnings).toEqual(["twins"]);
    expect((await column(files("depth"))).warnings).toEqual([]);
  });

  test("an E makes a code, but not beside decimals", async () => {
    expect((await column(csv(["18E0042", "1200"]))).values).toEqual(["18E0042", "1200"]);
    expect((await column(csv(["12E3"]), ["Read as numbers anyway"])).values).toEqual([12_000]);
    expect(await column(csv(["1E3", "2.5", "1e-3"]))).toMatchObject({ values: [1000, 2.5, 0.001], notices: "" });
  });

  test("ids that Excel has rounded are told from large measurements", async () => {
    expect((await column(csv(["730041882015", "7.30042E+11"]))).warnings).toEqual(["roundedIds"]);
    expect((await column(csv(["7,30042E+11"], "EAN", ";"), ["Read as text"])).values).toEqual(["7,30042E+11"]);
    expect((await column(csv(["7.30042E+11", "12.5"]))).notices).toBe("");
  });

  test("a formula for text is its text", async () => {
    const text = 'k,v\na,="0012"\nb,"=""7"""\nc,=""\nd,=A1\n';
    expect((await column(text)).values).toEqual(["0012", "7", null, "=A1"]);
    expect((await column(text, ["Keep as written"])).values).toEqual(['="0012"', '="7"', '=""', "=A1"]);
  });
});

describe("gaps", () => {
  test.each(["#DIV/0!", "#VALUE!", "#NAME?", "#WERT!", "#NV", "#¡VALOR!", "#ДЕЛ/0!", "Err:502"])(
    "%s is null, with a warning",
    async (error) => {
      expect(await column(csv(["1.5", error]))).toMatchObject({ values: [1.5, null], warnings: ["sheetErrors"] });
      expect(await column(csv(["1.5", error]), ["Keep as null"])).toMatchObject({
        values: [1.5, null],
        warnings: [],
      });
      expect((await column(csv(["2024-01-05", error]))).values).toEqual(["2024-01-05", null]);
      expect(await column(csv(["word", error]))).toMatchObject({ values: ["word", error], notices: "" });
    },
  );

  test("one click reads every placeholder as null, however many there are", async () => {
    const cells = [...Array<string>(300).fill("-"), "$4.50", " -- ", "***", ".."];
    expect((await column(csv(cells))).warnings).toEqual(["placeholders"]);
    const { values, warnings } = await column(csv(cells), ['Read "-", "--", "***", ".." as null']);
    expect([values.slice(-5), warnings]).toEqual([[null, 4.5, null, null, null], []]);
  });

  test.each([NEW, {}])("flags are split off under %j", async (options) => {
    const text = csv(["4.8 ", "5.1 p", ": c", "-2.5*"]);
    const { rows, warnings } = await column(text, ["Split off the flag, and read gaps as null"], options);
    expect(rows.map((row) => row.slice(1))).toEqual([
      [4.8, null],
      [5.1, "p"],
      [null, null],
      [-2.5, "*"],
    ]);
    expect(warnings).toEqual([]);
  });

  test("NaN can be read as null", async () => {
    const text = csv(["1.5", "NaN", "nan"]);
    expect((await column(text)).warnings).toEqual(["nan"]);
    expect(await column(text, ['Read "NaN", "nan" as null'])).toMatchObject({
      values: [1.5, null, null],
      warnings: [],
    });
  });

  test("padded text is trimmed by one click", async () => {
    const text = csv(["BAKERY  ", "\u00a0BAKERY", "   ", "A B"]);
    expect((await column(text)).warnings).toEqual(["padded"]);
    expect(await column(text, ["Trim the spaces"])).toMatchObject({
      values: ["BAKERY", "BAKERY", null, "A B"],
      warnings: [],
    });
    expect((await column(text, ["Keep them"])).warnings).toEqual([]);
  });

  test("one stray space raises a notice only if it splits a value in two", async () => {
    expect((await column(csv(["Oslo", "Lima", " Kyiv"]))).notices).toBe("");
    expect((await column(csv(["Oslo", "Lima", "Lima "]))).warnings).toEqual(["padded"]);
    expect((await column(csv(["Oslo", "Lima ", "Kyiv "]))).warnings).toEqual(["padded"]);
  });

  test("a first row with gaps is not offered for skipping", async () => {
    const { report } = await read("y,a,b\n1901,none,none\n1902,1,2\n1903,3,4\n", NEW);
    expect(report.notices.flatMap(({ remedies }) => remedies.map(({ label }) => label)).join()).not.toMatch(
      /skip|header/i,
    );
  });
});

test.each([
  ["1.25", "$2.50", 2.5, []],
  ["$1.25", "€2.50", "€2.50", ["currencies"]],
  ["7", "#REF!", null, ["sheetErrors"]],
  ["7.25", "-", "-", ["placeholders"]],
  ["7.25", "5.1 p", "5.1 p", ["flags"]],
  ["1.250", "12,5", 12.5, ["strayMark"]],
  ["3.1", "3.10", 3.1, ["twins"]],
  ["Oslo", '="007"', "007", []],
  ["Oslo", "Oslo ", "Oslo ", ["padded"]],
  ["12E3", "0.5", 0.5, []],
])("after 9,000 of %s, %s is found, however the file is cut", async (usual, last, value, warnings) => {
  const text = csv([...Array<string>(9000).fill(usual), last]);
  const whole = await column(text);
  expect([whole.values.at(-1), whole.warnings]).toEqual([value, warnings]);
  const cut = await column(text, [], NEW, { chunkBytes: 2000, splitBytes: 30_000, workers: 3 });
  expect([cut.values, cut.notices]).toEqual([whole.values, whole.notices]);
});

describe("old queries", () => {
  const files = {
    "a.csv": 'item,price,rate,sku,part,n\na,$12,#DIV/0!,="01",18E0042,"1,200"\nb,$3.50,1.5,="02",1E2,7\n',
  };
  const code = 'pl.scan_csv("a.csv").with_columns(pl.col("price").str.replace("$", "", literal=True).cast(pl.Float64))';
  const rows = [
    ["a", 12, "#DIV/0!", '="01"', 18e42, "1,200"],
    ["b", 3.5, "1.5", '="02"', 100, "7"],
  ];

  test("Polars text still gets $12 as text", async () => {
    expect((await runQuery(parseProgram(code).query, files)).tables[0].rows).toEqual(rows);
  });

  test("so does a version 1 document", async () => {
    const restored = restoreDocumentText(readFileSync("tests/fixtures/documents/version-1-amounts.floe.json", "utf8"));
    expect((await runQuery(restored.document.query, files)).tables[0].rows).toEqual(rows);
  });

  test.each([
    [
      ["$12", "$3.50"],
      [12, 3.5],
    ],
    [
      ["1.200 €", "85 €"],
      [1200, 85],
    ],
    [
      ["1.5", "#DIV/0!"],
      [1.5, null],
    ],
    [['="01"'], ["01"]],
    [["18E0042"], ["18E0042"]],
  ])("one click turns the detection on for %j", async (cells, values) => {
    expect((await column(csv(cells), ["Turn on the newer detection"], {})).values).toEqual(values);
  });
});

test.each([
  ["", [undefined, "$", "€", "%"]],
  ['.group_by("k").agg(pl.sum("usd"), pl.mean("share"), pl.col("eur").count())', [undefined, "$", "%", undefined]],
  [
    '.select(a=pl.col("usd") - pl.col("usd").mean(), b=pl.col("usd") + pl.col("eur"), c=pl.col("usd") * 0.9)',
    ["$", undefined, undefined],
  ],
  ['.rename({"usd": "eur", "eur": "usd"}).sort("k").head(1)', [undefined, "$", "€", "%"]],
  ['.with_columns(usd=pl.col("usd").rank())', [undefined, undefined, "€", "%"]],
  ['.unpivot(["usd", "eur"], index="share")', ["%", undefined, undefined]],
])("units follow the steps%s", async (steps, units) => {
  const { engine } = await startEngine({ "a.csv": "k,usd,eur,share\na,$5,€3,12%\n" });
  const { parts } = await engine.run(parseProgram(`pl.scan_csv("a.csv",\n# floe: rules=2\n)${steps}`).query);
  engine.close();
  expect(columnUnits(parts[0].plan.value)).toEqual(units);
});
