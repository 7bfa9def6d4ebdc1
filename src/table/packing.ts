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

// A batch as one run of bytes: the size of its description, that description as JSON, and its buffers.

type Shape = { length: number; hasValidity: boolean } & (
  | { layout: "number" | "wide"; type: NumberType }
  | { layout: "boolean" }
  | { layout: "text"; hasCodes: boolean }
  | { layout: "list"; items: Shape }
);

interface Packing {
  length: number;
  shapes: Shape[];
  /** The size of each buffer, in the order of `viewsOf`. Each starts at a multiple of eight. */
  sizes: number[];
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

const SIZE_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** How many bytes the batch takes, and their parts, each with its position. */
export function pack({ length, columns }: Batch): { bytes: number; parts: [Uint8Array, number][] } {
  const views = columns.flatMap(viewsOf);
  const packing: Packing = { length, shapes: columns.map(shapeOf), sizes: views.map(({ byteLength }) => byteLength) };
  const description = encoder.encode(JSON.stringify(packing));
  const parts: [Uint8Array, number][] = [
    [new Uint8Array(Uint32Array.of(description.length).buffer), 0],
    [description, SIZE_BYTES],
  ];
  let bytes = aligned(SIZE_BYTES + description.length);
  for (const { buffer, byteOffset, byteLength } of views) {
    parts.push([new Uint8Array(buffer, byteOffset, byteLength), bytes]);
    bytes += aligned(byteLength);
  }
  return { bytes, parts };
}

/** The columns are views of `buffer`. */
export function unpack(buffer: ArrayBuffer): Batch {
  const description = new Uint8Array(buffer, SIZE_BYTES, new Uint32Array(buffer, 0, 1)[0]);
  const { length, shapes, sizes }: Packing = JSON.parse(decoder.decode(description));
  let [index, at] = [0, aligned(SIZE_BYTES + description.length)];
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
