import { getBit } from "../../table/bitmap";
import {
  type Column,
  type FlatColumn,
  isValid,
  type ListColumn,
  type TextColumn,
  textColumn,
  wideValues,
} from "../../table/column";
import { checkTextSize, MAX_TEXT_BYTES } from "../../table/limits";

// Nested values as bytes that are equal when the values are, and that sort as they do. A list column then serves as a
// key wherever text does, and hashing, sorting and comparing need no code of their own for it.

const END = 0;
const NULL_ITEM = 1;
const ITEM = 2;
const SIGN = 0x80;

class KeyBytes {
  bytes = new Uint8Array(256);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Makes space for `size` more bytes, and gives where they start. It may replace `bytes` and `view`. */
  claim(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) {
      checkTextSize(this.length);
      const larger = new Uint8Array(Math.min(MAX_TEXT_BYTES, 2 * this.length));
      larger.set(this.bytes);
      [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
    }
    return at;
  }

  push(byte: number): void {
    const at = this.claim(1);
    this.bytes[at] = byte;
  }
}

/** Writes the value of a row that is not null. */
type Encoder = (row: number) => void;

/** Most significant byte first, with the bits flipped so that they order as unsigned. There is one zero and one NaN. */
function floatEncoder(values: Float64Array, out: KeyBytes): Encoder {
  return (row) => {
    const at = out.claim(8);
    if (Number.isNaN(values[row])) return void out.bytes.fill(0xff, at, at + 8);
    out.view.setFloat64(at, values[row] + 0);
    if (values[row] < 0) for (let i = at; i < at + 8; i++) out.bytes[i] ^= 0xff;
    else out.bytes[at] ^= SIGN;
  };
}

function integerEncoder(values: BigInt64Array, out: KeyBytes): Encoder {
  return (row) => {
    const at = out.claim(8);
    out.view.setBigInt64(at, values[row]);
    out.bytes[at] ^= SIGN;
  };
}

/** UTF-8 has no byte 0xff, so each byte can move up by one and leave 0 to end the text. */
function textEncoder({ strings: { offsets, bytes }, codes }: TextColumn, out: KeyBytes): Encoder {
  return (row) => {
    const entry = codes === null ? row : codes[row];
    let at = out.claim(offsets[entry + 1] - offsets[entry]);
    for (let i = offsets[entry]; i < offsets[entry + 1]; i++) out.bytes[at++] = bytes[i] + 1;
    out.push(END);
  };
}

/** As in Polars, a list comes before any that it starts, and a null item before any value. */
function listEncoder({ offsets, items }: ListColumn, out: KeyBytes): Encoder {
  const encodeItem = encoderOf(items, out);
  return (row) => {
    for (let item = offsets[row]; item < offsets[row + 1]; item++) {
      const isPresent = isValid(items, item);
      out.push(isPresent ? ITEM : NULL_ITEM);
      if (isPresent) encodeItem(item);
    }
    out.push(END);
  };
}

function encoderOf(column: Column, out: KeyBytes): Encoder {
  switch (column.layout) {
    case "number":
    case "wide":
      // Batches of one integer column may differ in layout, and must not differ in their keys.
      return column.layout === "number" && column.type.kind === "Float64"
        ? floatEncoder(column.values, out)
        : integerEncoder(wideValues(column), out);
    case "boolean":
      return (row) => out.push(getBit(column.values, row));
    case "text":
      return textEncoder(column, out);
    case "list":
      return listEncoder(column, out);
  }
}

/** A flat column that groups, sorts and compares as the given one does. Its text is only bytes, and not for reading. */
export function keyColumn(column: Column): FlatColumn {
  if (column.layout !== "list") return column;
  const out = new KeyBytes();
  const encode = encoderOf(column, out);
  const offsets = new Int32Array(column.length + 1);
  for (let row = 0; row < column.length; row++) {
    if (isValid(column, row)) encode(row);
    offsets[row + 1] = out.length;
  }
  return textColumn({ offsets, bytes: out.bytes.subarray(0, out.length) }, null, column.validity);
}
