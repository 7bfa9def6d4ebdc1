import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../../support/reading";
import { cleanSets } from "./clean-tables";

const seed = Number(process.env.FLOE_SEED ?? 1);
const numRuns = Number(process.env.FLOE_RUNS ?? 300);

test.each([
  ["a clean table", fc.constant(1)],
  ["a clean set of files", fc.integer({ min: 2, max: 5 })],
])(
  "%s keeps every row and raises no notice",
  (_, fileCount) =>
    fc.assert(
      fc.asyncProperty(cleanSets(fileCount), async ({ files, rows }) => {
        const got = await read(files, { rules: 2 });
        expect([got.problem, got.notices, got.rows.length]).toEqual([null, "", rows]);
      }),
      { seed, numRuns },
    ),
  600_000,
);
