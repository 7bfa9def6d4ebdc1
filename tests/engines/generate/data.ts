import type { Random } from "./random";

/**
 * A column's type as the generator sees it. `Big` is Int64 past 2^53, kept out of products so that few queries
 * overflow. `Rough` is Float64 whose last digits depend on the order of operations: it is compared to 1e-9, so it
 * never becomes a key, a condition or text. `Stamp` is Datetime, and `Words` a list of text.
 */
export type Kind = "Int" | "Big" | "Float" | "Rough" | "Text" | "Bool" | "Date" | "Stamp" | "Span" | "Time" | "Words";

const TEXTS = [
  "apple",
  "Äpfel",
  " padded ",
  "東京",
  "😀 ok",
  "a.b",
  "12",
  "-7",
  "3.5",
  "straße",
  "ÉCOLE",
  "x,y",
  'say "hi"',
  "two\nlines",
  "",
  "ｚ",
  "İs",
  "a1b22",
  "2024-03-09",
  "back\\slash",
];
const BIGS = [
  "9007199254740993",
  "-9007199254740993",
  "9007199254740992",
  "36028797018963969",
  "-72057594037927937",
  "4294967296",
  "2147483648",
  "5",
];
const DAYS = [
  "2024-02-29",
  "2023-12-31",
  "2024-01-01",
  "2021-01-03",
  "1969-12-31",
  "2020-12-28",
  "1900-03-01",
  "2024-07-15",
];

type Column = [name: string, kind: Kind, cell: (random: Random, row: number) => string | null];

function orNull(share: number, cell: (random: Random) => string): Column[2] {
  return (random, row) => (row > 0 && random.chance(share) ? null : cell(random));
}

const key = orNull(0.15, (random) => random.pick(["a", "b", "é", "東京", "B"]));
const group = orNull(0.15, (random) => String(random.int(0, 3)));
const quarters = (random: Random) => (random.int(-30, 60) / 4).toFixed(2);

export const SALES: Column[] = [
  ["id", "Int", (_, row) => String(row + 1)],
  ["k", "Text", key],
  ["g", "Int", group],
  ["n", "Int", orNull(0.2, (random) => String(random.int(-9, 20)))],
  ["big", "Big", orNull(0.15, (random) => random.pick(BIGS))],
  [
    "x",
    "Float",
    orNull(0.15, (random) =>
      random.chance(0.25) ? random.pick(["NaN", "NaN", "inf", "-inf", "-0.0", "0.0"]) : quarters(random),
    ),
  ],
  ["unit price", "Float", orNull(0.15, quarters)],
  ["s", "Text", orNull(0.15, (random) => random.pick(TEXTS))],
  ["ok", "Bool", orNull(0.2, (random) => random.pick(["true", "false"]))],
  ["día", "Date", orNull(0.15, (random) => random.pick(DAYS))],
  [
    "at",
    "Stamp",
    orNull(
      0.15,
      (random) =>
        `${random.pick(DAYS)}T${random.pick(["00:00:00", "09:30:15", "23:59:59.999999", "12:00:00.5", "17:45:00"])}`,
    ),
  ],
];

export const LOOKUP: Column[] = [
  ["k", "Text", key],
  ["g", "Int", group],
  ["n", "Int", (_, row) => String(row * 2)],
  ["rate", "Float", orNull(0.2, quarters)],
  ["since", "Date", orNull(0.2, (random) => random.pick(DAYS))],
];

function csv(random: Random, columns: Column[], rows: number, firstId: number): string {
  const field = (cell: string | null) =>
    cell === null ? "" : /^$|[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = (row: number) =>
    columns.map(([name, , cell]) => field(cell(random, name === "id" ? firstId + row : row))).join(",");
  return [columns.map(([name]) => name).join(","), ...Array.from({ length: rows }, (_, row) => line(row)), ""].join(
    "\n",
  );
}

export function generateFiles(random: Random): Record<string, string> {
  return {
    "sales_0.csv": csv(random, SALES, 14, 0),
    "sales_1.csv": csv(random, SALES, 9, 14),
    "sales_2.csv": csv(random, SALES, 12, 23),
    "lookup.csv": csv(random, LOOKUP, 7, 0),
  };
}
