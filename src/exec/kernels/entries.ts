import { intersectValidity } from "../../table/bitmap";
import { StringsBuilder } from "../../table/build";
import { type Column, entryCount, type TextColumn, textColumn } from "../../table/column";
import { take } from "../../table/take";
import type { Kernel } from "./kernel";

export function withoutCodes(column: TextColumn): TextColumn {
  const { codes, strings } = column;
  if (codes === null) return column;
  const { offsets, bytes } = strings;
  const builder = new StringsBuilder(codes.length);
  for (let row = 0; row < codes.length; row++) builder.pushBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1]);
  return textColumn(builder.finish(), null, column.validity);
}

function plain(column: Column): Column {
  return column.layout === "text" ? withoutCodes(column) : column;
}

/**
 * Gives a kernel text without codes, and runs it once for each dictionary entry where that is less work. The kernel must
 * give null for null, and must not fail on an entry, which no row may use.
 */
export function perEntry(kernel: Kernel): Kernel {
  return (args, length) => {
    const varying = args.filter((arg) => arg.length !== 1);
    const [column] = varying;
    if (
      varying.length !== 1 ||
      column.layout !== "text" ||
      column.codes === null ||
      entryCount(column.strings) > length
    ) {
      return kernel(args.map(plain), length);
    }
    const entries = textColumn(column.strings, null, null);
    const result = take(
      kernel(
        args.map((arg) => (arg === column ? entries : plain(arg))),
        entries.length,
      ),
      column.codes,
    );
    return { ...result, validity: intersectValidity(result.validity, column.validity) };
  };
}
