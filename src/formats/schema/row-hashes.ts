import { dataViewOf, Hasher } from "../../io/digest";
import { type Column, isValid, valueAt } from "../../table/column";
import { SIGNATURE_BITS, type Sketch, sketchOf, withSample } from "./sketch";

const hasher = new Hasher();
const scratch = new DataView(new ArrayBuffer(8));
const NULL_WORD = 0x6e756c6c;

function hashNumber(value: number): void {
  // Adding zero makes -0 the same as 0.
  scratch.setFloat64(0, value + 0);
  hasher.word(scratch.getInt32(0)).word(scratch.getInt32(4));
}

function cellHasher(column: Column): (row: number) => void {
  if (column.layout === "number") return (row) => hashNumber(column.values[row]);
  if (column.layout === "text") {
    const { codes, strings } = column;
    const view = dataViewOf(strings.bytes);
    return (row) => {
      const entry = codes === null ? row : codes[row];
      hasher.bytes(view, strings.offsets[entry], strings.offsets[entry + 1]);
    };
  }
  return (row) => {
    const value = valueAt(column, row);
    if (typeof value === "number" || typeof value === "boolean") hashNumber(Number(value));
    else for (const char of String(value)) hasher.word(char.charCodeAt(0));
  };
}

/** Hashes a row by its values, however they are laid out. A null in `columns` is a column of nulls. */
export function rowHasher(columns: (Column | null)[]): (row: number) => number {
  const cells = columns.map((column) => column && { column, hash: cellHasher(column) });
  return (row) => {
    hasher.reset();
    for (const cell of cells) {
      if (cell && isValid(cell.column, row)) cell.hash(row);
      else hasher.word(NULL_WORD);
    }
    return hasher.value;
  };
}

/** Sketches rows by their values, for a format that has no cheaper way. A signature takes in one column. */
export function sketchColumns(columns: Column[], length: number): Sketch {
  const telling = columns.find(({ type }) => type.kind === "Float64") ?? columns[0];
  const signatureAt = rowHasher([telling]);
  const signatures = new Int32Array(length);
  for (let row = 0; row < length; row++) signatures[row] = signatureAt(row) >>> (32 - SIGNATURE_BITS);
  return sketchOf(withSample(signatures), rowHasher(columns));
}
