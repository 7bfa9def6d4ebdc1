import { type Bitmap, emptyBitmap, fullBitmap, getBit, intersectValidity, keepBits, setBit } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { booleanColumn, type Column, type TextColumn, textColumn } from "../../table/column";
import type { Pattern } from "../regex/pattern";
import { rowsWhere } from "../selection";
import { parseTemplate } from "./regex";
import { entriesWith } from "./search";
import { extendLast } from "./text";

// One pattern on a column without codes. No string is made, and rows that lack the pattern's required text are passed over.

/** Shorter text is in too many rows for a search to save work. */
const LEAST_REQUIRED = 3;

function candidatesOf({ strings, length, validity }: TextColumn, { required }: Pattern): Bitmap {
  const bits = required.length < LEAST_REQUIRED ? fullBitmap(length) : entriesWith(strings, required);
  return validity === null ? bits : keepBits(bits, validity);
}

/** Whether the backtracker takes every row. */
export function canCapture({ strings: { offsets }, length }: TextColumn, { backtracker }: Pattern): boolean {
  let longest = 0;
  for (let row = 0; row < length; row++) longest = Math.max(longest, offsets[row + 1] - offsets[row]);
  return backtracker.takes(longest);
}

export function containsPattern(text: TextColumn, pattern: Pattern): Column {
  const { offsets, bytes } = text.strings;
  const rows = rowsWhere(candidatesOf(text, pattern), text.length);
  const bits = emptyBitmap(text.length);
  for (let i = 0; i < rows.length; i++)
    if (pattern.dfa.test(bytes, offsets[rows[i]], offsets[rows[i] + 1])) setBit(bits, rows[i]);
  return booleanColumn(text.length, bits, text.validity);
}

export function extractGroup(text: TextColumn, pattern: Pattern, group: number): Column {
  const { offsets, bytes } = text.strings;
  const { backtracker } = pattern;
  const { slots } = backtracker;
  const index = pattern.indexOf(group);
  const candidates = index < 0 ? emptyBitmap(text.length) : candidatesOf(text, pattern);
  const [builder, found] = [new StringsBuilder(text.length), emptyBitmap(text.length)];
  for (let row = 0; row < text.length; row++) {
    const isMatch =
      getBit(candidates, row) === 1 && backtracker.find(bytes, offsets[row], offsets[row + 1], offsets[row]);
    if (isMatch && slots[2 * index] >= 0) {
      setBit(found, row);
      builder.pushBytes(bytes, slots[2 * index], slots[2 * index + 1]);
    } else builder.pushBytes(bytes, 0, 0);
  }
  return textColumn(builder.finish(), null, intersectValidity(found, text.validity));
}

export function replacePattern(text: TextColumn, pattern: Pattern, template: string, limit: number): Column {
  const { offsets, bytes } = text.strings;
  const encoder = new TextEncoder();
  const parts = parseTemplate(template).map((part) =>
    typeof part === "string" ? encoder.encode(part) : pattern.indexOf(part.group),
  );
  const candidates = limit === 0 ? emptyBitmap(text.length) : candidatesOf(text, pattern);
  const builder = new StringsBuilder(text.length, offsets[text.length]);
  let [at, count] = [0, 0];
  const replace = (slots: Int32Array): boolean => {
    extendLast(builder, bytes, at, slots[0]);
    for (const part of parts) {
      if (typeof part !== "number") extendLast(builder, part, 0, part.length);
      else if (part >= 0 && slots[2 * part] >= 0) extendLast(builder, bytes, slots[2 * part], slots[2 * part + 1]);
    }
    at = slots[1];
    return ++count === limit;
  };
  for (let row = 0; row < text.length; row++) {
    at = offsets[row];
    count = 0;
    builder.pushBytes(bytes, 0, 0);
    if (getBit(candidates, row) === 1) pattern.eachMatch(bytes, at, offsets[row + 1], replace);
    extendLast(builder, bytes, at, offsets[row + 1]);
  }
  return textColumn(builder.finish(), null, text.validity);
}
