import { expect, test } from "vitest";
import { findReplacements } from "../../../src/ui/state/files/replacements";

/** Scans as `source: columns`, groups as `paths: columns`. Gives each scan's sources afterwards. */
function sourcesAfter(scans: string[], groups: string[]) {
  const parts = (line) => line.split(": ").map((words) => words.split(" "));
  const nodes = scans.map((line, index) => ({
    id: `n${index}`,
    step: { kind: "scan", sources: parts(line)[0], mode: "oneTable", options: {} },
    inputs: [],
  }));
  const known = scans.map((line, index) => [`n${index}`, { schema: parts(line)[1].map((name) => ({ name })) }]);
  const dropped = groups.map(parts).map(([paths, columns]) => ({ format: "csv", paths, sources: paths, columns }));
  const { query } = findReplacements({ nodes, output: null }, Object.fromEntries(known), dropped);
  return query.nodes.map(({ step }) => step.sources.join(" "));
}

test.each([
  ["the best fit wins", ["a: id city qty"], ["x: id city other", "y: id city qty"], ["y"]],
  ["another table does not fit", ["a: id city qty"], ["x: id name price"], ["a"]],
  ["each scan takes its own", ["a: id sku qty", "b: sku price"], ["x: sku price", "y: id sku qty more"], ["y", "x"]],
  ["scans of the same files share them", ["a: id", "a: id"], ["x y: id"], ["x y", "x y"]],
  ["like scans take like files in name order", ["b: id", "a: id"], ["x y: id"], ["y", "x"]],
  ["one file does not stand for two", ["a: id", "b: id"], ["x: id"], ["x", "b"]],
])("%s", (_, scans, groups, expected) => {
  expect(sourcesAfter(scans, groups)).toEqual(expected);
});
