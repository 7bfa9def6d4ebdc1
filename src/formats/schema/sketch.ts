// A sketch is a few of a file's rows, each as a number, in row order. Which rows it holds depends on their content,
// so two files that share rows share numbers, and a scan can tell which files to compare without a second read.
//
// It holds one row in 128, and near each end the rows whose number is the least so far. Where one file ends with the
// rows that another starts with, however few, both sketches hold the least of them.

export type Sketch = number[];

/** A row's number is its signature, which is cheap and has this many bits, and then 32 bits of its hash. */
export const SIGNATURE_BITS = 21;
export const SAMPLED_SIGNATURES = (1 << SIGNATURE_BITS) >> 7;
const HASHES = 2 ** 32;
const SAMPLED = SAMPLED_SIGNATURES * HASHES;

export interface SignedRows {
  signatures: Int32Array;
  /** The rows whose signature is below `SAMPLED_SIGNATURES`. */
  sampled: Iterable<number> & { length: number };
}

export function withSample(signatures: Int32Array): SignedRows {
  const sampled: number[] = [];
  for (let row = 0; row < signatures.length; row++) if (signatures[row] < SAMPLED_SIGNATURES) sampled.push(row);
  return { signatures, sampled };
}

/** Sketches a run of rows. `hashAt` is called for few of them. */
export function sketchOf({ signatures, sampled }: SignedRows, hashAt: (row: number) => number): Sketch {
  const count = signatures.length;
  const numberAt = (row: number): number => signatures[row] * HASHES + (hashAt(row) >>> 0);
  const edge = (from: number, step: number): Sketch => {
    const kept: Sketch = [];
    let least = Infinity;
    for (let row = from; row >= 0 && row < count && signatures[row] >= SAMPLED_SIGNATURES; row += step) {
      const number = signatures[row] * HASHES <= least ? numberAt(row) : Infinity;
      if (number < least) kept.push((least = number));
    }
    return kept;
  };
  const [sketch, end] = [edge(0, 1), edge(count - 1, -1)];
  // With no sampled row between them, both ends have reached the same least row.
  if (sampled.length === 0) end.pop();
  for (const row of sampled) sketch.push(numberAt(row));
  return sketch.concat(end.reverse());
}

/** The sketch of consecutive runs of rows. It is the same wherever the rows were cut. */
export function joinSketches(parts: Sketch[]): Sketch {
  if (parts.length === 1) return parts[0];
  const numbers: Sketch = [];
  for (const part of parts) for (const number of part) numbers.push(number);
  const signatures = new Int32Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) signatures[at] = numbers[at] / HASHES;
  return sketchOf(withSample(signatures), (row) => numbers[row]);
}

/** The numbers that occur more than once in `lists`. */
function repeatedIn(lists: ArrayLike<number>[]): Set<number> {
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
  all.sort();
  const repeated = new Set<number>();
  for (let at = 1; at < all.length; at++) if (all[at] === all[at - 1]) repeated.add(all[at]);
  return repeated;
}

/** Comparing every pair of thousands of files that have some row in common would never end. */
const MAX_PARTNERS = 3;

/**
 * The pairs of files, by their places, that are worth comparing. Rows that repeat within a file say nothing, and where
 * many do, as in a table of few possible rows, files share others by chance.
 */
export function suspectPairs(sketches: ArrayLike<number>[], areWhole: boolean): [number, number][] {
  const repeated = repeatedIn(sketches);
  if (repeated.size === 0) return [];
  const lastHolder = new Map<number, number>();
  return sketches.flatMap((sketch, later) => {
    const own = areWhole ? new Set<number>() : repeatedIn([sketch]);
    let repeats = 0;
    const shared = new Map<number, { count: number; isAtEdge: boolean }>();
    for (let at = 0; at < sketch.length; at++) {
      const number = sketch[at];
      if (own.has(number)) repeats++;
      if (!repeated.has(number) || own.has(number)) continue;
      const earlier = lastHolder.get(number) ?? later;
      lastHolder.set(number, later);
      if (earlier === later) continue;
      const { count = 0, isAtEdge = false } = shared.get(earlier) ?? {};
      const isOutermost = (step: number): boolean => !(sketch[at + step] < SAMPLED);
      shared.set(earlier, { count: count + 1, isAtEdge: isAtEdge || isOutermost(-1) || isOutermost(1) });
    }
    return [...shared]
      .filter(([, { count, isAtEdge }]) => count > repeats * 2 || (isAtEdge && repeats * 3 < sketch.length))
      .sort(([, a], [, b]) => b.count - a.count)
      .slice(0, MAX_PARTNERS)
      .map(([earlier]): [number, number] => [earlier, later]);
  });
}
