import fc from "fast-check";
import { expect, test } from "vitest";
import { Grouper } from "../../../src/exec/keys/grouper";
import { hashRows } from "../../../src/exec/keys/words";
import { HEAP } from "../../../src/table/allocator";
import { columnFromValues } from "../../../src/table/build";
import { rowRange, take } from "../../../src/table/take";
import { BOOLEAN, FLOAT64, INT64, STRING } from "../../../src/table/types";

// Each kind makes a value of a random number and the row's own, so that ranges creep, jump, and fill up later.
const KINDS = [
  { type: INT64, make: (random) => random % 7 },
  { type: INT64, make: (random, row) => row - (random % 50) },
  { type: INT64, make: (random, row) => -3 * row + (random % 2) },
  { type: INT64, make: (random) => (random % 300) * 41 },
  { type: INT64, make: (random) => [2 ** 28, -(2 ** 28), 2 ** 52, 2 ** 40, 0][random % 5] + (random % 3) - 1 },
  { type: INT64, make: (random) => (random % 4 ? random % 9 : 2n ** 60n + BigInt(random % 3)) },
  { type: FLOAT64, make: (random) => [NaN, -0, 0, 0.5, random % 90][random % 5] },
  { type: BOOLEAN, make: (random) => random % 2 === 0 },
  { type: STRING, make: (random) => "abcdefghijklmnopq".slice(0, random % 18) + "\0é".slice(0, random % 3) },
  { type: STRING, make: (random) => `${random % 40}-a long text-${random % 11}` },
];

function batchesOf(kinds, sizes, seed) {
  let [state, row] = [seed, 0];
  const next = () => (state = (state * 48_271) % 2_147_483_647);
  return sizes.map((length) => {
    const rows = Array.from(
      { length },
      () => (row++, kinds.map(({ make }) => (next() % 17 ? make(next(), row) : null))),
    );
    const columns = kinds.map(({ type }, at) => {
      const values = rows.map((cells) => cells[at]);
      const column = columnFromValues(type, values);
      return next() % 2 ? column : take(column, rowRange(0, length));
    });
    return {
      length,
      columns,
      names: rows.map((cells) => JSON.stringify(cells.map((cell) => cell === null || String(cell)))),
    };
  });
}

const inputs = [
  fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 4 }),
  fc.array(fc.nat(700), { minLength: 2, maxLength: 8 }),
  fc.integer({ min: 1, max: 1e9 }),
] as const;

test("rows get first-seen ids through every change of table, and a frozen grouper finds only those", () => {
  const property = fc.property(...inputs, (kinds, sizes, seed) => {
    const [grouper, known] = [new Grouper(), new Map()];
    const batches = batchesOf(kinds, sizes, seed);
    for (const { length, columns, names } of batches.slice(0, -1)) {
      for (const name of names) if (!known.has(name)) known.set(name, known.size);
      expect(grouper.assign(columns, length).join()).toBe(names.map((name) => known.get(name)).join());
    }
    grouper.freeze();
    for (const { length, columns, names } of batches)
      expect(grouper.assign(columns, length).join()).toBe(names.map((name) => known.get(name) ?? -1).join());
    expect(grouper.count).toBe(known.size);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("equal rows hash alike in any batch and layout", () => {
  const property = fc.property(...inputs, (kinds, sizes, seed) => {
    const known = new Map();
    for (const { length, columns, names } of batchesOf(kinds, sizes, seed)) {
      const hashes = hashRows(columns, length, HEAP);
      names.forEach((name, row) => known.has(name) || known.set(name, hashes[row]));
      expect(hashes.join()).toBe(names.map((name) => known.get(name)).join());
    }
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});
