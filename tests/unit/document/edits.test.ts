import fc from "fast-check";
import { expect, test } from "vitest";
import { newDocument } from "../../../src/document/document";
import * as edits from "../../../src/document/edits";
import { restoreDocument } from "../../../src/document/restore";
import { STEPS } from "../../../src/plan/steps";

/** From `id: [kind, ...inputs]`; the last node is the result. */
function queryOf(shape) {
  const nodes = Object.entries(shape).map(([id, [kind, ...inputs]]) => ({ id, step: STEPS[kind].create(), inputs }));
  return { nodes, output: nodes.at(-1).id };
}

const wiring = ({ nodes }) => Object.fromEntries(nodes.map(({ id, inputs }) => [id, inputs]));
const forked = queryOf({ a: ["scan"], b: ["filter", "a"], c: ["sort", "b"], d: ["limit", "b"] });

test("a step inserted after a node takes over all its readers", () => {
  const { query, id } = edits.insertAfter(forked, "b", STEPS.reverse.create());
  expect(wiring(query)).toEqual({ a: [], b: ["a"], c: [id], d: [id], [id]: ["b"] });
  expect(query.output).toBe("d");
});

test("a step inserted after the result becomes the result", () => {
  const { query, id } = edits.insertAfter(forked, "d", STEPS.join.create());
  expect([query.output, wiring(query)[id]]).toEqual([id, ["d", null]]);
});

test("a step inserted on a wire leaves other readers alone", () => {
  const { query, id } = edits.insertOnWire(forked, { node: "c", index: 0 }, STEPS.reverse.create());
  expect(wiring(query)).toMatchObject({ c: [id], d: ["b"], [id]: ["b"] });
});

test("deleting a run of steps joins its neighbours", () => {
  const query = edits.removeNodes(forked, ["d", "b"]);
  expect([wiring(query), query.output]).toEqual([{ a: [], c: ["a"] }, "a"]);
});

test("deleting a source frees a join's socket and closes up a concat's", () => {
  const query = queryOf({ a: ["scan"], b: ["scan"], j: ["join", "a", "b"], u: ["concat", "a", "b"] });
  expect(wiring(edits.removeNodes(query, ["a"]))).toEqual({ b: [], j: [null, "b"], u: ["b"] });
});

test("wiring the result into another step makes the top of that branch the result", () => {
  const query = queryOf({ a: ["scan"], j: ["join", "a", null], s: ["sort", "j"], b: ["scan"] });
  expect(edits.connect(query, "b", { node: "j", index: 1 }).output).toBe("s");
});

test.each([
  ["c", "b", /loop/],
  ["b", "b", /its own rows/],
  ["b", "a", /takes no input/],
])("a wire from %s to %s is refused", (source, node, reason) => {
  expect(edits.wireRefusal(forked, source, { node, index: 0 })).toMatch(reason);
});

test("pasted steps keep the wires among them and branch from the chosen node", () => {
  const { query, ids } = edits.graft(forked, edits.extract(forked, ["c", "b"]), "d");
  expect(wiring(query)).toMatchObject({ [ids[0]]: ["d"], [ids[1]]: [ids[0]] });
  expect(query.output).toBe(ids[1]);
});

test("no run of edits gives a document that cannot be opened again", () => {
  const kinds = fc.constantFrom("scan", "filter", "join", "concat");
  const move = fc.tuple(fc.nat(6), kinds, fc.nat(), fc.nat(), fc.nat());
  const property = fc.property(fc.array(move, { maxLength: 40, size: "max" }), (moves) => {
    let query = forked;
    for (const [action, kind, i, j, k] of moves) {
      const [a, b] = [i, j].map((index) => query.nodes[index % query.nodes.length]);
      const step = STEPS[kind].create();
      const socket = a?.inputs.length > 0 && { node: a.id, index: k % a.inputs.length };
      if (!a || kind === "scan") query = edits.addNode(query, step).query;
      else if (action === 0) query = edits.insertAfter(query, a.id, step).query;
      else if (action === 1) query = edits.removeNodes(query, [a.id, b.id]);
      else if (action === 2) query = edits.graft(query, edits.extract(query, [a.id, b.id]), b.id).query;
      else if (action === 3 && socket) query = edits.insertOnWire(query, socket, step).query;
      else if (action === 4 && socket) query = edits.connect(query, null, socket);
      else if (socket && edits.wireRefusal(query, b.id, socket) === null) query = edits.connect(query, b.id, socket);
      expect(restoreDocument(newDocument(query)).message).toBeUndefined();
      expect(query.output === null).toBe(query.nodes.length === 0);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});
