import fc from "fast-check";
import { expect, test } from "vitest";
import { exportPolars } from "../../../src/code/export-polars";
import { parseExpression, parseProgram } from "../../../src/code/parse";
import { printExpression, printProgram } from "../../../src/code/print";
import { reconcile } from "../../../src/code/reconcile";
import { generateCases } from "../../engines/generate/queries";
import { deepExpr, query } from "./arbitraries";
import { parsed, shapeOf } from "./support";

const seed = Number(process.env.FLOE_SEED ?? 1);

test("graph to code to graph is the identity", () => {
  const property = fc.property(query, (before) => {
    const code = printProgram(before);
    expect(shapeOf(parsed(code)), code).toEqual(shapeOf(before));
  });
  fc.assert(property, { seed, numRuns: 1000 });
});

test("a formula reads back as the same expression", () => {
  const property = fc.property(deepExpr, (expr) => {
    expect(parseExpression(printExpression(expr))).toEqual({ ok: true, expr });
  });
  fc.assert(property, { seed, numRuns: 1500 });
});

test("code that comes back unchanged keeps every node's id", () => {
  const property = fc.property(query, (before) => {
    const { query: after } = reconcile(before, parsed(printProgram(before)));
    expect(after.nodes.map(({ id }) => id).sort()).toEqual(before.nodes.map(({ id }) => id).sort());
    expect(shapeOf(after)).toEqual(shapeOf(before));
  });
  fc.assert(property, { seed, numRuns: 200 });
});

test("any graph exports, with a warning when nothing is known of its files", () => {
  const property = fc.property(query, (given) => {
    const { script, warnings } = exportPolars(given, { scans: {}, schemas: {} });
    expect(warnings.length > 0).toBe(/_csv\(|SystemExit/.test(script));
  });
  fc.assert(property, { seed, numRuns: 200 });
});

test("mangled code gives a query or a positioned error", () => {
  const samples = [
    ...generateCases(seed, 30).map(({ code }) => code),
    ...fc.sample(query, { seed, numRuns: 30 }).map(printProgram),
  ];
  const scraps =
    '( ) [ ] { } , . : = * ** - ~ " \' \\ \n \t # ; for in if not and lambda None 1e 0x é \0 f" pl frame path import print'.split(
      " ",
    );
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom("", " ", "# floe: ", ...scraps), fc.nat()));
  let refused = 0;
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    (sample, edits, byToken) => {
      // Whole tokens keep more of it grammatical, and so reach further in than single characters do.
      const pieces = byToken ? (sample.match(/\w+|"[^"\n]*"|\([^()]*\)|[^]/g) ?? []) : sample.split("");
      for (const [at, length, added] of edits) {
        pieces.splice(
          at % pieces.length,
          byToken ? length % 2 : length,
          typeof added === "string" ? added : pieces[added % pieces.length],
        );
      }
      const code = pieces.join("");
      const result = parseProgram(code);
      for (const found of [result, parseExpression(code.slice(code.lastIndexOf("pl.")))]) {
        if (!found.ok) expect(found.error.message).not.toMatch(/undefined|\[object|^$/);
      }
      if (result.ok) return void parsed(printProgram(result.query));
      refused++;
      const { from, to, line, column } = result.error;
      expect(0 <= from && from <= to && to <= code.length).toBe(true);
      expect(code.split(/\r\n?|\n/)[line - 1].length).toBeGreaterThanOrEqual(column - 1);
    },
  );
  fc.assert(property, { seed, numRuns: 1500 });
  expect(refused).toBeGreaterThan(1000);
});
