import { expect, test } from "vitest";
import { applyRemedy } from "../../../src/formats/options";
import { read } from "../../support/reading";

const fileOf = (cells: string[], separator = ",") =>
  `k${separator}v\n${cells.map((cell) => `r${separator}"${cell}"\n`).join("")}`;

async function column(cells: string[], options = {}, separator = ",") {
  const { columns, rows, ...rest } = await read(fileOf(cells, separator), options);
  return { type: columns.split(":").at(-1), values: rows.map((row) => row[1]), ...rest };
}

test.each([
  [["1", " 2 ", "-0", "NA", "#N/A", "\\N", ""], "Int64", [1, 2, 0, null, null, null, null]],
  [["9223372036854775807", "-9223372036854775808"], "Int64", ["9223372036854775807", "-9223372036854775808"]],
  [["1", "9223372036854775808"], "String", ["1", "9223372036854775808"]],
  [["1", "007"], "String", ["1", "007"]],
  [["1.250", "NaN", "-inf", "1e3", ".5", "−2"], "Float64", [1.25, "NaN", "-inf", 1000, 0.5, -2]],
  [["1.234,5", "12,5", "1\u00a0000"], "Float64", [1234.5, 12.5, 1000]],
  [["1,234.5", "2,000"], "Float64", [1234.5, 2000]],
  [["1,234,567", "2,000", "12,34,567"], "Int64", [1234567, 2000, 1234567]],
  [["1,5", "2.5"], "String", ["1,5", "2.5"]],
  [["192.168.100.200"], "String", ["192.168.100.200"]],
  [["TRUE", "false", "null"], "Boolean", [true, false, null]],
  [["NA", "ZA"], "String", ["NA", "ZA"]],
  [["2024-1-5", "5 Jan 2024", "January 5, 2024", "05-JAN-24", "2024/01/05"], "Date", Array(5).fill("2024-01-05")],
  [["5.1.2024"], "Date", ["2024-01-05"]],
  [["1/25/24", "2/3/69", "2/3/68"], "Date", ["2024-01-25", "1969-02-03", "2068-02-03"]],
  [["2024-02-30"], "String", ["2024-02-30"]],
  [["1.2.10"], "String", ["1.2.10"]],
  [
    ["2024-01-01", "2024-01-01T00:30:00.25+05:30", "1/25/24 12:05 AM"],
    "Datetime",
    ["2024-01-01T00:00:00", "2023-12-31T19:00:00.250000", "2024-01-25T00:05:00"],
  ],
  [["9999-12-31 23:59:59.999999"], "Datetime", ["9999-12-31T23:59:59.999999"]],
])("%j is %s", async (cells, type, values) => expect(await column(cells)).toMatchObject({ type, values }));

test.each([
  [["03/04/2024"], ",", ["2024-04-03", "2024-03-04"]],
  [["1,234"], ",", [1234, 1.234]],
  [["1.234"], ";", [1.234, 1234]],
])("%j stays text, with a notice that offers both readings", async (cells, separator, readings) => {
  const { type, report } = await column(cells, {}, separator);
  expect(type).toBe("String");
  expect(report.notices[0].message).toContain(`a.csv, line 2: "${cells[0]}" in column "v"`);
  const offered = await Promise.all(
    report.notices[0].remedies.map(({ change }) => column(cells, applyRemedy({}, change), separator)),
  );
  expect(offered.flatMap(({ values }) => values)).toEqual(readings);
});

test("a value far down settles the order of day and month", async () => {
  expect((await column([...Array(400).fill("03/04/2024"), "25/04/2024"])).values[0]).toBe("2024-04-03");
});

test("each file's own values settle it first, then the other files'", async () => {
  const [open, dayFirst, monthFirst] = ["03/04/2024", "25/04/2024", "04/25/2024"];
  expect((await read({ a: fileOf([open]), b: fileOf([monthFirst]) })).rows[0][1]).toBe("2024-03-04");
  expect((await read({ a: fileOf([open, dayFirst]), b: fileOf([monthFirst]) })).rows[0][1]).toBe("2024-04-03");
  expect((await read({ a: fileOf([open]), b: fileOf([monthFirst]), c: fileOf([dayFirst]) })).rows[0][1]).toBe(open);
});

test("decimal commas in one file do not turn another's decimals into thousands", async () => {
  expect((await read({ a: fileOf(["1.250"]), b: fileOf(["2,5"], ";") })).rows.map((row) => row[1])).toEqual([
    1.25, 2.5,
  ]);
});

test("late text keeps every spelling, and the notice's remedy gives numbers back", async () => {
  const cells = ["1.50", ...Array(400).fill("1"), "soon"];
  const { values, report } = await column(cells);
  expect(values).toEqual(cells);
  expect(report.notices[0].message).toContain('a.csv, line 403: "soon"');
  expect((await column(cells, applyRemedy({}, report.notices[0].remedies[0].change))).type).toBe("Float64");
});

test("a cell that does not fit a chosen type is an error, or on request a counted null", async () => {
  const columns = [{ name: "v", type: "Int64" }];
  expect((await column(["007", "x"], { columns })).problem.message).toBe(
    'a.csv, line 3: "x" in column "v" is not a whole number.',
  );
  const lenient = await column(["007", "x", "y"], { columns, ignoreErrors: true });
  expect(lenient.values).toEqual([7, null, null]);
  expect(lenient.notices).toContain("2 values");
});

test("a chosen type never guesses between two readings", async () => {
  expect((await column(["03/04/2024"], { columns: [{ name: "v", type: "Date" }] })).problem.message).toContain(
    "two ways",
  );
  expect((await column(["1,234"], { columns: [{ name: "v", type: "Float64" }] })).problem.message).toContain(
    "two ways",
  );
});

test("a chosen date format is used", async () => {
  expect((await column(["20240131"], { columns: [{ name: "v", dateFormat: "%Y%m%d" }] })).values).toEqual([
    "2024-01-31",
  ]);
});

test("an integer that a float column rounds gets a notice", async () => {
  expect((await column(["0.5", "9007199254740993"])).notices).toContain("rounded");
});

test.each([
  [["$1,200.50", "$3"], "currency sign"],
  [["12 %", "3 %"], "currency sign"],
  [["#DIV/0!", "1", "2"], 'line 2: "#DIV/0!"'],
])("%j is text, with a notice that says why", async (cells, words) => {
  expect(await column(cells)).toMatchObject({ type: "String", notices: expect.stringContaining(words) });
});
