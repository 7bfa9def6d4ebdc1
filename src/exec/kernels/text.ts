import { emptyBitmap, setBit } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import {
  booleanColumn,
  type Column,
  decodeText,
  entryAt,
  isValid,
  numberColumn,
  type Strings,
  textColumn,
} from "../../table/column";
import { checkTextSize } from "../../table/limits";
import { takeStrings } from "../../table/take";
import { INT64 } from "../../table/types";
import { perEntry } from "./entries";
import { bitsWhere, floatsOf, isSet, type Kernel, maskOf, textOf, validityOf, ValueError } from "./kernel";
import { entriesWith } from "./search";

// These kernels work on UTF-8 bytes. `perEntry` sees to it that row `i` is entry `i`.

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (!isContinuation(bytes[at])) count++;
  return count;
}

export function skipCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--)
    do at++;
    while (at < end && isContinuation(bytes[at]));
  return at;
}

/** Text made row by row; a row for which `make` gives null is null. */
export function buildText(length: number, make: (row: number) => string | null): Column {
  const builder = new StringsBuilder(length);
  const validity = emptyBitmap(length);
  let nulls = 0;
  for (let row = 0; row < length; row++) {
    const text = make(row);
    if (text === null) nulls++;
    else setBit(validity, row);
    builder.push(text ?? "");
  }
  return textColumn(builder.finish(), null, nulls === 0 ? null : validity);
}

/** Larger columns are decoded row by row, since JavaScript limits the length of a string. */
const MAX_DECODED_BYTES = 1 << 27;

/** Reads a column without codes as strings. ASCII is decoded in one call, and cut up by its offsets. */
export function stringsOf(column: Column): (row: number) => string | null {
  const { strings } = textOf(column);
  const { offsets, bytes } = strings;
  const size = offsets[column.length];
  const all = size <= MAX_DECODED_BYTES ? decodeText(bytes, 0, size) : "";
  if (column.length === 1) {
    const only = isValid(column, 0) ? entryAt(strings, 0) : null;
    return () => only;
  }
  if (all.length === size) return (row) => (isValid(column, row) ? all.slice(offsets[row], offsets[row + 1]) : null);
  return (row) => (isValid(column, row) ? entryAt(strings, row) : null);
}

export function findText(where: "start" | "end" | "anywhere"): Kernel {
  return perEntry((args, length) => {
    const [text, part] = args.map((arg) => textOf(arg).strings);
    if (where === "anywhere" && args[0].length === length && args[1].length === 1)
      return booleanColumn(
        length,
        entriesWith(text, part.bytes.subarray(0, part.offsets[1])),
        validityOf(args, length),
      );
    const [textMask, partMask] = args.map(maskOf);
    const bits = bitsWhere(length, (row) => {
      const from = part.offsets[row & partMask];
      const size = part.offsets[(row & partMask) + 1] - from;
      const first = text.offsets[row & textMask];
      const last = text.offsets[(row & textMask) + 1] - size;
      if (last < first) return false;
      for (let at = where === "end" ? last : first, stop = where === "start" ? first : last; at <= stop; at++) {
        let same = 0;
        while (same < size && text.bytes[at + same] === part.bytes[from + same]) same++;
        if (same === size) return true;
      }
      return false;
    });
    return booleanColumn(length, bits, validityOf(args, length));
  });
}

/** Flips the case of the 26 letters from `first` on, four bytes at a time. Says whether all the bytes are ASCII. */
function flipLetters(words: Int32Array, first: number): boolean {
  const [toFirst, pastLast] = [Math.imul(0x80 - first, 0x01010101), Math.imul(0x80 - first - 26, 0x01010101)];
  let seen = 0;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const low = word & 0x7f7f7f7f;
    words[at] = word ^ (((low + toFirst) & ~(low + pastLast) & ~word & 0x80808080) >>> 2);
    seen |= word;
  }
  return (seen & 0x80808080) === 0;
}

export function changeCase(upper: boolean): Kernel {
  const first = (upper ? "a" : "A").charCodeAt(0);
  const encoder = new TextEncoder();
  return perEntry(([input], length) => {
    const { strings } = textOf(input);
    const { offsets } = strings;
    const words = new Int32Array(Math.ceil(offsets[length] / 4));
    const ascii = new Uint8Array(words.buffer, 0, offsets[length]);
    ascii.set(strings.bytes.subarray(0, ascii.length));
    if (flipLetters(words, first)) return textColumn({ offsets: offsets.slice(), bytes: ascii }, null, input.validity);
    const builder = new StringsBuilder(length, ascii.length);
    for (let row = 0; row < length; row++) {
      let seen = 0;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) seen |= ascii[at];
      if (seen < 0x80) builder.pushBytes(ascii, offsets[row], offsets[row + 1]);
      else {
        const text = entryAt(strings, row);
        const bytes = encoder.encode(upper ? text.toUpperCase() : text.toLowerCase());
        builder.pushBytes(bytes, 0, bytes.length);
      }
    }
    return textColumn(builder.finish(), null, input.validity);
  });
}

export const lenChars = perEntry(([input], length) => {
  const { offsets, bytes } = textOf(input).strings;
  const counts = new Float64Array(length);
  for (let row = 0; row < length; row++) counts[row] = countCharacters(bytes, offsets[row], offsets[row + 1]);
  return numberColumn(INT64, counts, input.validity);
});

export const lenBytes = perEntry(([input], length) => {
  const { offsets } = textOf(input).strings;
  const counts = new Float64Array(length);
  for (let row = 0; row < length; row++) counts[row] = offsets[row + 1] - offsets[row];
  return numberColumn(INT64, counts, input.validity);
});

const WHITE_SPACE =
  "\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000";

/** A character's bytes as one number. */
function packed(bytes: Uint8Array, start: number, end: number): number {
  let code = 0;
  for (let at = start; at < end; at++) code = (code << 8) | bytes[at];
  return code;
}

function characterSet(text: string): Set<number> {
  const encoder = new TextEncoder();
  return new Set(
    Array.from(text, (character) => encoder.encode(character)).map((bytes) => packed(bytes, 0, bytes.length)),
  );
}

/** Characters to strip, with a table for those of one byte. */
class Unwanted {
  private readonly ascii = new Uint8Array(0x80);
  private readonly all: Set<number>;

  constructor(characters: string) {
    this.all = characterSet(characters);
    for (const code of this.all) if (code >= 0 && code < 0x80) this.ascii[code] = 1;
  }

  /** Where the text starts without them. */
  skip(bytes: Uint8Array, first: number, end: number): number {
    let start = first;
    while (start < end) {
      const next = bytes[start] < 0x80 ? start + 1 : skipCharacters(bytes, start, end, 1);
      if (!this.has(bytes, start, next)) break;
      start = next;
    }
    return start;
  }

  /** Where the text ends without them. */
  skipBack(bytes: Uint8Array, start: number, last: number): number {
    let end = last;
    while (start < end) {
      let lead = end - 1;
      while (lead > start && isContinuation(bytes[lead])) lead--;
      if (!this.has(bytes, lead, end)) break;
      end = lead;
    }
    return end;
  }

  private has(bytes: Uint8Array, start: number, end: number): boolean {
    return bytes[start] < 0x80 ? this.ascii[bytes[start]] === 1 : this.all.has(packed(bytes, start, end));
  }
}

export const stripChars = perEntry(([input, characters], length) => {
  const { offsets, bytes } = textOf(input).strings;
  const read = stringsOf(characters);
  const shared = characters.length === 1 ? new Unwanted(read(0) ?? WHITE_SPACE) : null;
  const mask = maskOf(input);
  const bounds = new Int32Array(2 * length + 1);
  for (let row = 0; row < length; row++) {
    const unwanted = shared ?? new Unwanted(read(row) ?? WHITE_SPACE);
    const end = offsets[(row & mask) + 1];
    bounds[2 * row] = unwanted.skip(bytes, offsets[row & mask], end);
    bounds[2 * row + 1] = unwanted.skipBack(bytes, bounds[2 * row], end);
  }
  return textColumn(cutOut(bytes, bounds), null, validityOf([input], length));
});

/** The stretches of `bytes` whose starts and ends are the pairs of `bounds`. */
function cutOut(bytes: Uint8Array, bounds: Int32Array): Strings {
  const pairs = new Int32Array(bounds.length >> 1);
  for (let pair = 0; pair < pairs.length; pair++) pairs[pair] = 2 * pair;
  return takeStrings({ offsets: bounds, bytes }, pairs);
}

function lengthAt(column: Column, values: Float64Array, row: number, fallback: number): number {
  const at = row & maskOf(column);
  if (!isValid(column, at)) return fallback;
  if (values[at] < 0) throw new ValueError(`the length ${values[at]} is negative`, "use 0 or more");
  return values[at];
}

export const slice = perEntry(([input, offset, size], length) => {
  const { offsets, bytes } = textOf(input).strings;
  const [starts, sizes] = [floatsOf(offset), floatsOf(size)];
  const [mask, offsetMask] = [maskOf(input), maskOf(offset)];
  const builder = new StringsBuilder(length);
  for (let row = 0; row < length; row++) {
    const [start, end] = [offsets[row & mask], offsets[(row & mask) + 1]];
    const given = starts[row & offsetMask];
    const first = given < 0 ? given + countCharacters(bytes, start, end) : given;
    const from = skipCharacters(bytes, start, end, first);
    builder.pushBytes(
      bytes,
      from,
      skipCharacters(bytes, from, end, lengthAt(size, sizes, row, Infinity) + Math.min(first, 0)),
    );
  }
  return textColumn(builder.finish(), null, validityOf([input, offset], length));
});

export const zfill = perEntry((args, length) => {
  const [input, size] = args;
  const from = textOf(input).strings;
  const sizes = floatsOf(size);
  const mask = maskOf(input);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const own = from.offsets[(row & mask) + 1] - from.offsets[row & mask];
    const end = offsets[row] + Math.max(own, lengthAt(size, sizes, row, 0));
    checkTextSize(end);
    offsets[row + 1] = end;
  }
  const [zero, plus, minus] = new TextEncoder().encode("0+-");
  const bytes = new Uint8Array(offsets[length]).fill(zero);
  for (let row = 0; row < length; row++) {
    let start = from.offsets[row & mask];
    let end = from.offsets[(row & mask) + 1];
    if (start < end && (from.bytes[start] === plus || from.bytes[start] === minus))
      bytes[offsets[row]] = from.bytes[start++];
    for (let at = offsets[row + 1]; end > start;) bytes[--at] = from.bytes[--end];
  }
  return textColumn({ offsets, bytes }, null, validityOf(args, length));
});

/** Adds bytes to a builder's last entry. */
export function extendLast(builder: StringsBuilder, bytes: Uint8Array, start: number, end: number): void {
  builder.pushBytes(bytes, start, end);
  builder.offsets[builder.count - 1] = builder.offsets[builder.count--];
}

export function concatText(separator: string, ignoreNulls: boolean): Kernel {
  const between = new TextEncoder().encode(separator);
  const kernel: Kernel = (args, length) => {
    const parts = args.map(textOf);
    const validity = ignoreNulls ? null : validityOf(args, length);
    const builder = new StringsBuilder(length);
    for (let row = 0; row < length; row++) {
      builder.pushBytes(between, 0, 0);
      if (!isSet(validity, row)) continue;
      let joined = 0;
      for (const part of parts) {
        const at = row & maskOf(part);
        if (!isValid(part, at)) continue;
        const entry = part.codes === null ? at : part.codes[at];
        if (joined++ > 0) extendLast(builder, between, 0, between.length);
        extendLast(builder, part.strings.bytes, part.strings.offsets[entry], part.strings.offsets[entry + 1]);
      }
    }
    return textColumn(builder.finish(), null, validity);
  };
  return ignoreNulls ? kernel : perEntry(kernel);
}
