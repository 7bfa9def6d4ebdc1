import fc from "fast-check";
import kernel from "virtual:marks-kernel";
import { expect, test } from "vitest";
import { findMarksPlainly, simdMarkFinder } from "../../../src/csv/marks";

test("the SIMD kernel finds the same marks as the TypeScript scanner", () => {
  const simd = simdMarkFinder(kernel);
  const byte = fc.oneof(fc.constantFrom(0x2c, 0x22, 0x0a, 0x0d, 0x3b), fc.nat(255));
  const bytes = fc.oneof(
    fc.array(byte, { maxLength: 400, size: "max" }),
    fc.nat(70_000).map((length) => Array(length).fill(0x2c)),
  );
  fc.assert(
    fc.property(
      bytes,
      fc.constantFrom(0x2c, 0x3b, 0x09),
      fc.constantFrom(0x22, 0x27, 0x0a),
      (values, separator, quote) => {
        const [got, wanted] = [simd, findMarksPlainly].map((find) => {
          const { offsets, end, breaks } = find(Uint8Array.from(values), separator, quote);
          return `${offsets.subarray(0, end + 1).join()} ${breaks.subarray(0, breaks.indexOf(end) + 1).join()}`;
        });
        expect(got).toBe(wanted);
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});
