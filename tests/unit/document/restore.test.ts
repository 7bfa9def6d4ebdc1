import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseExpression } from "../../../src/code/parse";
import { newDocument, serializeDocument } from "../../../src/document/document";
import { addNode } from "../../../src/document/edits";
import { restoreDocument, restoreDocumentText } from "../../../src/document/restore";
import { call, col } from "../../../src/plan/expr";
import { FUNCTIONS } from "../../../src/plan/functions";
import { STEPS } from "../../../src/plan/steps";

// Frozen: every later Floe must still open this file.
const SAVED = readFileSync("tests/fixtures/documents/version-1.floe.json", "utf8");

function withStep(step) {
  return newDocument(addNode({ nodes: [], output: null }, step).query);
}

function refusalOf(change) {
  const json = JSON.parse(SAVED);
  change(json, (kind) => json.query.nodes.find(({ step }) => step.kind === kind));
  const restored = restoreDocument(json);
  return restored.ok ? "accepted" : restored.message;
}

test("a version 1 file opens unchanged", () => {
  expect(restoreDocumentText(SAVED)).toEqual({ ok: true, document: JSON.parse(SAVED) });
});

test.each(Object.keys(STEPS))("a new %s step survives saving", (kind) => {
  const document = withStep(STEPS[kind].create());
  expect(restoreDocumentText(serializeDocument(document))).toEqual({ ok: true, document });
});

test.each(Object.keys(FUNCTIONS))("the example of %s survives saving", (name) => {
  const { expr } = parseExpression(FUNCTIONS[name].example);
  const document = withStep({ kind: "select", exprs: [expr] });
  expect(restoreDocumentText(serializeDocument(document))).toEqual({ ok: true, document });
});

test.each([
  ["a newer version", (json) => (json.version = 2), /newer Floe/],
  ["an unknown step", (_, find) => (find("reverse").step.kind = "teleport"), /no step "teleport"/],
  ["an unknown function", (_, find) => (find("filter").step.predicate.fn = "xor"), /no function "xor"/],
  ["an unknown setting", (_, find) => (find("scan").step.options.sample = 5), /options\.sample/],
  ["a missing argument", (_, find) => find("filter").step.predicate.args.pop(), /do not fit/],
  ["an unknown option", (_, find) => (find("filter").step.predicate.options.fast = true), /do not fit/],
  ["an unknown kind of chart", (json) => (Object.values(json.charts)[0].kind = "pie"), /charts\..*kind/],
  ["an unknown type", (_, find) => (find("cast").step.columns[0].type = "List(Int32)"), /no type "List\(Int32\)"/],
  [
    "a list nested without end",
    (_, find) => {
      const literal = Array.from({ length: 500 }).reduce((item) => ({ type: "List", items: [item] }), { type: "Null" });
      find("filter").step.predicate = { kind: "literal", literal };
    },
    /deep/,
  ],
  ["a wire from nowhere", (_, find) => (find("sort").inputs = ["gone"]), /reads gone/],
  ["a missing socket", (_, find) => find("join").inputs.pop(), /number of inputs/],
  ["a loop", (_, find) => (find("filter").inputs = [find("sort").id]), /loop/],
  ["a repeated id", (json) => json.query.nodes.push(json.query.nodes[0]), /same id/],
  ["an id that objects already have", (_, find) => (find("summarize").id = "constructor"), /plain id/],
  ["a result that is no step", (json) => (json.query.output = "gone"), /result, gone/],
  ["too many wires", (_, find) => (find("concat").inputs = Array(2001).fill(find("scan").id)), /2000 wires/],
  ["too many steps", (json) => (json.query.nodes = Array(1001).fill(json.query.nodes[0])), /at most 1000/],
])("%s is refused with the reason", (_, change, reason) => {
  expect(refusalOf(change)).toMatch(reason);
});

test.each(["", "null", "[1]", '{"version": 1}', SAVED.slice(0, 400)])("text that is no document is refused", (text) => {
  expect(restoreDocumentText(text).message).toMatch(/not a saved Floe query/);
});

test("an expression may be 200 deep, and a far deeper one does not overflow the stack", () => {
  const restoreAt = (depth) => {
    let expr = col("a");
    for (let level = 1; level < depth; level++) expr = call("abs", [expr]);
    return restoreDocument(withStep({ kind: "select", exprs: [expr] }));
  };
  expect(restoreAt(200).ok).toBe(true);
  expect(restoreAt(201).message).toMatch(/200 deep/);
  expect(restoreAt(100_000).message).toMatch(/200 deep/);
});
