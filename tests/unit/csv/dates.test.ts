import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { applyRemedy, DROP_OPTIONS, type ScanOptions } from "../../../src/formats/options";
import { col } from "../../../src/plan/expr";
import { runQuery, scanQuery } from "../../support/engine";
import { read } from "../../support/reading";

const DROP = DROP_OPTIONS.csv;
const OLD = { parseDates: true };

beforeAll(() => void vi.useFakeTimers({ toFake: ["Date"], now: new Date("2026-06-15") }));
afterAll(() => void vi.useRealTimers());

const file = (name: string, cells: string[]) => `${name},n\n${cells.map((cell) => `"${cell}",1\n`).join("")}`;

async function column(name: string, cells: string[], options: ScanOptions = DROP, settings = {}) {
  const { columns, rows, report, notices, problem } = await read(file(name, cells), options, settings);
  const click = (label: string) => {
    const remedy = report.notices.flatMap(({ remedies }) => remedies).find((one) => one.label === label);
    if (!remedy) throw new Error(`No "${label}" among: ${notices}`);
    return column(name, cells, applyRemedy(options, remedy.change), settings);
  };
  const type = columns.slice(name.length + 1).split(" ")[0];
  const ids = report.notices.map(({ id, level }) => `${level}:${id}`);
  return { type, values: rows.map(([value]) => value), ids, notices, problem, click };
}

describe("spellings of dates", () => {
  const LOCALES = "en-US en-GB de de-AT fr es pt it nl ca sv da nb fi et pl cs sk sl hu ro tr el ru uk".split(" ");
  const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2024, month, 2 + month * 2, 18, 15, 9)));

  test.each(LOCALES)("reads dates as %s writes them", async (locale) => {
    for (const dateStyle of ["full", "long", "medium"] as const) {
      const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
      const { values } = await column(
        "d",
        days.map((day) => format.format(day)),
      );
      expect(values).toEqual(days.map((day) => day.toISOString().slice(0, 10)));
      if (locale === "el") continue;
      const timed = new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: "medium", timeZone: "UTC" });
      const times = await column(
        "d",
        days.map((day) => timed.format(day)),
      );
      expect(times.values).toEqual(days.map((day) => day.toISOString().slice(0, 19)));
    }
  });

  test.each([
    ["4 Sept 2024", "2024-09-04"],
    ["Sept. 4, 2024", "2024-09-04"],
    ["March 1st, 2024", "2024-03-01"],
    ["1er fevrier 2024", "2024-02-01"],
    ["04-Mrz-24", "2024-03-04"],
    ["04MAR2024", "2024-03-04"],
    ["Mar-04-2024", "2024-03-04"],
    ["mar, 5 mar 2024", "2024-03-05"],
    ["2024.03.29.", "2024-03-29"],
    ["2024年3月4日", "2024-03-04"],
    ["4\u00a0March\u00a02024", "2024-03-04"],
    ["Wed 03/04/2024", "2024-04-03"],
    ["Mon 03/04/2024", "2024-03-04"],
    ["Mar 4, 2024, 6:15:09\u202fPM", "2024-03-04T18:15:09"],
    ["3/14/2024 02:41:17AM", "2024-03-14T02:41:17"],
    ["14/3/2024 12:05 a. m.", "2024-03-14T00:05:00"],
    ["March 4, 2024 at 6pm", "2024-03-04T18:00:00"],
    ["2024-12-31 24:00", "2025-01-01T00:00:00"],
    ["2024-03-04 18:15:09,250", "2024-03-04T18:15:09.250000"],
    ["04-MAR-24 06.15.09.000000 PM", "2024-03-04T18:15:09"],
    ["20240304T181509Z", "2024-03-04T18:15:09"],
    ["10/Oct/2000:13:55:36 -0700", "2000-10-10T20:55:36"],
    ["Mon, 04 Mar 2024 18:15:09 GMT", "2024-03-04T18:15:09"],
    ["Wed Oct 10 20:19:24 +0000 2018", "2018-10-10T20:19:24"],
    ["Mon Mar 04 2024 10:15:09 GMT-0500 (Eastern Standard Time)", "2024-03-04T15:15:09"],
    ["2024-03-04 18:15 UTC+5:30", "2024-03-04T12:45:00"],
    ["Jan 12, 2024 9:30:00 AM PST", "2024-01-12T17:30:00"],
    ["14.07.2024 12:00 MESZ", "2024-07-14T10:00:00"],
  ])("reads %s, which the first edition leaves as text", async (text, value) => {
    const old = await column("d", [text, text], OLD);
    expect([old.type, old.values, old.ids]).toEqual(["String", [text, text], ["info:newerDates"]]);
    const now = await old.click("Turn on the newer detection");
    expect(now.values).toEqual([value, value]);
    expect(now.ids.filter((id) => id.startsWith("warning"))).toEqual([]);
  });

  test.each([
    "Mar 4 18:15:09",
    "March 4-10",
    "March 2024",
    "4 jui 2024",
    "31 avril 2024",
    "15. listopada 2024.",
    "PO 14/03/2024",
    "2024-03-04 24:01",
    "2024-03-04 13:00PM",
    "2024-03-04 10:00 XYZ",
    "2024-03/04",
    "2024-03-04 12.50",
    "1.2.10",
    "8 h",
  ])("leaves %s as text", async (text) => {
    expect(await column("d", [text, text])).toMatchObject({ type: "String", values: [text, text] });
  });

  test("keeps the first edition's answers for a chosen type", async () => {
    const cells = ["4 Aug 2024", "4 Sept 2024"];
    const options = { ...OLD, columns: [{ name: "d", type: "Date" as const }], ignoreErrors: true };
    const old = await column("d", cells, options);
    expect(old.values).toEqual(["2024-08-04", null]);
    expect((await old.click("Turn on the newer detection")).values).toEqual(["2024-08-04", "2024-09-04"]);
  });

  test("never offers to read a real date as null", async () => {
    const old = await column("d", ["4 Jul 2024", "4 Aug 2024", "4 Sept 2024"], OLD);
    expect(old.ids).toEqual(["warning:newerDates"]);
  });
});

describe("times and durations", () => {
  const HOUR = 3_600_000_000;
  const micros = async (name: string, cells: string[], options: ScanOptions = DROP) => {
    const { type, values } = await column(name, cells, options);
    return [type, values];
  };

  test.each([
    ["in", ["09:00 AM", "2:00pm", "12 AM"], "Time"],
    ["x", ["09:30", "17:45"], "Time"],
    ["x", ["9:30:00", "17:45:10.5"], "Time"],
    ["Start", ["9:30", "17:45"], "Time"],
    ["x", ["01:30:00", "26:10:00"], "Duration"],
    ["x", ["-0:30:00", "1:00:00"], "Duration"],
    ["x", ["23:00", "24:00"], "Duration"],
    ["x", ["2 days 01:00:00"], "Duration"],
    ["Call duration", ["00:01:30"], "Duration"],
    ["Hours", ["7:30", "41:15"], "Duration"],
    ["score", ["2:10", "21:15"], "String"],
    ["Part no", ["12:34:56", "10:20:30"], "String"],
    ["ratio", ["1:50", "4:3", "16:10"], "String"],
  ])("takes %s of %j for %s", async (name, cells, type) => {
    expect(await column(name, cells)).toMatchObject({ type, ids: [] });
    expect((await column(name, cells, OLD)).values).toEqual(cells);
  });

  test("gives their values", async () => {
    expect(await micros("t", ["02:00 PM", "12:05 am"])).toEqual(["Time", ["14:00:00", "00:05:00"]]);
    expect(await micros("t", ["26:10:00", "-0:30:00"])).toEqual(["Duration", [26 * HOUR + HOUR / 6, -HOUR / 2]]);
  });

  test("becomes a duration for a value far down, or in another file", async () => {
    expect((await column("t", [...Array(3000).fill("01:00:00"), "26:10:00"])).type).toBe("Duration");
    const { columns } = await read({ "a.csv": file("t", ["01:00:00"]), "b.csv": file("t", ["26:10:00"]) }, DROP);
    expect(columns).toBe("t:Duration n:Int64");
  });

  test("asks whether two parts are hours or minutes", async () => {
    const open = await column("Duration", ["3:45", "75:30"]);
    expect([open.type, open.ids]).toEqual(["String", ["info:clockUnits"]]);
    expect((await open.click("Hours and minutes")).values).toEqual([3.75 * HOUR, 75.5 * HOUR]);
    expect((await open.click("Minutes and seconds")).values).toEqual([225e6, 4530e6]);
  });

  test("reads either by choice, in both editions", async () => {
    const as = (type: "Time" | "Duration", more = {}) => ({ columns: [{ name: "t", type, ...more }] });
    expect(await micros("t", ["9:30", "2 PM"], as("Time"))).toEqual(["Time", ["09:30:00", "14:00:00"]]);
    expect(await micros("t", ["0930"], as("Time", { dateFormat: "%H%M" }))).toEqual(["Time", ["09:30:00"]]);
    expect(await micros("t", ["1:00:00"], as("Duration"))).toEqual(["Duration", [HOUR]]);
    expect((await column("t", ["26:10:00"], as("Time"))).problem?.message).toMatch(/line 2.*not a time of day/);
    expect(await micros("t", ["1:00:00"], { ...as("Duration"), ignoreErrors: true })).toEqual(["Duration", [null]]);
  });

  test("keeps a header of times", async () => {
    const { columns } = await read("day,00:00,00:30,01:00\n2024-01-01,1.5,2.5,3.5\n2024-01-02,1.5,2.5,3.5\n", DROP);
    expect(columns).toBe("day:Date 00:00:Float64 00:30:Float64 01:00:Float64");
  });
});

describe("numbers that are dates", () => {
  test.each([
    ["Buchungsdatum", ["20240503", "00000000"], ["2024-05-03", null]],
    ["x", ["20240503", "20240602"], ["2024-05-03", "2024-06-02"]],
    ["stamp", ["20240503101500", "20240602000000"], ["2024-05-03T10:15:00", "2024-06-02T00:00:00"]],
    ["created", ["1705314600", "0"], ["2024-01-15T10:30:00", null]],
    ["ts", ["1705314600.25"], ["2024-01-15T10:30:00.250000"]],
    ["eventTime", ["1705314600250"], ["2024-01-15T10:30:00.250000"]],
    ["Order Date", ["45292", "45351"], ["2024-01-01", "2024-02-29"]],
    ["date", ["45292.75", "45292.010416667"], ["2024-01-01T18:00:00", "2024-01-01T00:15:00"]],
  ])("offers to read %s of %j", async (name, cells, dates) => {
    const numbers = await column(name, cells);
    expect(numbers.ids).toContain("info:numbersAsDates");
    expect(await numbers.click("Read as dates")).toMatchObject({ values: dates, ids: [] });
  });

  test.each([
    ["order_id", ["20240503", "20240602"]],
    ["Invoice", ["20240503", "20240602"]],
    ["x", ["20240503", "20241399"]],
    ["phone", ["1705314600", "1707993000"]],
    ["amount", ["1705314600", "1707993000"]],
    ["x", ["1705314600", "1707993000"]],
    ["created_by_id", ["1705314600", "1707993000"]],
    ["salary", ["45292", "45351"]],
    ["response time", ["45292", "45351"]],
    ["candidate", ["45292", "45351"]],
  ])("says nothing of %s of %j", async (name, cells) => {
    expect(await column(name, cells)).toMatchObject({ type: "Int64", ids: [] });
  });
});

describe("offsets and zones", () => {
  test.each([
    ["2024-03-01T10:00:00-04:00", "2024-03-31T21:40:00-04:00"],
    ["2024-03-01 10:00:00 -0400", "2024-03-31 21:40:00 -0400"],
    ["Mar 1, 2024 10:00 AM EDT", "Mar 31, 2024 9:40 PM EDT"],
  ])("tells of a row far below %s that moves to another day", async (usual, late) => {
    expect((await column("at", [usual, usual])).ids).not.toContain("warning:otherDay");
    const utc = await column("at", [...Array(3000).fill(usual), late]);
    expect([utc.values.at(-1), utc.ids]).toEqual(["2024-04-01T01:40:00", ["warning:otherDay"]]);
    expect(utc.notices).toContain("line 3002");
    const clock = await utc.click("Keep the clock time as written");
    expect([clock.values[1500], clock.values.at(-1), clock.ids]).toEqual([
      "2024-03-01T10:00:00",
      "2024-03-31T21:40:00",
      [],
    ]);
    expect(await utc.click("Keep UTC")).toMatchObject({ values: utc.values, ids: [] });
  });

  test("does not guess a zone that has several meanings, however late it comes", async () => {
    const open = await column("at", [...Array(3000).fill("2024-07-01 10:00 CDT"), "2024-12-01 10:00 CST"]);
    const ends = ({ values }: typeof open) => [values[0], values.at(-1)];
    expect([ends(open), open.ids]).toEqual([["2024-07-01T10:00:00", "2024-12-01T10:00:00"], ["warning:unknownZone"]]);
    const chosen = await open.click("Convert to UTC from CST in North America");
    expect([ends(chosen), chosen.ids]).toEqual([["2024-07-01T15:00:00", "2024-12-01T16:00:00"], []]);
    expect(await open.click("Keep the clock time as written")).toMatchObject({ values: open.values, ids: [] });
  });
});

describe("two-digit years", () => {
  const march = (write: (day: string) => string) =>
    Array.from({ length: 31 }, (_, day) => write(String(day + 1).padStart(2, "0")));

  test.each([
    [march((day) => `24/03/${day}`), "2024-03-31"],
    [march((day) => `24.03.${day} 10:00`), "2024-03-31T10:00:00"],
    [["24/01/01", "24/02/01"], "2024-02-01"],
    [["11/03/01", "11/03/02"], "2011-03-02"],
  ])("offers the year first (%#)", async (cells, last) => {
    const first = await (await column("day", cells)).click("Year first");
    expect([first.values.at(-1), first.ids]).toEqual([last, []]);
  });

  test("says nothing where the year is plainly last", async () => {
    for (const cells of [
      march((day) => `${day}/03/24`),
      ["15/03/24"],
      ["28/12/23", "03/01/24"],
      ["31/12/19", "31/12/20"],
    ])
      expect((await column("day", cells)).ids).toEqual([]);
    expect((await (await column("day", ["24/03/01"])).click("Year last")).ids).toEqual([]);
  });

  test("tells of a birth in the future, however far down", async () => {
    const born = await column("DOB", [...Array(3000).fill("11/30/88"), "4/17/52"]);
    expect([born.values.at(-1), born.ids]).toEqual(["2052-04-17", ["warning:futureYears"]]);
    const past = await born.click("Read it as 1952");
    expect([past.values[0], past.values.at(-1), past.ids]).toEqual(["1988-11-30", "1952-04-17", []]);
    expect(await born.click("Keep 2052")).toMatchObject({ values: born.values, ids: [] });
    expect((await column("Maturity", ["17-Apr-52"])).ids).toEqual([]);
    expect((await (await column("Maturity", ["17-Apr-72"])).click("Read it as 2072")).values).toEqual(["2072-04-17"]);
  });

  test("offers to keep sort codes", async () => {
    const cells = ["20-11-45", "30-09-77"];
    const dates = await column("Sort code", cells);
    expect(dates.ids).toEqual(["warning:codesAsDates"]);
    expect(await dates.click("Read as text")).toMatchObject({ values: cells, ids: [] });
    expect((await (await column("x", cells)).click("Read as text")).values).toEqual(cells);
    expect(await column("Sort code", [...cells, "40-47-84"])).toMatchObject({ type: "String", ids: [] });
    expect((await column("Sort code", ["01-02-03", "04-05-06"])).ids).toEqual([]);
  });
});

test("a late value settles the day and month of a column that the query does not read", async () => {
  const text = `day,qty\n${"03/04/2024,1\n".repeat(3000)}25/04/2024,1\n`;
  const { nodes } = scanQuery(DROP);
  const select = { id: "qty", step: { kind: "select" as const, exprs: [col("qty")] }, inputs: [nodes[0].id] };
  const { analysis } = await runQuery({ nodes: [...nodes, select], output: "qty" }, { "a.csv": text });
  expect(analysis.scans.scan.notices).toEqual([]);
});
