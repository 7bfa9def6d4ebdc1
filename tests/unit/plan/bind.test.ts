import { describe, expect, test } from "vitest";
import { bindQuery, typeOfExpr } from "../../../src/plan/bind";
import { call, col, lit } from "../../../src/plan/expr";
import { STEPS } from "../../../src/plan/steps";
import { INT64 } from "../../../src/table/types";
import { bind, file, parse, problemOf, run, sourcesFor } from "../exec/support";

const orders = file({ "city:String": ["Oslo", "Lima"], "qty:Int64": [1, 2], "day:Date": [19723, 19754] });
const FILES = { "o1.csv": orders, "o2.csv": orders, "o3.csv": file({ "city:String": ["Rome"] }) };
const START = 'c = pl.col\nO = pl.scan_csv("o1.csv")\n';

const scan = { id: "scan", step: { kind: "scan", sources: ["o1.csv"], mode: "oneTable", options: {} }, inputs: [] };
const limit = (id, input) => ({ id, step: { kind: "limit", count: 1 }, inputs: [input] });
function bindNodes(nodes, only) {
  const query = { nodes, output: null };
  return bindQuery(query, sourcesFor(query, FILES), only);
}

test.each([
  ['O.select("citty")', "query", "no column citty; did you mean city?"],
  ['O.sort("QTY ")', "query", 'no column "QTY "; did you mean qty?'],
  ['O.select(pl.when(c("qty") > 1).then("many"))', "query", 'to mean the text, write pl.lit("many")'],
  ['O.drop("price")', "query", "the columns are city, qty, day"],
  ['O.filter(c("city") > 3)', "type", "> on city: cannot compare text (String) and whole numbers (Int64)"],
  ['O.filter(c("qty"))', "type", "needs true or false"],
  ['O.filter(c("day") > "soon")', "type", '"soon" is not a date'],
  ['O.select(c("city").dt.year())', "type", "str.to_date"],
  ['O.select(c("qty").replace(1, 2.5))', "type", "2.5 does not fit"],
  ['O.select("qty", c("qty") + 1)', "query", "two columns would be named qty"],
  ['O.group_by("city").agg("qty")', "query", "qty has many values in each group"],
  ['O.select(c("qty").filter(c("qty") > 1))', "query", "must lead to a summary"],
  ['O.select(c("qty").quantile(2))', "query", "from 0 to 1"],
  ['O.select(c("day").dt.truncate("1month"))', "type", "cannot read the period"],
  ['O.join(O, left_on="qty", right_on="city")', "type", "the join keys differ in type"],
  ['O.join(O.drop("qty"), on="qty")', "query", "in the right table, no column qty"],
  ['pl.concat([O, O.drop("qty")])', "query", 'how="diagonal"'],
])("%s is refused on its own node", (code, kind, words) => {
  const problem = problemOf(() => bind(START + code, FILES));
  expect(problem).toMatchObject({ kind, node: parse(START + code).output });
  expect(problem.message).toContain(words);
});

test("a date compares with ISO text", () => {
  const code =
    'O.select(a=c("day") >= "2024-02-01", b=c("day") < "2024-01-01 00:00:01", d=c("day").is_in(["2024-01-01"]), e=c("day").cast(pl.String) == c("day"))';
  expect(run(START + code, FILES).rows).toEqual([
    [false, true, true, true],
    [true, false, false, true],
  ]);
});

test("names that objects treat specially are plain names", () => {
  const code =
    'pl.LazyFrame({"__proto__": [1, 1], "constructor": [2, 3]}).group_by("__proto__").agg(pl.sum("constructor"))';
  expect(run(code).rows).toEqual([[1, 5]]);
});

describe("the graph", () => {
  test("every new step is quiet", () => {
    for (const { create, inputs } of Object.values(STEPS)) {
      const node = { id: "new", step: create(), inputs: inputs === 0 ? [] : ["scan"] };
      expect(bindNodes([scan, node]).get("new").state).toBe(node.step.kind === "scan" ? "blocked" : "ready");
    }
  });

  test("a step that is switched off passes its input on", () => {
    const bindings = bindNodes([scan, { ...limit("off", "scan"), disabled: true }]);
    expect(bindings.get("off")).toEqual({ state: "ready", passedOver: true, plans: bindings.get("scan").plans });
  });

  test("a missing wire, an error and a loop block what follows them", () => {
    const bad = { id: "bad", step: { kind: "limit", count: -1 }, inputs: ["scan"] };
    const bindings = bindNodes([
      scan,
      bad,
      limit("a", "bad"),
      limit("b", "a"),
      limit("loose", null),
      limit("x", "y"),
      limit("y", "x"),
    ]);
    expect(bindings.get("b")).toMatchObject({ state: "blocked", cause: "bad" });
    expect(bindings.get("loose")).toMatchObject({ state: "blocked", cause: "loose" });
    expect(bindings.get("x")).toMatchObject({ state: "blocked", cause: "y" });
    expect(bindings.get("y").problem.message).toContain("loop");
  });

  test("with `only`, nodes that do not lead to it are left alone", () => {
    expect([...bindNodes([scan, limit("a", "scan"), limit("b", "scan")], "a").keys()]).toEqual(["scan", "a"]);
  });

  test("the limits on nodes and depth", () => {
    const chain = (count) => [
      scan,
      ...Array.from({ length: count - 1 }, (_, i) => limit(`n${i}`, i === 0 ? "scan" : `n${i - 1}`)),
    ];
    expect(bindNodes(chain(1000), "n998").get("n998").state).toBe("ready");
    expect(bindNodes(chain(1001), "n998").get("n998").problem.message).toContain("limit is 1000");
    const nested = (depth) => Array.from({ length: depth - 1 }).reduce((inner) => call("abs", [inner]), col("qty"));
    expect(typeOfExpr(nested(200), orders.schema)).toEqual({ ok: true, value: [{ name: "qty", type: INT64 }] });
    expect(typeOfExpr(nested(201), orders.schema).problem.message).toContain("200 deep");
  });

  test("a malformed call from a document is an error, not a crash", () => {
    const calls = [
      call("add", [col("qty")]),
      call("round", [col("qty")], { decimals: "x" }),
      lit({ type: "Int64", value: "1e99" }),
    ];
    for (const expr of calls) expect(typeOfExpr(expr, orders.schema).problem.kind).toBe("query");
  });
});

describe("per file", () => {
  const each = (steps) => `${START}pl.collect_all([pl.scan_csv(f)${steps} for f in glob.glob("o*.csv")])`;

  test("a file fails alone, and each other keeps its own scan", () => {
    const { files } = bind(each('.select("qty")'), FILES);
    expect(files.slice(0, 2).map(({ outcome }) => outcome.value.inputs[0].operation.paths)).toEqual([
      ["o1.csv"],
      ["o2.csv"],
    ]);
    expect(files[2].outcome.problem).toMatchObject({ path: "o3.csv", kind: "query" });
  });

  test("a step that fits no file is itself the error", () => {
    expect(problemOf(() => bind(each('.select("nope")'), FILES)).path).toBeUndefined();
  });

  test("an ordinary join side is one plan for all files", () => {
    const { files } = bind(each('.join(O.head(1), on="city")'), FILES);
    expect(new Set(files.map(({ outcome }) => outcome.value.inputs[1])).size).toBe(1);
  });

  test("a failed file fails the stack, by name", () => {
    const code = 'pl.concat([pl.scan_csv(f).select("qty") for f in glob.glob("o*.csv")])';
    expect(problemOf(() => bind(code, FILES)).path).toBe("o3.csv");
  });
});
