import { type DataType, FLOAT64, INT64, listOf, NULL, BOOLEAN, STRING, type TypeOf } from "../../table/types";

// An Arrow IPC file's schema and the places of its messages, as plain data.

export interface IntegerEncoding {
  kind: "integer";
  bytes: number;
  isSigned: boolean;
}

/** A count of days or of fractions of a second, of which `perSecond` make one. */
export interface TemporalEncoding {
  kind: "temporal";
  type: TypeOf<"Date" | "Datetime" | "Duration" | "Time">;
  bytes: number;
  perSecond: number | null;
  zone: string | null;
}

export type Encoding =
  | { kind: "null" }
  | { kind: "boolean" }
  | IntegerEncoding
  | { kind: "float"; bytes: number }
  | { kind: "decimal"; bytes: number; scale: number }
  | TemporalEncoding
  /** `offsetBytes` is null for views. */
  | { kind: "text"; offsetBytes: number | null; isBinary: boolean }
  | { kind: "list"; offsetBytes: number }
  | { kind: "fixedList"; size: number }
  | { kind: "dictionary"; id: number; codes: IntegerEncoding; values: StoredType; isOrdered: boolean }
  /** Floe has no type for it. */
  | { kind: "unsupported"; title: string };

/** A type as the file stores it. The buffer count and children let a reader pass over columns that it does not want. */
export interface StoredType {
  encoding: Encoding;
  buffers: number;
  children: StoredType[];
}

export interface StoredField {
  name: string;
  stored: StoredType;
}

/** Where a message is. Its header takes `headerBytes`, and its body follows. */
export interface Block {
  offset: number;
  headerBytes: number;
}

export interface DictionaryBlock extends Block {
  id: number;
  /** Adds to the dictionary, and does not replace it. */
  isDelta: boolean;
}

export interface BatchBlock extends Block {
  rows: number;
}

export interface ArrowLayout {
  isGzip: boolean;
  isStream: boolean;
  fields: StoredField[];
  dictionaries: DictionaryBlock[];
  batches: BatchBlock[];
}

/** The encodings of a type and of all that is inside it. */
export function encodingsIn({ encoding, children }: StoredType): Encoding[] {
  return [encoding, ...(encoding.kind === "dictionary" ? [encoding.values] : children).flatMap(encodingsIn)];
}

/** The type that Floe reads it as, or null if it has none for it. */
export function typeOfStored({ encoding, children }: StoredType): DataType | null {
  switch (encoding.kind) {
    case "null":
      return NULL;
    case "boolean":
      return BOOLEAN;
    case "integer":
      return INT64;
    case "float":
    case "decimal":
      return FLOAT64;
    case "temporal":
      return encoding.type;
    case "text":
      return STRING;
    case "list":
    case "fixedList": {
      const inner = typeOfStored(children[0]);
      return inner && listOf(inner);
    }
    case "dictionary":
      return typeOfStored(encoding.values);
    case "unsupported":
      return null;
  }
}

/** Whether other engines would read it as another type than Floe does. */
export function isConverted(encoding: Encoding): boolean {
  switch (encoding.kind) {
    case "null":
    case "boolean":
    case "list":
      return false;
    case "integer":
      return encoding.bytes !== 8 || !encoding.isSigned;
    case "float":
      return encoding.bytes !== 8;
    case "temporal":
      return encoding.zone !== null || (encoding.perSecond ?? 1e6) !== 1e6;
    case "text":
      return encoding.isBinary;
    case "decimal":
    case "fixedList":
    case "dictionary":
    case "unsupported":
      return true;
  }
}
