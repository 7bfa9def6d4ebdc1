import { gzipSync } from "fflate";
import { quote } from "../../../src/code/write/literals";
import { pathMatcher } from "../../../src/runtime/files/glob";
import { isHidden } from "../../../src/runtime/files/sources";
import type { Case } from "../cases";
import { Random } from "./random";

// Random folders of files in random layouts, and queries whose rows depend on which files are read, and in what order.

const FOLDERS = ["", "", "", "a/", "a/", "a-b/", "a.b/", "a/z/", "B/", "é 1/", "y=2/", "d.csv/", "{x}/", "ｚ/", "😀/"];
const STEMS = ["s1", "s2", "s10", "S3", "s_x", "a", "z", "é", "ｚ", "😀", "s 4", "s'5", "s%20", "s{6,7}", "s#+&"];
const RARE_STEMS = ["s[1]", "s*", "s\\8", "~s", "s\n9"];
const HIDDEN = [".s.csv", "._s1.csv", "~$s1.csv", ".old/s1.csv", "__MACOSX/s1.csv", "Thumbs.db", ".DS_Store"];
const SOURCES = `*.csv s*.csv *s*.csv ?.csv s?.csv * [as]*.csv a/*.csv *.csv*
  **/*.csv **/*.csv **/s*.csv **/* ** a/**/*.csv */*.csv a*/s*.csv`.split(/\s+/);
const TEXTS = [
  "plain",
  "Zürich",
  "a,b;c|d",
  'say "hi"',
  "one\nfeed",
  "two\r\nends",
  "tab\there",
  "c:\\x",
  " pad ",
  "#1",
];

/** What macOS keeps beside a file on a disk of another kind. */
export const APPLE_DOUBLE = Uint8Array.of(0, 5, 0x16, 7, 0, 2, 0, 0, 0xff, 0x22, 0x0d, 0xb0, 0, 0);

const CHOICES = {
  separator: [",", ";", "\t", "|"],
  lineEnds: [["\n"], ["\r\n"], ["\r\n"], ["\r"], ["\n", "\r\n"], ["\n", "\r\n", "\r"]],
  encoding: ["utf8", "utf8 with a mark", "utf8 with a mark", "utf16le", "latin1"],
  heading: ["note", "no\nte", "no\r\nte", "note\n", " note ", 'no"te', "Größe"],
  columns: ["kns", "skn", "kn", "knsx"],
  quotesAll: [false, true],
  title: ["", "Stock report"],
  ending: ["line", "none", "blank"],
  oddRow: ["none", "blank", "short", "trailing"],
  packing: ["none", "gzip"],
};

type Layout = { [Key in keyof typeof CHOICES]: (typeof CHOICES)[Key][number] };

/** Each choice is made anew with this chance, and is otherwise that of `usual`, or the plainest. */
function layoutNear(random: Random, chance: number, usual?: Layout): Layout {
  const entries = Object.entries<unknown[]>(CHOICES).map(([key, choices]) => [
    key,
    random.chance(chance) ? random.pick(choices) : (usual?.[key as keyof Layout] ?? choices[0]),
  ]);
  return Object.fromEntries(entries);
}

function contentOf(random: Random, layout: Layout, rowCount: number, serial: number): Uint8Array {
  const { separator, quotesAll, oddRow, ending, encoding } = layout;
  const field = (cell: string) =>
    cell !== "" && (quotesAll || /[",;|\t\r\n]/.test(cell)) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = (cells: Record<string, string>) => Array.from(layout.columns, (key) => field(cells[key]));
  const rows = Array.from({ length: rowCount }, (_, row) =>
    line({
      k: random.pick(["p", "q", "r"]),
      n: String(serial * 10 + row),
      s: random.chance(0.15) ? "" : random.pick(TEXTS),
      x: random.pick(["1.5", "-2.25", ""]),
    }),
  );
  if (rowCount > 2 && oddRow === "blank") rows.splice(1, 0, []);
  if (rowCount > 2 && oddRow === "short") rows[2].pop();
  if (rowCount > 2 && oddRow === "trailing") rows[2].push("");
  const lines = [
    ...(layout.title && rowCount > 2 ? [[layout.title], []] : []),
    line({ k: "k", n: "n", s: layout.heading, x: "x" }),
    ...rows,
    ...(ending === "blank" ? [[]] : []),
  ];
  const whole = lines.map((cells) => cells.join(separator) + random.pick(layout.lineEnds)).join("");
  const text = ending === "none" ? whole.replace(/\r?\n$|\r$/, "") : whole;
  const bytes =
    encoding === "utf8" || encoding === "latin1"
      ? Buffer.from(text, encoding)
      : Buffer.from(`\ufeff${text}`, encoding === "utf16le" ? encoding : "utf8");
  return layout.packing === "gzip" ? gzipSync(bytes, { mtime: 0 }) : bytes;
}

function generateFolder(random: Random): Case["files"] {
  const usual = layoutNear(random, random.pick([0, 0.15, 0.3]));
  const variety = random.pick([0, 0, 0.15]);
  const files: Case["files"] = {};
  for (let serial = random.int(4, 9); serial > 0; serial--) {
    const layout = layoutNear(random, variety, usual);
    const stem = random.pick(random.chance(0.04) ? RARE_STEMS : STEMS);
    const path = `${random.pick(FOLDERS)}${stem}.csv${layout.packing === "gzip" ? ".gz" : ""}`;
    const isEmpty = variety > 0 && layout.packing === "none" && random.chance(0.08);
    files[path] = isEmpty
      ? ""
      : contentOf(random, layout, variety > 0 && random.chance(0.1) ? 0 : random.int(3, 6), serial);
  }
  for (const name of random.some(HIDDEN, 0, 3)) {
    const copy = contentOf(random, { ...usual, packing: "none" }, 3, 99);
    files[random.pick(["", "a/"]) + name] = /^(\._|\.DS|Thumbs)/.test(name) ? APPLE_DOUBLE : copy;
  }
  return files;
}

const QUERIES = [
  'pl.scan_csv(SOURCES«¦, include_file_paths="file"¦, include_file_paths="file"¦, n_rows=7»)«¦¦.unique("k", keep="last")¦.with_row_index().tail(4)¦.group_by("k").agg(pl.last("n"), pl.len())»',
  "pl.collect_all([pl.scan_csv(path)«¦.tail(1)¦.select(pl.len())» for path in PATHS])",
];

function generateCase(random: Random): Omit<Case, "name"> {
  const files = generateFolder(random);
  const paths = Object.keys(files).filter((path) => !isHidden(path) && files[path].length > 0);
  const matching = SOURCES.filter((source) => paths.some(pathMatcher(source)));
  const [first, second] = random.some(matching, 2, 2);
  const overlaps = paths.some((path) => pathMatcher(first)(path) && pathMatcher(second)(path));
  const sources = (overlaps ? [first] : [first, second]).map(quote);
  const globs = sources.map((source) => `*sorted(glob.glob(${source}, recursive=True))`);
  const query = random.choose(QUERIES[Number(random.chance(0.3))]);
  return { files, code: query.replace("SOURCES", `[${sources.join(", ")}]`).replace("PATHS", `[${globs.join(", ")}]`) };
}

export function folderCases(seed: number, count: number): Case[] {
  return Array.from({ length: count }, (_, index) => ({
    name: `folder ${index}`,
    ...generateCase(new Random(Math.imul(seed * 100_003 + index, 0xc2b2ae35))),
  }));
}
