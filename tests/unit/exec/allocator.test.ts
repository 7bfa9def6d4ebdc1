import { expect, test } from "vitest";
import { isInArena, withArena } from "../../../src/table/allocator";
import { columnFromValues } from "../../../src/table/build";
import { valuesOf, viewsOf } from "../../../src/table/column";
import { compact, rowRange, take } from "../../../src/table/take";
import { INT64, listOf } from "../../../src/table/types";

test("arenas that are held at once never share memory, in whatever order they allocate", () => {
  withArena((outer) => {
    const before = outer.floats(4).fill(1);
    const during = withArena((inner) => {
      const own = inner.floats(4).fill(2);
      const outers = outer.floats(4).fill(3);
      expect([isInArena(own), ...own]).toEqual([true, 2, 2, 2, 2]);
      return outers;
    });
    withArena((next) => next.floats(100).fill(4));
    expect([...before, ...during]).toEqual([1, 1, 1, 1, 3, 3, 3, 3]);
  });
});

test("an arena's memory is used again, even after a throw", () => {
  const buffer = withArena((arena) => arena.floats(1).buffer);
  expect(() => withArena(() => JSON.parse("{"))).toThrow(SyntaxError);
  expect(withArena((arena) => arena.floats(1).buffer === buffer)).toBe(true);
});

test("an arena that is full, or kept past its use, allocates from the heap", () => {
  const kept = withArena((arena) => {
    expect(isInArena(arena.floats(2 ** 22))).toBe(false);
    return arena;
  });
  expect([kept.floats(0), kept.integers(1), kept.bits(1)].some(isInArena)).toBe(false);
});

test("a compacted column outlives its arena", () => {
  const columns = [columnFromValues(INT64, [1, null, 3]), columnFromValues(listOf(INT64), [[1], null, [3, null]])];
  const kept = withArena((arena) => columns.map((column) => compact(take(column, rowRange(0, 3, arena), arena))));
  withArena((arena) => arena.integers(100).fill(0));
  expect(kept.flatMap(viewsOf).some(isInArena)).toBe(false);
  expect(kept.map(valuesOf)).toEqual(columns.map(valuesOf));
});
