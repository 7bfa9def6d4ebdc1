import { expect, test } from "vitest";
import type { Analysis, NodeReport } from "../../../src/runtime/protocol";
import { keepUnchanged } from "../../../src/runtime/same-data";
import { INT64 } from "../../../src/table/types";

const ready = (...names: string[]): NodeReport => ({
  state: "ready",
  schema: names.map((name) => ({ name, type: INT64 })),
  perFile: false,
  passedOver: false,
});
const analysis = (revision: number, nodes: Analysis["nodes"]): Analysis => ({ revision, nodes, scans: {} });

test("reports that say nothing new keep their objects", () => {
  const before = analysis(1, { a: ready("x"), b: ready("x") });
  const kept = keepUnchanged(before, analysis(2, { a: ready("x"), b: ready("x", "y") }));
  expect(kept.nodes.a).toBe(before.nodes.a);
  expect(kept.scans).toBe(before.scans);
});

test.each<Analysis["nodes"]>([
  {},
  { a: ready("y") },
  { a: ready() },
  { b: ready("x") },
  { a: { state: "pending" } },
  { a: ready("x"), b: ready("x") },
])("no change is lost: %j", (nodes) => {
  expect(keepUnchanged(analysis(1, { a: ready("x") }), analysis(2, nodes))).toEqual(analysis(2, nodes));
});
