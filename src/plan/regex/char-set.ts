/** Code points, as the sorted places where the set starts and stops: `[97, 100]` holds a, b and c. */
export type CharSet = readonly number[];

const END = 0x110000;

export const ANY: CharSet = [0, END];

export function span(first: number, last = first): CharSet {
  return [first, last + 1];
}

/** The first and last code point of each run. */
export function runsOf(set: CharSet): [first: number, last: number][] {
  return Array.from({ length: set.length / 2 }, (_, index) => [set[2 * index], set[2 * index + 1] - 1]);
}

function combine(a: CharSet, b: CharSet, keeps: (inA: boolean, inB: boolean) => boolean): CharSet {
  const edges: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const edge = Math.min(a.at(i) ?? END, b.at(j) ?? END);
    if (a.at(i) === edge) i++;
    if (b.at(j) === edge) j++;
    if (keeps(i % 2 === 1, j % 2 === 1) !== (edges.length % 2 === 1)) edges.push(edge);
  }
  return edges;
}

export function union(sets: readonly CharSet[]): CharSet {
  if (sets.length < 2) return sets.at(0) ?? [];
  const half = sets.length >> 1;
  return combine(union(sets.slice(0, half)), union(sets.slice(half)), (inA, inB) => inA || inB);
}

export function intersection(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, (inA, inB) => inA && inB);
}

export function difference(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, (inA, inB) => inA && !inB);
}

export function symmetricDifference(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, (inA, inB) => inA !== inB);
}

export function complement(set: CharSet): CharSet {
  return difference(ANY, set);
}

export function includes(set: CharSet, code: number): boolean {
  let low = 0;
  for (let high = set.length; low < high;) {
    const middle = (low + high) >> 1;
    if (set[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}
