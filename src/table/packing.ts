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

// A batch as one run of bytes, and a small description that stays in memory.

type Shape = { length: number; hasValidity: boolean } & (
  | { layout: "number" | "wide"; type: NumberType }
  | { layout: "boolean" }
  | { layout: "text"; hasCodes: boolean }
  | { layout: "list"; items: Shape }
);

export interface Packing {
  length: number;
  shapes: Shape[];
  /** The size of each buffer, in the order of `viewsOf`. Each starts at a multiple of eight. */
  sizes: number[];
  bytes: number;
}

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

function shapeOf(column: Column): Shape {
  const common = { length: column.length, hasValidity: column.validity !== null };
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

/** The batch's buffers, each with the position that it takes. */
export function pack({ length, columns }: Batch): { packing: Packing; parts: [Uint8Array, number][] } {
  const views = columns.flatMap(viewsOf);
  let bytes = 0;
  const parts = views.map(({ buffer, byteOffset, byteLength }): [Uint8Array, number] => [
    new Uint8Array(buffer, byteOffset, byteLength),
    (bytes += aligned(byteLength)) - aligned(byteLength),
  ]);
  const sizes = views.map(({ byteLength }) => byteLength);
  return { packing: { length, shapes: columns.map(shapeOf), sizes, bytes }, parts };
}

/** The columns are views of `buffer`. */
export function unpack({ length, shapes, sizes }: Packing, buffer: ArrayBuffer): Batch {
  let [index, at] = [0, 0];
  const next = <View>(kind: {
    new (buffer: ArrayBuffer, at: number, length: number): View;
    BYTES_PER_ELEMENT: number;
  }): View => {
    const view = new kind(buffer, at, sizes[index] / kind.BYTES_PER_ELEMENT);
    at += aligned(sizes[index++]);
    return view;
  };
  const columnOf = (shape: Shape): Column => {
    const validity = (): Uint8Array | null => (shape.hasValidity ? next(Uint8Array) : null);
    switch (shape.layout) {
      case "number":
        return numberColumn(shape.type, next(Float64Array), validity());
      case "wide":
        return wideColumn(shape.type, next(BigInt64Array), validity());
      case "boolean":
        return booleanColumn(shape.length, next(Uint8Array), validity());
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
