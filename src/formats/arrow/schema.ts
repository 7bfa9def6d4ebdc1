import { Date as ArrowDate } from "apache-arrow/fb/date";
import { DateUnit } from "apache-arrow/fb/date-unit";
import { Decimal } from "apache-arrow/fb/decimal";
import { Duration } from "apache-arrow/fb/duration";
import { Endianness } from "apache-arrow/fb/endianness";
import type { Field } from "apache-arrow/fb/field";
import { FixedSizeList } from "apache-arrow/fb/fixed-size-list";
import { FloatingPoint } from "apache-arrow/fb/floating-point";
import { Int } from "apache-arrow/fb/int";
import { Precision } from "apache-arrow/fb/precision";
import type { Schema } from "apache-arrow/fb/schema";
import { Time } from "apache-arrow/fb/time";
import type { TimeUnit } from "apache-arrow/fb/time-unit";
import { Timestamp } from "apache-arrow/fb/timestamp";
import { Type } from "apache-arrow/fb/type";
import { Union } from "apache-arrow/fb/union";
import { UnionMode } from "apache-arrow/fb/union-mode";
import { UnreadableFile } from "../../io/errors";
import { MAX_COLUMNS } from "../../io/limits";
import { DATE, DATETIME, DURATION, MAX_TYPE_DEPTH, TIME } from "../../table/types";
import { checkSound } from "./damage";
import type { Encoding, IntegerEncoding, StoredField, StoredType, TemporalEncoding } from "./layout";

// The schema is read with apache-arrow's generated accessors. Its own decoder throws on types that it does not know,
// and trusts the lengths that a damaged file gives.

/** Nested fields included. */
const MAX_FIELDS = 5 * MAX_COLUMNS;

function parametersOf<Table>(field: Field, table: Table): Table {
  checkSound(field.type(table));
  return table;
}

function integerEncoding(type: Int | null): IntegerEncoding {
  const bytes = (type?.bitWidth() ?? 32) / 8;
  checkSound([1, 2, 4, 8, 16].includes(bytes));
  return { kind: "integer", bytes, isSigned: type?.isSigned() ?? true };
}

function temporal(type: TemporalEncoding["type"], unit: TimeUnit, bytes = 8, zone: string | null = null): Encoding {
  const perSecond = [1, 1e3, 1e6, 1e9][unit];
  checkSound(perSecond && (bytes === 4 || bytes === 8));
  return { kind: "temporal", type, bytes, perSecond, zone: zone || null };
}

const text = (offsetBytes: number | null, isBinary: boolean): Encoding => ({ kind: "text", offsetBytes, isBinary });
const unsupported = (title: string): Encoding => ({ kind: "unsupported", title });

/** For each of Arrow's types: how many buffers an array of it has, and how Floe reads them. */
const TYPES: Record<Exclude<Type, Type.NONE>, (field: Field) => [buffers: number, encoding: Encoding]> = {
  [Type.Null]: () => [0, { kind: "null" }],
  [Type.Bool]: () => [2, { kind: "boolean" }],
  [Type.Int]: (field) => [2, integerEncoding(parametersOf(field, new Int()))],
  [Type.FloatingPoint]: (field) => {
    const precision = parametersOf(field, new FloatingPoint()).precision();
    return [
      2,
      precision === Precision.HALF
        ? unsupported("16-bit floats")
        : { kind: "float", bytes: precision === Precision.SINGLE ? 4 : 8 },
    ];
  },
  [Type.Decimal]: (field) => {
    const type = parametersOf(field, new Decimal());
    checkSound([32, 64, 128, 256].includes(type.bitWidth()));
    return [2, { kind: "decimal", bytes: type.bitWidth() / 8, scale: type.scale() }];
  },
  // Polars reads a date in milliseconds as a Datetime.
  [Type.Date]: (field) =>
    parametersOf(field, new ArrowDate()).unit() === DateUnit.DAY
      ? [2, { kind: "temporal", type: DATE, bytes: 4, perSecond: null, zone: null }]
      : [2, { kind: "temporal", type: DATETIME, bytes: 8, perSecond: 1e3, zone: null }],
  [Type.Time]: (field) => {
    const type = parametersOf(field, new Time());
    return [2, temporal(TIME, type.unit(), type.bitWidth() / 8)];
  },
  [Type.Timestamp]: (field) => {
    const type = parametersOf(field, new Timestamp());
    return [2, temporal(DATETIME, type.unit(), 8, type.timezone())];
  },
  [Type.Duration]: (field) => [2, temporal(DURATION, parametersOf(field, new Duration()).unit())],
  [Type.Utf8]: () => [3, text(4, false)],
  [Type.LargeUtf8]: () => [3, text(8, false)],
  [Type.Utf8View]: () => [2, text(null, false)],
  [Type.Binary]: () => [3, text(4, true)],
  [Type.LargeBinary]: () => [3, text(8, true)],
  [Type.BinaryView]: () => [2, text(null, true)],
  [Type.List]: () => [2, { kind: "list", offsetBytes: 4 }],
  [Type.LargeList]: () => [2, { kind: "list", offsetBytes: 8 }],
  [Type.FixedSizeList]: (field) => [
    1,
    { kind: "fixedList", size: parametersOf(field, new FixedSizeList()).listSize() },
  ],
  [Type.FixedSizeBinary]: () => [2, unsupported("bytes of a fixed length")],
  [Type.Interval]: () => [2, unsupported("calendar intervals")],
  [Type.Struct_]: () => [1, unsupported("structs")],
  [Type.Map]: () => [2, unsupported("maps")],
  [Type.Union]: (field) => [parametersOf(field, new Union()).mode() === UnionMode.Dense ? 2 : 1, unsupported("unions")],
  [Type.RunEndEncoded]: () => [0, unsupported("run-end encoded values")],
  [Type.ListView]: () => [3, unsupported("list views")],
  [Type.LargeListView]: () => [3, unsupported("list views")],
};

export function readFields(schema: Schema | null): StoredField[] {
  checkSound(schema);
  if (schema.endianness() !== Endianness.Little)
    throw new UnreadableFile("is a big-endian Arrow file, which Floe cannot read.");
  let fieldsLeft = MAX_FIELDS;
  const storedTypeOf = (field: Field | null, depth: number): StoredType => {
    const type = field?.typeType() ?? Type.NONE;
    checkSound(
      field && type !== Type.NONE && type in TYPES && fieldsLeft-- > 0 && field.childrenLength() <= fieldsLeft,
    );
    if (depth > MAX_TYPE_DEPTH) throw new UnreadableFile(`has a type that is nested more than ${MAX_TYPE_DEPTH} deep.`);
    const [buffers, encoding] = TYPES[type](field);
    const children = Array.from({ length: field.childrenLength() }, (_, at) =>
      storedTypeOf(field.children(at), depth + 1),
    );
    checkSound(children.length === 1 || (encoding.kind !== "list" && encoding.kind !== "fixedList"));
    const values = { encoding, buffers, children };
    const dictionary = field.dictionary();
    if (!dictionary) return values;
    const codes = integerEncoding(dictionary.indexType());
    const isOrdered = dictionary.isOrdered();
    return {
      encoding: { kind: "dictionary", id: Number(dictionary.id()), codes, values, isOrdered },
      buffers: 2,
      children: [],
    };
  };
  checkSound(schema.fieldsLength() <= MAX_FIELDS);
  return Array.from({ length: schema.fieldsLength() }, (_, at) => {
    const field = schema.fields(at);
    return { stored: storedTypeOf(field, 0), name: field?.name() ?? "" };
  });
}
