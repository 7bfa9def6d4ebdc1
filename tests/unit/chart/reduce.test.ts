import { expect, test } from "vitest";
import { parseProgram } from "../../../src/code/parse";
import { answerOf } from "../../../src/runtime/engine";
import { FLOAT64, INT64, STRING, typeNamed } from "../../../src/table/types";
import { asKind, defaultChart } from "../../../src/ui/panels/results/chart/choose";
import { describe, shapesOf } from "../../../src/ui/panels/results/chart/draw/shapes";
import { reduceChart } from "../../../src/ui/panels/results/chart/reduce/reduce";
import { scanQuery, startEngine } from "../../support/engine";

const csv = (header, count, line) => `${header}\n${Array.from({ length: count }, (_, n) => line(n)).join("\n")}\n`;
const day = (n) => new Date(Date.UTC(2024, 0, 1 + n)).toISOString().slice(0, 10);

/** The chart's data, each panel's marks in words, and the most rows that any side query handed over. */
async function chartOf(files, chart, query = scanQuery()) {
  const { engine } = await startEngine(typeof files === "string" ? { "a.csv": files } : files);
  try {
    const { parts, perFile } = await engine.run(query);
    const tables = await Promise.all(
      parts.map(async (part) => ({ ...(await answerOf(part, 0)), nullCounts: part.result.value?.nullCounts() ?? [] })),
    );
    let mostRows = 0;
    const data = await reduceChart(
      { kind: "bar", x: "x", y: "y", summary: "sum", color: null, period: null, ...chart },
      { query, target: query.output, perFile, tables },
      async (side, maxRows) => {
        const answers = await engine.ask(1, side, maxRows);
        mostRows = Math.max(mostRows, ...answers.map(({ rows }) => rows.length));
        return answers;
      },
    );
    const panels = data.panels.map(({ marks }) =>
      marks.map((mark) =>
        describe(data, mark)
          .map(([, value]) => value)
          .join("|"),
      ),
    );
    return { data, panels, marks: panels[0], notes: data.notes.join(" "), mostRows };
  } finally {
    engine.close();
  }
}

test.each([
  ["month:Date category:String revenue:Float64", 60, "bar month revenue sum category"],
  ["month:Date category:String revenue:Float64", 960, "bar month revenue sum category"],
  ["month:Int64 category:String len:Int64 qty:Int64", 60, "bar month qty sum category"],
  ["day:Date city:String total:Int64", 5000, "line day total sum city"],
  ["date:Date actual_mean_temp:Int64 a:Int64 b:Int64 c:Int64 d:String", 365, "line date actual_mean_temp mean "],
  ["order_id:Int64 city:String price:Float64", 900, "bar city price mean "],
  ["stars:Int64 len:Int64", 5, "bar stars len sum "],
  ["height:Float64 weight:Float64", 900, "scatter height weight sum "],
  ["id:Int64 size:Float64", 900, "histogram size  sum "],
  ["city:String", 900, "bar city  sum "],
])("%s in %i rows is first drawn as %s", (columns, rows, chosen) => {
  const schema = columns
    .split(" ")
    .map((column) => ({ name: column.split(":")[0], type: typeNamed(column.split(":")[1]) }));
  const chart = defaultChart(schema, rows);
  expect([chart.kind, chart.x, chart.y, chart.summary, chart.color].join(" ")).toBe(chosen);
});

test("another kind of chart gets columns that fit it", () => {
  const schema = [
    { name: "city", type: STRING },
    { name: "price", type: FLOAT64 },
    { name: "qty", type: INT64 },
  ];
  const bar = defaultChart(schema, 100);
  expect(asKind(bar, "scatter", schema)).toMatchObject({ x: "price", y: "qty" });
  expect(asKind(bar, "histogram", schema)).toMatchObject({ x: "qty" });
  expect(asKind(asKind(bar, "histogram", schema), "bar", schema)).toEqual(bar);
});

test("bars tell null from text, and say which rows they leave out", async () => {
  const { marks, notes, data } = await chartOf('x,y\na,1\nb,5\na,2\n,4\n"",0.5\na,NaN\nb,inf\nb,\n', {});
  expect(marks).toEqual(["b|5", "null|4", "a|3|2", '""|0.5']);
  expect(notes).toBe(
    "Summarizes 5 rows as the sum of y for each x. Leaves out 3 rows where y is null, NaN or infinite.",
  );
  expect(data.title).toBe("Sum of y by x");
});

test("bars keep the order of a sort, of months' names and of numbers", async () => {
  const sorted = parseProgram('pl.scan_csv("a.csv").sort("y")').query;
  expect((await chartOf("x,y\na,3\nb,1\nc,2\n", {}, sorted)).marks).toEqual(["b|1", "c|2", "a|3"]);
  expect((await chartOf("x,y\nMar,3\nJan,1\nFeb,9\n", {})).marks).toEqual(["Jan|1", "Feb|9", "Mar|3"]);
  expect((await chartOf("x,y\n9007199254740993,3\n2,1\n", {})).marks).toEqual(["2|1", "9007199254740993|3"]);
});

test("of many categories the largest are drawn, losses too, and the rest are counted", async () => {
  const { marks, notes } = await chartOf(
    csv("x,y", 500, (n) => `c${n},${n === 7 ? -9000 : n}`),
    {},
  );
  expect([marks.length, marks[0], marks.at(-1)]).toEqual([40, "c499|499", "c7|-9,000"]);
  expect(notes).toBe("Shows the largest 40 of 500 values of x, and leaves out the other 460 (460 rows).");
});

test("colours past the tenth are one series, averaged from its rows", async () => {
  const lines = Array.from("abcdefghpq").flatMap((name) => [1, 2, 3].map((y) => `k,${name},${y}`));
  const { marks } = await chartOf(["x,c,y", ...lines, "k,i,10", "k,i,20", "k,,60"].join("\n"), {
    color: "c",
    summary: "mean",
  });
  expect([marks.length, marks[0], marks[10]]).toEqual([11, "k|a|2|3", "k|2 others|30|3"]);
});

test("lines of sums leave out the colours past the tenth, and say so", async () => {
  const { data, notes } = await chartOf(
    csv("x,c,y", 12, (n) => `1,c${n},${n}`),
    { kind: "line", color: "c" },
  );
  expect(data.panels[0].marks.map(({ y }) => y)).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  expect(notes).toBe("Shows the largest 10 of 12 values of c, and leaves out the other 2 (2 rows).");
});

test("sums stack away from zero on both sides, and averages stand side by side", async () => {
  const spans = async (summary) => {
    const { data } = await chartOf("x,c,y\nk,a,2\nk,b,-1\nk,c,3\n", { color: "c", summary });
    const shapes = shapesOf(data, data.panels[0].marks);
    return [new Set(shapes.map(({ x1 }) => x1)).size, ...shapes.map(({ y1, y2 }) => `${y1}..${y2}`)];
  };
  expect(await spans("sum")).toEqual([1, "0..2", "0..-1", "2..5"]);
  expect(await spans("mean")).toEqual([3, "0..2", "0..-1", "0..3"]);
});

test("months are labelled as months, and one with no rows keeps its place", async () => {
  const { data, marks, notes } = await chartOf("x,y\n2024-03-01,2\n2023-12-01,1\n2024-01-01,4\n", {});
  expect(data.x.labels).toEqual(["Dec 2023", "Jan 2024", "Feb 2024", "Mar 2024"]);
  expect([marks, notes, data.title]).toEqual([["Dec 2023|1", "Jan 2024|4", "Mar 2024|2"], "", "y by x"]);
});

test("days are put into the chosen period, and a long line into one that fits", async () => {
  const days = csv("x,y", 2000, (n) => `${day(n)},1`);
  expect((await chartOf(days, { period: "quarter" })).marks.slice(0, 2)).toEqual(["Q1 2024|91|91", "Q2 2024|91|91"]);
  const { marks, notes, mostRows } = await chartOf(days, { kind: "line" });
  expect([marks[1], mostRows]).toEqual(["8 Jan 2024|7|7", 286]);
  expect(notes).toBe("Summarizes 2,000 rows as the sum of y for each week.");
});

test("a date far in the future does not break the axis", async () => {
  const { marks } = await chartOf("x,y\n2024-01-05,1\n2024-01-06,1\n9999-12-31,5\n", {});
  expect(marks.map((mark) => mark.split("|")[1])).toEqual(["2", "5"]);
});

test("a long line over numbers is bucketed, unless it has few values of x", async () => {
  const chart = { kind: "line", summary: "max" };
  expect(
    (
      await chartOf(
        csv("x,y", 5000, (n) => `${n},${n}`),
        chart,
      )
    ).marks[1],
  ).toBe("10 to 19|19|10");
  expect(
    (
      await chartOf(
        csv("x,y", 5000, (n) => `${(n % 2) + 0.5},${n}`),
        chart,
      )
    ).marks,
  ).toEqual(["0.5|4,998|2,500", "1.5|4,999|2,500"]);
});

test("a histogram puts a value on an edge in the bin that starts there", async () => {
  const { marks } = await chartOf("x\n0\n0.3\n0.39\n0.7\n5\n", { kind: "histogram" });
  expect(marks).toEqual(["0 to under 0.1|1", "0.3 to under 0.4|2", "0.7 to under 0.8|1", "5 to under 5.1|1"]);
  expect((await chartOf("x\n7\n7\n", { kind: "histogram" })).marks).toEqual(["7|2"]);
});

test("a dense scatter is counted in cells, and loses no row", async () => {
  const rows = csv("x,y,c", 20_000, (n) => `${n / 7},${(n * n) % 1009},${n % 5 === 0 ? "rare" : "usual"}`);
  const { data, notes, mostRows } = await chartOf(rows, { kind: "scatter", color: "c" });
  const { marks } = data.panels[0];
  expect(marks.reduce((sum, mark) => sum + mark.rows, 0)).toBe(20_000);
  expect(marks.filter(({ series }) => data.series[series].label === "usual").length).toBeGreaterThan(
    marks.length * 0.8,
  );
  expect([mostRows < 5000, notes]).toEqual([true, expect.stringContaining("20,000 rows are counted in cells")]);
});

test("per file, bands and colours are shared, and a file that cannot be drawn fails alone", async () => {
  const files = {
    "a.csv": "x,y\np,1\nq,2\n",
    "b.csv": "x,y\nr,9\np,2.5\n",
    "c.csv": "x,y\np,1\nq,2,3\nr,1\n",
    "d.csv": "x,z\np,1\n",
  };
  const { data, panels } = await chartOf(files, {}, scanQuery({}, "perFile"));
  expect(data.x.labels).toEqual(["r", "p", "q"]);
  expect(panels).toEqual([["p|1", "q|2"], ["r|9", "p|2.5"], [], []]);
  expect(data.panels.map(({ problem }) => problem)).toEqual([
    null,
    null,
    expect.stringContaining("line 3"),
    "It has no column “y”.",
  ]);
});

test.each([
  [{ x: "gone" }, "no column “gone”"],
  [{ y: "x" }, "“x” holds text"],
  [{ y: "f" }, "There are no rows to draw. Leaves out 1 row"],
])("%j is refused with the reason", async (chart, reason) => {
  await expect(chartOf("x,y,f\na,1,NaN\n", chart)).rejects.toThrow(reason);
});
