import fc from "fast-check";

// Tables such as a database or a careful person writes, in which there is nothing to point out.

/** Gives a whole number from `low` to `high`. */
type Draw = (low: number, high: number) => number;
/** `row` counts through all the files of a set. */
type Cell = (row: number) => string;

const pick = <Item>(draw: Draw, items: Item[]): Item => items[draw(0, items.length - 1)];
const DAY = 86_400_000;
const day = (days: number) => new Date(Date.UTC(2021, 0, 1) + days * DAY).toISOString().slice(0, 10);
const digits = (draw: Draw, count: number) => Array.from({ length: count }, () => draw(0, 9)).join("");

const FIRMS = [
  "Total Tools",
  "Totally Wired",
  "Sum & Substance",
  "Balance Yoga",
  "Summe GmbH",
  "Acme, Inc.",
  "Notes Ltd",
];
const PEOPLE = ["Nan", "Ann Lee", "May", "April Jones", "O'Neil", "José Núñez", "李明", 'Bo "Bee" Ek', "Sam Marsh"];
const CITIES = ["Oslo", "Lima", "São Paulo", "Zürich", "New York", "March", "St. Louis"];
const NOTES = ["paid in full", "call back, later", "total refund asked", "two lines\nof text", "see invoice 12", "ok"];

const oneOf = (items: string[]) => (draw: Draw) => () => pick(draw, items);

/** By the names that such a column goes by. */
const TEXT_COLUMNS: Record<string, (draw: Draw) => Cell> = {
  "customer vendor Name": oneOf(FIRMS),
  "person owner": oneOf(PEOPLE),
  "city Town": oneOf(CITIES),
  "note description": oneOf(NOTES),
  "status state": oneOf(["open", "closed", "paid", "new"]),
  "sku code": (draw) => () => `${pick(draw, ["AB", "KX", "TOT"])}-${digits(draw, 4)}`,
  email: (draw) => (row) => `user${row}@${pick(draw, ["a", "b"])}.example`,
};

const TYPED_COLUMNS: Record<string, (draw: Draw) => Cell> = {
  "id order_id": (draw) => {
    const first = pick(draw, [0, 1, 1001, 45_000, 20_240_101, 1_700_000_000, 730_042_000_000]);
    return (row) => String(first + row);
  },
  "year Year": (draw) => () => String(draw(1990, 2025)),
  "zip postcode": (draw) => () => String(draw(500, 99_999)).padStart(5, "0"),
  "account phone": (draw) => () => `${draw(1, 9)}${digits(draw, 9)}`,
  "price amount total": (draw) => () => (draw(1, 250_000) / 100).toFixed(2),
  "change balance": (draw) => () => (draw(-90_000, 90_000) / 100).toFixed(2),
  "weight score": (draw) => () => String(draw(0, 99_999) / 100),
  "ratio share": (draw) => () => (draw(0, 999) / 1000).toFixed(3),
  "lat lon": (draw) => () => (draw(-89_000_000, 89_000_000) / 1e6).toFixed(6),
  "qty count": (draw) => () => String(draw(0, 9)),
  "views salary": (draw) => () => String(draw(30_000, 60_000)),
  "visits stock": (draw) => (row) => (row > 0 && draw(0, 4) === 0 ? "" : String(draw(0, 500))),
  "active is_new": oneOf(["true", "false"]),
  "date day": (draw) => {
    const perDay = draw(1, 5);
    return (row) => day(Math.floor(row / perDay));
  },
  "born joined": (draw) => () => day(draw(-20_000, 1000)),
  "created_at time": (draw) => (row) => `${day(row)} ${draw(10, 23)}:${draw(10, 59)}:${draw(10, 59)}`,
};

function drawFrom(seed: number): Draw {
  let state = seed;
  return (low, high) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), 1 | state);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), 61 | bits);
    return low + Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * (high - low + 1));
  };
}

const COLUMNS = { ...TEXT_COLUMNS, ...TYPED_COLUMNS };

export interface CleanSet {
  files: Record<string, string>;
  rows: number;
}

export function cleanSets(fileCount: fc.Arbitrary<number>): fc.Arbitrary<CleanSet> {
  const shape = fc.record({
    kinds: fc.shuffledSubarray(Object.keys(COLUMNS), { minLength: 2, maxLength: 7 }),
    rows: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 7, max: 150 })),
    count: fileCount,
    separator: fc.constantFrom(",", ",", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n"),
    seed: fc.noShrink(fc.noBias(fc.integer())),
  });
  return shape
    .map(({ kinds, rows, count, separator, lineEnd, seed }) => {
      const draw = drawFrom(seed);
      const names = kinds.map((kind) => pick(draw, kind.split(" ")));
      const cells = kinds.map((kind) => COLUMNS[kind](draw));
      const field = (text: string) =>
        text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
      const fileAt = (file: number) =>
        [names, ...Array.from({ length: rows }, (_, row) => cells.map((cell) => cell(file * rows + row)))]
          .map((row) => row.map(field).join(separator) + lineEnd)
          .join("");
      const files = Array.from({ length: count }, (_, file) => [`part_${file + 1}.csv`, fileAt(file)]);
      return { files: Object.fromEntries(files), rows: rows * count };
    })
    .filter(({ files }) => new Set(Object.values(files)).size === Object.keys(files).length);
}
