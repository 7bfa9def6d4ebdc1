import { emptyBitmap, fullBitmap } from "./bitmap";
import { columnFromValues } from "./build";
import { booleanColumn, type Column, numberColumn, textColumn, wideColumn } from "./column";
import { take } from "./take";
import type { DataType, Value } from "./types";

/** One value, repeated. */
export function constantColumn(type: DataType, value: Value, length: number): Column {
  const one = columnFromValues(type, [value]);
  const validity = value === null ? emptyBitmap(length) : null;
  switch (one.layout) {
    case "number":
      return numberColumn(one.type, new Float64Array(length).fill(one.values[0]), validity);
    case "wide":
      return wideColumn(one.type, new BigInt64Array(length).fill(one.values[0]), validity);
    case "boolean":
      return booleanColumn(length, value === true ? fullBitmap(length) : emptyBitmap(length), validity);
    case "text":
      return textColumn(one.strings, new Int32Array(length), validity);
    case "list":
      return take(one, new Int32Array(length));
  }
}
