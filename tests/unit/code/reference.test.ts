import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseExpression } from "../../../src/code/parse";
import { FUNCTIONS } from "../../../src/plan/functions";
import { STEPS } from "../../../src/plan/steps";
import { REFERENCE, regenerate } from "./reference";
import { parsed } from "./support";

const page = readFileSync(REFERENCE, "utf8");

test("the reference is up to date (npm run docs:reference)", () => {
  // The formatter pads tables and escapes marks.
  const plain = (text: string) =>
    text
      .replace(/ +/g, " ")
      .replace(/-{3,}/g, "---")
      .replace(/\\(?=[_*$])/g, "");
  expect(page.match(/<!-- generated/g)).toHaveLength(2);
  expect(plain(page)).toBe(plain(regenerate(page)));
});

test("each function's example uses that function", () => {
  for (const [fn, { example }] of Object.entries(FUNCTIONS)) {
    expect(JSON.stringify(parseExpression(example)), example).toContain(`"fn":"${fn}"`);
  }
});

test("each step's example ends in that step", () => {
  const frames = 'frame = products = january = february = pl.scan_csv("a.csv")\n';
  for (const [kind, { example }] of Object.entries(STEPS)) {
    expect(parsed(frames + example.replace(/^\./, "frame.")).nodes.at(-1)?.step.kind, example).toBe(kind);
  }
});

test("each program in the reference parses", () => {
  const programs = [...page.matchAll(/```python\n([^]*?)```/g)].map(([, program]) => parsed(program));
  expect(programs.filter(({ output }) => output !== null).length).toBeGreaterThanOrEqual(4);
});
