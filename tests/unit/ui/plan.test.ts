import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { evaluateValues } from "../../../src/exec/operators";
import { planLabel, toDot } from "../../../src/plan/explain";
import { optimize } from "../../../src/plan/optimizer/optimize";
import { changesOf } from "../../../src/ui/panels/plan/changes";
import { counterparts, fold, reachedFrom, unfoldTo } from "../../../src/ui/panels/plan/graph";
import { lanesOf } from "../../../src/ui/panels/plan/lanes";
import { layOut } from "../../../src/ui/panels/plan/layout";
import { readDot } from "../../../src/ui/panels/plan/read-dot";
import { stagesOf } from "../../../src/ui/panels/plan/stages";
import { bind, file } from "../exec/support";

const data = file({ "a:Int64": [1, 2], "k:String": ["x", "y"], "z:Int64": [3, 4] });
const FILES = Object.fromEntries([0, 1, 2, 3, 4].map((index) => [`f${index}.csv`, data]));
const START = 'c = pl.col\nA = pl.scan_csv("f0.csv")\nB = pl.scan_csv("f1.csv")\n';

function inspected(code) {
  const written = bind(START + code, FILES).value;
  const firings = [];
  const optimized = optimize(written, { evaluate: evaluateValues, observe: (firing) => firings.push(firing) });
  return { name: "result", written, optimized, firings, costs: new Map() };
}

function stages(code) {
  const parts = [{ name: "result", rows: null, problem: null }];
  const inspection = { revision: 1, perFile: false, parts, plans: [inspected(code)], spans: [] };
  return stagesOf(inspection, null).map(({ roots }) => [...reachedFrom(roots)]);
}

const titleOf = ({ label }) => label.split("\n")[0];
const nodesOf = (text) => [...reachedFrom(readDot(text).roots)];
const sample = (name) => readFileSync(`tests/fixtures/plans/polars-${name}.dot`, "utf8");

describe("what a rule changed", () => {
  test.each([
    ['A.sort("a").filter(c("a") > 1)', "predicatePushdown", ["filter removed", "scan changes"], ["scan changed"]],
    ['A.head(9).sort("a").filter(c("a") > 1)', "predicatePushdown", ["filter moves"], ["filter moved"]],
    ['A.select(c("a") + (pl.lit(1) + 2))', "constantFolding", ["select changes"], ["select changed"]],
    ["A.head(1)", "slicePushdown", ["slice removed", "scan changes"], ["scan changed"]],
    ['S = A.sort("a")\npl.concat([S, S])', "cache", [], ["cache added"]],
  ])("%s", (code, rule, before, after) => {
    const changes = changesOf(inspected(code).firings.find((firing) => firing.rule === rule));
    const words = (side) => [...side].map(([plan, { word }]) => `${plan.operation.kind} ${word}`);
    expect([words(changes.before), words(changes.after)]).toEqual([before, after]);
  });
});

describe("many inputs", () => {
  const STACK = 'pl.concat([pl.scan_csv(f) for f in sorted(glob.glob("f*.csv"))]).filter(c("a") > 1)';
  const scans = (nodes) => nodes.filter(({ label }) => label.startsWith("Csv"));

  test("a file's scan is linked to its own copy alone, and a filter above to them all", () => {
    const [written, optimized] = stages(STACK);
    expect(counterparts(scans(written)[3], optimized).map(titleOf)).toEqual(["Csv SCAN [f3.csv]"]);
    expect(counterparts(written[0], optimized)).toEqual(scans(optimized));
  });

  test("most are folded, and any can be brought into view", () => {
    const [, all] = stages(STACK);
    const drawn = (unfolded) => fold([all[0]], unfolded).map(titleOf);
    expect(drawn(new Map())).toEqual(["UNION", "Csv SCAN [f0.csv]", "Csv SCAN [f1.csv]", "3 more inputs"]);
    expect(drawn(unfoldTo(scans(all)[4], all, new Map())).slice(3)).toEqual(["Csv SCAN [f4.csv]", "2 more inputs"]);
  });
});

describe("layout", () => {
  test("inputs lie under their readers, a join's left one on the left", () => {
    const [written] = stages('B.sort("a").join(A, on="k").join(A.select("k"), on="k")');
    const { boxes } = layOut(fold([written[0]], new Map()));
    for (const { node, y, height } of boxes) {
      const inputs = node.inputs.map((input) => boxes.find((box) => box.node === input));
      for (const input of inputs) expect(input.y).toBeGreaterThan(y + height);
      if (inputs.length === 2) expect(inputs[0].x).toBeLessThan(inputs[1].x);
    }
  });

  test("a graph that would freeze the page is not laid out", () => {
    const edges = Array.from({ length: 200 }, (_, index) => `n${index + 1} -> n${index}; n200 -> n${index}`);
    expect(layOut(fold(readDot(`digraph {${edges.join("\n")}}`).roots, new Map()))).toBeNull();
  });

  test("tasks that overlap on a worker get tracks of their own", () => {
    const span = (lane, start, end) => ({ pool: "reader", lane, kind: "read", label: "", start, end });
    const lanes = lanesOf([span(1, 0, 4), span(0, 1, 5), span(0, 2, 3), span(0, 3, 6), span(0, 5, 7)]);
    expect(lanes.map(({ title, bars }) => [title, bars.map(({ track }) => track)])).toEqual([
      ["Worker 1", [0, 1, 1, 0]],
      ["Worker 2", [0]],
    ]);
  });
});

describe("DOT from Polars", () => {
  test.each([
    ["1.44-ir", 11, 'SORT BY [col("t")]', 'simple π 2/4\n["city", "<b>"t"\\n</b> & x"]'],
    ["2.2-ir", 7, "ROW INDEX name: index, offset: 0", "CACHE"],
    ["1.44-physical", 11, "with-row-index", "select\ncity = _POLARS_TMP_6\nqty = _POLARS_TMP_8"],
    ["2.2-physical", 14, "sort", expect.stringContaining("how: LEFT\nproject 3 / 4")],
  ])("%s", (name, count, top, label) => {
    const nodes = nodesOf(sample(name));
    expect([nodes.length, titleOf(nodes[0])]).toEqual([count, top]);
    expect(nodes.map((node) => node.label)).toContainEqual(label);
    expect(nodes.some(({ flag }) => flag === "memory-intensive")).toBe(name.endsWith("physical"));
  });

  test("reads a notebook's quoted text, an undirected graph and any name", () => {
    const quoted = String.raw`'digraph {\n  p2 -> p1\n  p1[label="it\'s\\n\\"a\\""]\n}\n'`;
    expect(nodesOf(quoted).map(({ label }) => label)).toEqual(['it\'s\n"a"', "p2"]);
    expect(nodesOf("graph { __proto__ -- constructor }").map(titleOf)).toEqual(["__proto__", "constructor"]);
  });

  test("reads back what Floe writes", () => {
    const plan = bind(`pl.LazyFrame({${JSON.stringify('a"]; x -> y \\N \\" &amp; // <b>\\')}: [1]}).unique()`).value;
    expect(nodesOf(toDot([plan])).map(({ label }) => label)).toEqual([plan, ...plan.inputs].map(planLabel));
  });

  test.each([
    ['digraph {\n a[label="two\nlines"]\n a -> ]\n}', "Line 4 is not valid DOT"],
    ['digraph { a[label="never closed]}', "not valid DOT"],
    ["digraph {}", "no nodes"],
    ["digraph { a -> b -> c -> b; c -> d }", "loop"],
    [`digraph { {${"a ".repeat(300)}} -> {${"b ".repeat(300)}} }`, "more than 40,000 edges"],
  ])("refuses bad text %#", (text, message) => {
    expect(() => readDot(text)).toThrow(message);
  });
});
