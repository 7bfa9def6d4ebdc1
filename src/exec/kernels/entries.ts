import { intersectValidity } from "../../table/bitmap";
import { type Column, entryCount, textColumn } from "../../table/column";
import { take, takeStrings } from "../../table/take";
import { firstRows, groupRows } from "../keys/groups";
import type { Kernel } from "./kernel";

function plain(column: Column): Column {
  if (column.layout !== "text" || column.codes === null) return column;
  return textColumn(takeStrings(column.strings, column.codes), null, column.validity);
}

/**
 * Hands a kernel plain text instead of dictionary codes, and runs it once for each dictionary entry if that is less
 * work. The kernel must give null for null. It must not fail on an entry, because that entry may be unused.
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
    const inputs = args.map((arg) => (arg === column ? entries : plain(arg)));
    const result = take(kernel(inputs, entries.length), column.codes);
    return { ...result, validity: intersectValidity(result.validity, column.validity) };
  };
}

/** For a costly kernel of one argument: runs it once for each different value. */
export function perValue(kernel: Kernel): Kernel {
  return ([input], length) => {
    const groups = groupRows([input], length);
    return groups.count === length
      ? kernel([input], length)
      : take(kernel([take(input, firstRows(groups))], groups.count), groups.ids);
  };
}
