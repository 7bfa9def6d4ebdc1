import type { Batch } from "./batch";
import {
  booleanColumn,
  type Column,
  listColumn,
  numberColumn,
  type NumberType,
  textColumn,
  viewsOf,
  wideColumn,
} from "./column";

// A batch as one run of bytes: a header of lengths and sizes, then its buffers, each at a multiple of eight. The shapes
// of its columns stay in memory, where many batches can share them.

export type Shape = { hasValidity: boolean } & (
  | { layout: "number" | "wide"; type: NumberType }
  | { layout: "boolean" }
  | { layout: "text"; hasCodes: boolean }
  | { layout: "list"; items: Shape }
);

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

function shapeOf(column: Column): Shape {
  const common = { hasValidity: column.validity !== null };
  switch (column.layout) {
    case "number":
    case "wide":
      return { ...common, layout: column.layout, type: column.type };
    case "boolean":
      return { ...common, layout: "boolean" };
    case "text":
      return { ...common, layout: "text", hasCodes: column.codes !== null };
    case "list":
      return { ...common, layout: "list", items: shapeOf(column.items) };
  }
}

function lengthsOf(column: Column): number[] {
  return column.layout === "list" ? [column.length, ...lengthsOf(column.items)] : [column.length];
}

/** How many bytes the batch takes, and their parts, each with its position. */
export function pack({ length, columns }: Batch): { shapes: Shape[]; bytes: number; parts: [Uint8Array, number][] } {
  const views = columns.flatMap(viewsOf);
  const lengths = columns.flatMap(lengthsOf);
  const header = new Float64Array([
    length,
    lengths.length,
    views.length,
    ...lengths,
    ...views.map(({ byteLength }) => byteLength),
  ]);
  let bytes = 0;
  const parts = [header, ...views].map(({ buffer, byteOffset, byteLength }): [Uint8Array, number] => [
    new Uint8Array(buffer, byteOffset, byteLength),
    (bytes += aligned(byteLength)) - aligned(byteLength),
  ]);
  return { shapes: columns.map(shapeOf), bytes, parts };
}

/** The columns are views of `buffer`. */
export function unpack(shapes: Shape[], buffer: ArrayBuffer): Batch {
  const counts = new Float64Array(buffer, 0, 3);
  const [length, columnCount, bufferCount] = counts;
  const lengths = new Float64Array(buffer, counts.byteLength, columnCount);
  const sizes = new Float64Array(buffer, lengths.byteOffset + lengths.byteLength, bufferCount);
  let [column, index, at] = [0, 0, sizes.byteOffset + sizes.byteLength];
  const next = <View>(kind: {
    new (buffer: ArrayBuffer, at: number, length: number): View;
    BYTES_PER_ELEMENT: number;
  }): View => {
    const view = new kind(buffer, at, sizes[index] / kind.BYTES_PER_ELEMENT);
    at += aligned(sizes[index++]);
    return view;
  };
  const columnOf = (shape: Shape): Column => {
    const rows = lengths[column++];
    const validity = (): Uint8Array | null => (shape.hasValidity ? next(Uint8Array) : null);
    switch (shape.layout) {
      case "number":
        return numberColumn(shape.type, next(Float64Array), validity());
      case "wide":
        return wideColumn(shape.type, next(BigInt64Array), validity());
      case "boolean":
        return booleanColumn(rows, next(Uint8Array), validity());
      case "text": {
        const strings = { offsets: next(Int32Array), bytes: next(Uint8Array) };
        return textColumn(strings, shape.hasCodes ? next(Int32Array) : null, validity());
      }
      case "list":
        return listColumn(next(Int32Array), columnOf(shape.items), validity());
    }
  };
  return { length, columns: shapes.map(columnOf) };
}
