import { type Allocator, prefaulted } from "../../table/allocator";

/** How many rows are looked up together. The slots that the first pass fetches are still in cache for the second. */
const RUN = 256;

function mixCodes(hashes: Int32Array, codes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const mixed = Math.imul(hashes[row] ^ codes[row], 0x9e3779b1);
    hashes[row] = mixed ^ (mixed >>> 15);
  }
}

/** Reads each row's first slot with no branch, so that a table bigger than the cache is fetched many slots at a time. */
function firstLook(slots: Int32Array, hashes: Int32Array, ids: Int32Array, first: number, last: number): void {
  const mask = slots.length - 2;
  for (let row = first; row < last; row++) ids[row] = slots[(hashes[row] & mask) + 1];
}

/** A hash table that numbers rows of 32-bit codes in the order that they first come. */
export class TupleTable {
  count = 0;
  /** The codes of each id, one row after another. */
  private keys = new Int32Array(0);
  /** A slot is a hash, then its id plus one; zero there marks it empty. */
  private slots = new Int32Array(0);

  constructor(
    private readonly width: number,
    expectedKeys: number,
  ) {
    this.reserve(Math.max(RUN, expectedKeys));
  }

  /** Unless it may add them, rows that it does not hold get -1. */
  assign(codes: Int32Array[], mayAdd: boolean, allocator: Allocator): Int32Array {
    const { length } = codes[0];
    const hashes = allocator.integers(length).fill(0);
    for (const column of codes) mixCodes(hashes, column);
    const ids = allocator.integers(length);
    for (let first = 0; first < length; first += RUN) {
      const last = Math.min(length, first + RUN);
      if (mayAdd) this.reserve(this.count + RUN);
      firstLook(this.slots, hashes, ids, first, last);
      this.resolve(codes, hashes, ids, first, last, mayAdd);
    }
    return ids;
  }

  /** For each column, the code of each id. */
  codes(): Int32Array[] {
    const { keys, width, count } = this;
    return Array.from({ length: width }, (_, column) => {
      const codes = new Int32Array(count);
      for (let id = 0; id < count; id++) codes[id] = keys[id * width + column];
      return codes;
    });
  }

  private resolve(
    codes: Int32Array[],
    hashes: Int32Array,
    ids: Int32Array,
    first: number,
    last: number,
    mayAdd: boolean,
  ): void {
    const { slots, keys, width } = this;
    const mask = slots.length - 2;
    for (let row = first; row < last; row++) {
      const hash = hashes[row];
      let at = hash & mask;
      let id = slots[at + 1] - 1;
      for (; id >= 0; at = (at + 2) & mask, id = slots[at + 1] - 1) {
        if (slots[at] !== hash) continue;
        // Mixing loses nothing, so the last code is equal if the hash and the other codes are.
        let same = 0;
        while (same < width - 1 && keys[id * width + same] === codes[same][row]) same++;
        if (same === width - 1) break;
      }
      if (id < 0 && mayAdd) {
        id = this.count++;
        slots[at] = hash;
        slots[at + 1] = id + 1;
        for (let column = 0; column < width; column++) keys[id * width + column] = codes[column][row];
      }
      ids[row] = id;
    }
  }

  private reserve(count: number): void {
    const old = this.slots;
    if (4 * count <= old.length) return;
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(count, old.length < 1 << 18 ? old.length : 0)));
    const slots = prefaulted(new Int32Array(4 * capacity));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from] & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    const keys = new Int32Array(capacity * this.width);
    keys.set(this.keys.subarray(0, this.count * this.width));
    [this.slots, this.keys] = [slots, keys];
  }
}
