import { type Bitmap, clearBit, emptyBitmap, fullBitmap, setBit } from "./bitmap";
import { grownSize } from "./budget";
import { booleanColumn, type Column, listColumn, numberColumn, type Strings, textColumn, wideColumn } from "./column";
import { checkTextSize, MAX_TEXT_BYTES } from "./limits";
import { type DataType, integerOf, isHeldAs, itemsOf, type Value } from "./types";

const encoder = new TextEncoder();

export class StringsBuilder {
  count = 0;
  offsets: Int32Array;
  bytes: Uint8Array;

  constructor(expectedEntries = 16, expectedBytes = expectedEntries * 8) {
    this.offsets = new Int32Array(expectedEntries + 1);
    this.bytes = new Uint8Array(expectedBytes);
  }

  pushBytes(source: Uint8Array, start: number, end: number): void {
    let at = this.reserve(end - start);
    const bytes = this.bytes;
    if (end - start > 48) {
      bytes.set(source.subarray(start, end), at);
      at += end - start;
    } else {
      for (let i = start; i < end; i++) bytes[at++] = source[i];
    }
    this.offsets[++this.count] = at;
  }

  push(text: string): void {
    let at = this.reserve(text.length * 3);
    // A call to the encoder costs more than copying a short ASCII text.
    let done = 0;
    for (const stop = text.length > 48 ? 0 : text.length; done < stop && text.charCodeAt(done) < 0x80; done++) {
      this.bytes[at++] = text.charCodeAt(done);
    }
    if (done < text.length) at += encoder.encodeInto(text.slice(done), this.bytes.subarray(at)).written;
    this.offsets[++this.count] = at;
  }

  finish(): Strings {
    return { offsets: this.offsets.slice(0, this.count + 1), bytes: this.bytes.slice(0, this.offsets[this.count]) };
  }

  private reserve(size: number): number {
    const at = this.offsets[this.count];
    if (this.count + 1 === this.offsets.length) {
      const offsets = new Int32Array(this.offsets.length * 2);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    if (at + size > this.bytes.length) {
      checkTextSize(at + size);
      const bytes = new Uint8Array(Math.min(MAX_TEXT_BYTES, grownSize(at + size)));
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    return at;
  }
}

function validityOf(values: readonly Value[]): Bitmap | null {
  if (!values.includes(null)) return null;
  const validity = fullBitmap(values.length);
  values.forEach((value, row) => value === null && clearBit(validity, row));
  return validity;
}

/** For literals, typed-in tables and cold paths. The values must already be of `type`. */
export function columnFromValues(type: DataType, values: readonly Value[]): Column {
  const validity = validityOf(values);
  if (isHeldAs(type, "text")) {
    const builder = new StringsBuilder(values.length);
    for (const value of values) builder.push(value === null ? "" : String(value));
    return textColumn(builder.finish(), null, validity);
  }
  if (isHeldAs(type, "boolean")) {
    const bits = emptyBitmap(values.length);
    values.forEach((value, row) => value === true && setBit(bits, row));
    return booleanColumn(values.length, bits, validity);
  }
  if (isHeldAs(type, "list")) {
    const lists = values.map(itemsOf);
    const offsets = new Int32Array(lists.length + 1);
    lists.forEach((list, row) => (offsets[row + 1] = offsets[row] + list.length));
    return listColumn(offsets, columnFromValues(type.inner, lists.flat()), validity);
  }
  if (type.kind !== "Float64" && values.some((value) => typeof value === "bigint"))
    return wideColumn(
      type,
      BigInt64Array.from(values, (value) => BigInt(integerOf(value))),
      validity,
    );
  return numberColumn(type, Float64Array.from(values, Number), validity);
}
