import { StringsBuilder } from "../../table/build";
import { hashBytes, highWord, lowWord, mix, SHORT_TEXT } from "./words";

/** A slot is the key's two words, then its id plus one; zero there marks it empty. */
const SLOT = 3;
const FIRST_CAPACITY = 64;
const CACHED_CAPACITY = 1 << 16;
/** Below this a table grows fourfold, as moving its keys costs more than the room. */
const QUICK_GROWTH_CAPACITY = 1 << 20;

/** An open-addressing table that numbers its keys in the order that they first come. */
export class KeyTable {
  count = 0;
  /** A frozen table gives -1 for a key that it does not hold. */
  frozen = false;
  /** Only kept so that the compiler cannot drop the reads of `prefetch`. */
  fetched = 0;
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

  /**
   * Reads the slots that some keys will look at. These reads do not wait for each other, as look-ups do, so a table far
   * bigger than the processor's cache is fetched many slots at a time.
   */
  prefetch(words: Int32Array, start: number, end: number): void {
    const { slots, mask } = this;
    if (mask < CACHED_CAPACITY) return;
    let seen = 0;
    for (let i = start; i < end; i++) seen |= slots[(mix(words[2 * i], words[2 * i + 1]) & mask) * SLOT + 2];
    this.fetched = seen;
  }

  /** Makes room for this many keys in all. */
  reserve(keys: number): void {
    let capacity = this.mask + 1;
    while (capacity < keys * 2) capacity *= 2;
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
    const capacity = this.mask + 1;
    if (this.count * 2 > capacity) this.resize(capacity * (capacity < QUICK_GROWTH_CAPACITY ? 4 : 2));
    return this.count - 1;
  }

  private resize(capacity: number): void {
    const old = this.slots;
    const slots = new Int32Array(capacity * SLOT);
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
