import { type Bitmap, emptyBitmap, fullBitmap } from "../../table/bitmap";
import { booleanColumn, type Column, numberColumn } from "../../table/column";
import { concatColumns } from "../../table/concat";
import { compact, take } from "../../table/take";
import { bitsOf, bitsWhere, broadcast, maskOf, spreadValidity } from "./kernel";

function chooseBits(picks: Bitmap, a: Bitmap, b: Bitmap, length: number): Bitmap {
  const bits = emptyBitmap(length);
  for (let i = 0; i < bits.length; i++) bits[i] = (picks[i] & a[i]) | (~picks[i] & b[i]);
  return bits;
}

function chooseValidity(picks: Bitmap, a: Column, b: Column, length: number): Bitmap | null {
  const [aValid, bValid] = [spreadValidity(a, length), spreadValidity(b, length)];
  if (aValid === null && bValid === null) return null;
  return chooseBits(picks, aValid ?? fullBitmap(length), bValid ?? fullBitmap(length), length);
}

/** `a` where the bit is set, and else `b`. */
export function choose(picks: Bitmap, a: Column, b: Column, length: number): Column {
  const aMask = maskOf(a);
  const bMask = maskOf(b);
  if (a.layout === "number" && b.layout === "number") {
    const values = new Float64Array(length);
    const [first, second] = [a.values, b.values];
    for (let i = 0; i < length; i++) values[i] = (picks[i >> 3] >> (i & 7)) & 1 ? first[i & aMask] : second[i & bMask];
    return numberColumn(a.type, values, chooseValidity(picks, a, b, length));
  }
  if (a.layout === "boolean") {
    const bits = chooseBits(picks, bitsOf(a, length), bitsOf(b, length), length);
    return booleanColumn(length, bits, chooseValidity(picks, a, b, length));
  }
  const rows = new Int32Array(length);
  for (let i = 0; i < length; i++) rows[i] = (picks[i >> 3] >> (i & 7)) & 1 ? i & aMask : a.length + (i & bMask);
  return take(concatColumns(a.type, [compact(a), compact(b)]), rows);
}

export function chooseWhere(a: Column, b: Column, length: number, test: (row: number) => boolean): Column {
  return choose(bitsWhere(length, test), a, b, length);
}

/** `input`, with `filler` in its gaps. */
export function fillGaps(input: Column, filler: Column, length: number): Column {
  const present = spreadValidity(input, length);
  return present === null ? broadcast(input, length) : choose(present, input, filler, length);
}
