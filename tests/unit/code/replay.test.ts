import { expect, test } from "vitest";
import { difference } from "../../engines/answers";
import { runInFloe } from "../../engines/cases";
import { readRecording } from "../../engines/recording";

// To record again: npm run test:engines -- --record

const recorded = readRecording();
const BATCH = 200;

test("the recording holds at least a thousand queries", () => {
  expect(recorded.length).toBeGreaterThanOrEqual(1000);
});

for (let start = 0; start < recorded.length; start += BATCH) {
  test(`random queries from ${start} give the answers that Polars gave`, async () => {
    const faults = [];
    for (const one of recorded.slice(start, start + BATCH)) {
      const found = difference((await runInFloe(one)).floe, one.answer);
      if (found !== null) faults.push(`${one.name}: ${found}\n${one.code}`);
    }
    expect(faults).toEqual([]);
  });
}
