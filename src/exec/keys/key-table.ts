import { prefaulted } from "../../table/allocator";
import { grownSize } from "../../table/budget";
import type { TextColumn } from "../../table/column";
import { checkTextSize } from "../../table/limits";
import { viewOf } from "../../table/take";
import { hashLongText, highWord, LONG_WORD, lowWord, mix, SHORT_TEXT } from "./words";

/** A slot is the key's two words, then its id plus one; zero there marks it empty. */
const SLOT = 3;
const FIRST_CAPACITY = 64;
/** Below this capacity a table grows fourfold, as rehashing costs more than the spare memory. */
const QUICK_GROWTH_CAPACITY = 1 << 16;

/** How many keys are looked up together. The slots that the first pass fetches are still in cache for the second. */
const RUN = 256;
/** Up to this many words of long texts stay in the cache by themselves. */
const CACHED_WORDS = 1 << 14;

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

/** As `firstLook` for long texts, whose slots it has fetched. It notes where the text in the first slot is, or 0. */
function findTexts(slots: Int32Array, words: Int32Array, places: Int32Array, first: number, last: number): void {
  const mask = slots.length / SLOT - 1;
  for (let row = first; row < last; row++) {
    const high = slots[(mix(words[2 * row], words[2 * row + 1]) & mask) * SLOT + 1];
    places[row - first] = ~high & (high >> 31);
  }
}

/** Reads the start of each text, only so that they are all fetched together. */
function fetchTexts(longTexts: Int32Array, places: Int32Array, count: number): void {
  for (let at = 0; at < count; at++) places[at] = longTexts[places[at]];
}

const fetched = new Int32Array(RUN);

/** An open-addressing table that numbers its keys in the order that they first come. */
export class KeyTable {
  count = 0;
  /** A frozen table gives -1 for a key that it does not hold. */
  frozen = false;
  private slots = new Int32Array(FIRST_CAPACITY * SLOT);
  private mask = FIRST_CAPACITY - 1;
  /** Each long text's length, then its words. Its slot holds its hash, and the complement of its place here. */
  private longTexts = new Int32Array(0);
  private longWords = 0;

  idOfPair(low: number, high: number): number {
    const { slots, mask } = this;
    for (let slot = mix(low, high) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * SLOT;
      const id = slots[at + 2];
      if (id === 0) return this.frozen ? -1 : this.insert(at, low, high);
      if (slots[at] === low && slots[at + 1] === high) return id - 1;
    }
  }

  idOfText(view: DataView, start: number, end: number): number {
    if (end - start > SHORT_TEXT) return this.idOfLongText(view, start, end, hashLongText(view, start, end));
    return this.idOfPair(lowWord(view, start, end), highWord(view, start, end));
  }

  /** Numbers keys of two words each. One that ends in `LONG_WORD` stands for its row of `texts`. */
  assign(words: Int32Array, ids: Int32Array, texts: TextColumn | null): void {
    const view = texts && viewOf(texts.strings.bytes);
    for (let first = 0; first < ids.length; first += RUN) {
      const last = Math.min(ids.length, first + RUN);
      firstLook(this.slots, words, ids, first, last);
      if (this.longWords > CACHED_WORDS) {
        findTexts(this.slots, words, fetched, first, last);
        fetchTexts(this.longTexts, fetched, last - first);
      }
      if (texts && view) this.resolveTexts(words, ids, first, last, view, texts.strings.offsets, texts.codes);
      else this.resolve(words, ids, first, last);
    }
  }

  private resolve(words: Int32Array, ids: Int32Array, first: number, last: number): void {
    for (let row = first; row < last; row++)
      if (ids[row] < 0) ids[row] = this.idOfPair(words[2 * row], words[2 * row + 1]);
  }

  private resolveTexts(
    words: Int32Array,
    ids: Int32Array,
    first: number,
    last: number,
    view: DataView,
    offsets: Int32Array,
    codes: Int32Array | null,
  ): void {
    for (let row = first; row < last; row++) {
      if (ids[row] >= 0) continue;
      const entry = codes === null ? row : codes[row];
      ids[row] =
        words[2 * row + 1] === LONG_WORD
          ? this.idOfLongText(view, offsets[entry], offsets[entry + 1], words[2 * row])
          : this.idOfPair(words[2 * row], words[2 * row + 1]);
    }
  }

  /** Reserves capacity for this many keys in all. */
  reserve(keys: number): void {
    let capacity = this.mask + 1;
    while (capacity < keys * 2) capacity *= capacity < QUICK_GROWTH_CAPACITY / 2 ? 4 : 2;
    if (capacity > this.mask + 1) this.resize(capacity);
  }

  private idOfLongText(view: DataView, start: number, end: number, hash: number): number {
    const { slots, mask, longTexts } = this;
    for (let slot = mix(hash, LONG_WORD) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * SLOT;
      if (slots[at + 2] === 0) return this.frozen ? -1 : this.insert(at, hash, ~this.keepText(view, start, end));
      if (slots[at] !== hash || slots[at + 1] >= 0) continue;
      let known = ~slots[at + 1];
      if (longTexts[known++] !== end - start) continue;
      // The last word is left out. It goes into the hash unmixed, so it is equal if the hash and the others are.
      let own = start;
      while (own < end - 4 && longTexts[known++] === view.getInt32(own, true)) own += 4;
      if (own >= end - 4) return slots[at + 2] - 1;
    }
  }

  private keepText(view: DataView, start: number, end: number): number {
    const place = this.longWords;
    const needed = place + 1 + ((end - start) >> 2);
    if (needed > this.longTexts.length) {
      checkTextSize(4 * needed);
      const larger = new Int32Array(grownSize(4 * needed) >>> 2);
      larger.set(this.longTexts);
      this.longTexts = larger;
    }
    const { longTexts } = this;
    let at = place;
    longTexts[at++] = end - start;
    for (let own = start; own < end - 4; own += 4) longTexts[at++] = view.getInt32(own, true);
    this.longWords = at;
    return place;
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
    const hasTexts = this.longWords > 0;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const low = old[from];
      const high = old[from + 1];
      let slot = mix(low, hasTexts && high < 0 ? LONG_WORD : high) & mask;
      while (slots[slot * SLOT + 2] !== 0) slot = (slot + 1) & mask;
      slots[slot * SLOT] = low;
      slots[slot * SLOT + 1] = high;
      slots[slot * SLOT + 2] = old[from + 2];
    }
    this.slots = slots;
    this.mask = mask;
  }
}
