import { byteAt, BYTES, CODES, ENDS, firstBytes, get, OFFSETS, set, SPACE, STARTS, TAB } from "./memory";

// Text is written at `to`, 16 bytes at a time. Any past an entry's end are written over by the next.

const SLOT_BITS = 13;
const MAX_ENTRIES = 1024;
/** Longer text seldom repeats, and costs the most to hash. */
const MAX_ENTRY_BYTES = 96;

/** Each holds an entry's number plus one. */
const SLOTS = memory.data(2 << SLOT_BITS, 16);
/** The first 16 bytes of each entry, padded with zeros. */
const HEADS = memory.data(16 * MAX_ENTRIES, 16);

@inline
function copy(from: usize, length: i32, to: usize): void {
  v128.store(to, v128.load(from));
  for (let done = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** For text of more than 16 bytes, whose heads are the same. */
@inline
function haveSameTail(a: usize, b: usize, length: i32): bool {
  let difference = v128.xor(v128.load(a + length - 16), v128.load(b + length - 16));
  for (let at = 16; at < length - 16; at += 16) difference = v128.or(difference, v128.xor(v128.load(a + at), v128.load(b + at)));
  return !v128.any_true(difference);
}

@inline
function headOf(text: usize, length: i32): v128 {
  return v128.and(v128.load(text), firstBytes(select(length, 16, length < 16)));
}

@inline
function slotOf(text: usize, length: i32, head: v128): i32 {
  let hash = <u64>i64x2.extract_lane(head, 0) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(head, 1);
  for (let at = length - 8; at > 8; at -= 8) hash = rotl(hash * 0x9e3779b97f4a7c15, 29) + load<u64>(text + at);
  return <i32>(((hash ^ (hash >> 32)) * 0xd6e8feb86659fd93) >> (64 - SLOT_BITS));
}

@inline
function after(slot: i32): i32 {
  return (slot + 1) & ((1 << SLOT_BITS) - 1);
}

function index(entries: i32, texts: usize): void {
  memory.fill(SLOTS, 0, 2 << SLOT_BITS);
  for (let entry = 0; entry < entries; entry++) {
    const text = texts + get(OFFSETS, entry);
    const length = get(OFFSETS, entry + 1) - get(OFFSETS, entry);
    const head = headOf(text, length);
    let slot = slotOf(text, length, head);
    while (load<u16>(SLOTS + (slot << 1)) != 0) slot = after(slot);
    store<u16>(SLOTS + (slot << 1), entry + 1);
    v128.store(HEADS + (entry << 4), head);
  }
}

/** Adds to a dictionary of `entries` entries. Gives their new number, or -1 as soon as there are too many. */
export function encodeText(count: i32, to: usize, entries: i32): i32 {
  index(entries, to);
  for (let row = 0; row < count; row++) {
    const text = BYTES + get(STARTS, row);
    const length = get(ENDS, row) - get(STARTS, row);
    let entry = 0;
    if (length > MAX_ENTRY_BYTES) return -1;
    if (length >= 0) {
      const head = headOf(text, length);
      for (let slot = slotOf(text, length, head); ; slot = after(slot)) {
        entry = <i32>load<u16>(SLOTS + (slot << 1)) - 1;
        if (entry < 0) {
          if (entries == MAX_ENTRIES) return -1;
          entry = entries++;
          store<u16>(SLOTS + (slot << 1), entries);
          v128.store(HEADS + (entry << 4), head);
          copy(text, length, to + get(OFFSETS, entry));
          set(OFFSETS, entries, get(OFFSETS, entry) + length);
          break;
        }
        const offset = get(OFFSETS, entry);
        if (get(OFFSETS, entry + 1) - offset != length) continue;
        if (v128.any_true(v128.xor(head, v128.load(HEADS + (entry << 4))))) continue;
        if (length <= 16 || haveSameTail(text, to + offset, length)) break;
      }
    }
    set(CODES, row, entry);
  }
  if (entries > 0) return entries;
  // A column of nulls still needs an entry for its codes to name.
  set(OFFSETS, 1, 0);
  return 1;
}

export function copyText(count: i32, to: usize): void {
  let size = 0;
  for (let row = 0; row < count; row++) {
    const start = get(STARTS, row);
    const length = max(get(ENDS, row) - start, 0);
    copy(BYTES + start, length, to + size);
    size += length;
    set(OFFSETS, row + 1, size);
  }
}

/** By a cell's first byte, and from 256 on by its last: 1 for a formula's, 2 for one that may be a space's. */
const EDGES = memory.data(512, 16);

export function hasOddEdges(count: i32, formulas: i32, spaces: i32): bool {
  store<u8>(EDGES + 0x3d, 1);
  for (let half = 0; half <= 256; half += 256) {
    store<u8>(EDGES + half + SPACE, 2);
    store<u8>(EDGES + half + TAB, 2);
  }
  // The bytes of a no-break space.
  store<u8>(EDGES + 0xc2, 2);
  store<u8>(EDGES + 256 + 0xa0, 2);
  let found = 0;
  for (let row = 0; row < count; row++) {
    const end = get(ENDS, row);
    const edges = <i32>load<u8>(EDGES + byteAt(get(STARTS, row))) | <i32>load<u8>(EDGES + byteAt(max(end - 1, 0)), 256);
    found |= select(edges, 0, end > 0);
  }
  return (found & (formulas | (spaces << 1))) != 0;
}

export function isAscii(text: usize, size: i32): bool {
  let bits = i8x16.splat(0);
  v128.store(text + size, bits);
  for (let at = 0; at < size; at += 16) bits = v128.or(bits, v128.load(text + at));
  return i8x16.bitmask(bits) == 0;
}
