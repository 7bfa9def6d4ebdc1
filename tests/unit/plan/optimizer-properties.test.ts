import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateValues } from "../../../src/exec/operators";
import { optimize, RULE_NAMES } from "../../../src/plan/optimizer/optimize";
import { QueryError } from "../../../src/plan/problem";
import { rowsOf } from "../../../src/table/batch";
import { files, programs } from "../exec/arbitraries";
import { bind, execute, rounded } from "../exec/support";

const RUNS = Number(process.env.FLOE_PROPERTY_RUNS ?? 400);

/** Checks `holds` on random queries that run as written, and that nearly all of them do. */
function forWorkingQueries(holds) {
  let worked = 0;
  const property = fc.property(programs, files, fc.integer({ min: 1, max: 7 }), (code, data, size) => {
    const plan = bind(code, data).value;
    const rows = (own, settings) => rounded(execute(own, data, settings).flatMap(rowsOf));
    let expected;
    try {
      expected = rows(plan);
    } catch (error) {
      if (error instanceof QueryError && error.problem.kind === "value") return;
      throw error;
    }
    worked++;
    holds({ plan, rows, expected, size });
  });
  fc.assert(property, { seed: 5, numRuns: RUNS });
  expect(worked).toBeGreaterThan(RUNS * 0.8);
}

test("every rule, alone or with the others, keeps the columns and rows and adds no error", () => {
  const fired = new Set();
  forWorkingQueries(({ plan, rows, expected }) => {
    const observe = ({ rule, sentence, after }) => {
      fired.add(rule);
      expect(sentence).toMatch(/\.$/);
      expect(after.schema).toEqual(plan.schema);
      expect(rows(after)).toEqual(expected);
    };
    optimize(plan, { evaluate: evaluateValues, observe });
    for (const rule of RULE_NAMES) {
      optimize(plan, {
        evaluate: evaluateValues,
        observe,
        disabled: new Set(RULE_NAMES.filter((other) => other !== rule)),
      });
    }
    expect(rows(optimize(plan, { evaluate: evaluateValues, disabled: new Set(["cache"]) }))).toEqual(expected);
  });
  expect(fired).toEqual(new Set(RULE_NAMES));
});

test("streaming, probing and reducing agree with running whole, however rows are cut", () => {
  forWorkingQueries(({ plan, rows, expected, size }) => {
    expect(rows(plan, { batchRows: size })).toEqual(expected);
    expect(rows(optimize(plan, { evaluate: evaluateValues }), { batchRows: size, partitions: 3 })).toEqual(expected);
  });
});
