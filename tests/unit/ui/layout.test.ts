import { expect, test } from "vitest";
import { layOut } from "../../../src/ui/panels/canvas/layout";

function place(wiring, positions = {}) {
  const nodes = Object.entries(wiring).map(([id, inputs]) => ({ id, step: { kind: "reverse" }, inputs }));
  return Object.fromEntries(layOut(nodes, positions, () => 60));
}

test("readers stand above their inputs, and a step added on top moves nothing", () => {
  const before = place({ a: [], b: ["a"] });
  expect(before.b.y + before.b.height).toBeLessThan(before.a.y);
  expect(place({ a: [], b: ["a"], c: ["b"] })).toMatchObject(before);
});

test.each([
  ["f", "b"],
  ["b", "f"],
])("a join's first input, %s, stands on the left", (left, right) => {
  const boxes = place({ a: [], b: [], f: ["a"], j: [left, right] });
  expect(boxes[left].x).toBeLessThan(boxes[right].x);
});

test("a moved node stays, and a new reader follows it without covering another", () => {
  const boxes = place({ a: [], b: ["a"] }, { a: { x: 500, y: 500 } });
  expect([boxes.a.x, boxes.a.y, boxes.b.x]).toEqual([500, 500, 500]);
  const crowded = place({ a: [], b: ["a"], c: ["b"] }, { a: { x: 500, y: 500 }, c: { x: 500, y: boxes.b.y } });
  expect(crowded.b.x).toBeGreaterThan(500 + crowded.c.width);
});

test("a graph too tangled for dagre is laid out in rows, each step above its inputs", () => {
  const nodes = Array.from({ length: 1000 }, (_, index) => ({
    id: `n${index}`,
    step: { kind: "concat" },
    inputs: index === 0 ? [] : [`n${index - 1}`, `n${index >> 1}`],
  }));
  const boxes = layOut(nodes, {}, () => 60);
  for (const { id, inputs } of nodes) {
    for (const input of inputs) expect(boxes.get(id).y + 60).toBeLessThan(boxes.get(input).y);
  }
});
