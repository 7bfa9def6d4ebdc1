import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { typeName } from "../../../src/table/types";
import { problemOf, rounded, run } from "./support";

// Edge cases of every function and step, against answers recorded from real Polars by edges/record.py.

const read = (name) => readFileSync(new URL(`edges/${name}`, import.meta.url), "utf8");
const frames = read("frames.py");
const cases = ["", "-polars-2"].flatMap((suffix) => {
  const [queries, answers] = [`queries${suffix}.txt`, `answers${suffix}.jsonl`].map((name) =>
    read(name).trim().split("\n"),
  );
  return queries.map((query, index) => [query, JSON.parse(answers[index])]);
});
const SPECIAL_FLOATS = { nan: NaN, inf: Infinity, "-inf": -Infinity };

function cell(value, type) {
  if (Array.isArray(value)) return value.map((item) => cell(item, type.slice("List(".length, -1)));
  if (typeof value !== "string" || type === "String") return value;
  return type === "Float64" ? SPECIAL_FLOATS[value] : BigInt(value);
}

test.each(cases)("%s", (query, answer) => {
  for (const settings of [{}, { batchRows: 1 }, { batchRows: 3, partitions: 2 }]) {
    const work = () => run(frames + query, {}, settings);
    if (answer === "error") {
      expect(problemOf(work).node).toBeDefined();
      continue;
    }
    const { schema, rows } = work();
    const got = schema.map(({ name, type }, at) => [name, typeName(type), ...rounded([rows.map((row) => row[at])])]);
    expect(got).toEqual(
      answer.map(([name, type, values]) => [name, type, ...rounded([values.map((value) => cell(value, type))])]),
    );
  }
});
