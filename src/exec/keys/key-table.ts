import { prefaulted } from "../../table/allocator";
import { StringsBuilder } from "../../table/build";
import type { Strings } from "../../table/column";
import { hashBytes, highWord, LONG_WORD, lowWord, mix, SHORT_TEXT } from "./words";

/** A slot is the key's two words, then its id plus one; zero there marks it empty. */
const SLOT = 3;
const FIRST_CAPACITY = 64;
/** Below this capacity a table grows fourfold, as rehashing costs more than the spare memory. */
const QUICK_GROWTH_CAPACITY = 1 << 20;

/** How many keys are looked up together. The slots that the first pass fetches are still in cache for the second. */
const RUN = 256;

/**
 * Gives an id to each key that is in its own first slot, and -1 to the others. With no branch that depends on the data,
 * a table bigger than the processor's cache is fetched many slots at a time.
 */
function firstLook(slots: Int32Array, words: Int32Array, ids: Int32Array, first: number, last: number): void {
  const mask = slots.length / SLOT - 1;
  for (let row = first; row < last; row++) {
    const low = words[2 * row];
    const high = words[2 * row + 1];
    const at = (mix(low, high) & mask) * SLOT;
    const difference = (slots[at] ^ low) | (slots[at + 1] ^ high);
    ids[row] = (slots[at + 2] - 1) | ((difference | (0 - difference)) >> 31);
  }
}

/** An open-addressing table that numbers its keys in the order that they first come. */
export class KeyTable {
  count = 0;
  /** A frozen table gives -1 for a key that it does not hold. */
  frozen = false;
  private slots = new Int32Array(FIRST_CAPACITY * SLOT);
  private mask = FIRST_CAPACITY - 1;
  /** A long text's slot holds its hash, and the complement of its entry here. */
  private longTexts: StringsBuilder | null = null;

  idOfPair(low: number, high: number): number {
    const { slots, mask } = this;
    for (let slot = mix(low, high) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * SLOT;
      const id = slots[at + 2];
      if (id === 0) return this.frozen ? -1 : this.insert(at, low, high);
      if (slots[at] === low && slots[at + 1] === high) return id - 1;
    }
  }

  idOfText(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > SHORT_TEXT) return this.idOfLongText(bytes, start, end);
    return this.idOfPair(lowWord(bytes, start, end), highWord(bytes, start, end));
  }

  /** Numbers keys of two words each. One that ends in `LONG_WORD` stands for its row's entry of `texts`. */
  assign(words: Int32Array, ids: Int32Array, texts: Strings | null): void {
    for (let first = 0; first < ids.length; first += RUN) {
      const last = Math.min(ids.length, first + RUN);
      firstLook(this.slots, words, ids, first, last);
      for (let row = first; row < last; row++) {
        if (ids[row] >= 0) continue;
        ids[row] =
          texts && words[2 * row + 1] === LONG_WORD
            ? this.idOfLongText(texts.bytes, texts.offsets[row], texts.offsets[row + 1])
            : this.idOfPair(words[2 * row], words[2 * row + 1]);
      }
    }
  }

  /** Reserves capacity for this many keys in all. */
  reserve(keys: number): void {
    let capacity = this.mask + 1;
    while (capacity < keys * 2) capacity *= capacity < QUICK_GROWTH_CAPACITY / 2 ? 4 : 2;
    if (capacity > this.mask + 1) this.resize(capacity);
  }

  private idOfLongText(bytes: Uint8Array, start: number, end: number): number {
    const { slots, mask } = this;
    const texts = (this.longTexts ??= new StringsBuilder());
    const hash = hashBytes(bytes, start, end);
    for (let slot = mix(hash, 0) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * SLOT;
      if (slots[at + 2] === 0) {
        if (this.frozen) return -1;
        texts.pushBytes(bytes, start, end);
        return this.insert(at, hash, ~(texts.count - 1));
      }
      if (slots[at] !== hash || slots[at + 1] >= 0) continue;
      const entry = ~slots[at + 1];
      const known = texts.bytes;
      let other = texts.offsets[entry];
      if (texts.offsets[entry + 1] - other !== end - start) continue;
      let own = start;
      while (own < end && bytes[own] === known[other++]) own++;
      if (own === end) return slots[at + 2] - 1;
    }
  }

  private insert(at: number, low: number, high: number): number {
    const { slots } = this;
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = ++this.count;
    if (2 * this.count > this.mask + 1) this.reserve(this.count);
    return this.count - 1;
  }

  private resize(capacity: number): void {
    const old = this.slots;
    const slots = prefaulted(new Int32Array(capacity * SLOT));
    const mask = capacity - 1;
    const hasTexts = this.longTexts !== null;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const low = old[from];
      const high = old[from + 1];
      let slot = mix(low, hasTexts && high < 0 ? 0 : high) & mask;
      while (slots[slot * SLOT + 2] !== 0) slot = (slot + 1) & mask;
      slots[slot * SLOT] = low;
      slots[slot * SLOT + 1] = high;
      slots[slot * SLOT + 2] = old[from + 2];
    }
    this.slots = slots;
    this.mask = mask;
  }
}
