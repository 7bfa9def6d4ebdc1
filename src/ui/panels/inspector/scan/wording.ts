import type { Dialect } from "../../../../formats/csv/options";
import type { CsvFileReading } from "../../../../formats/reading";
import { plural } from "../../../controls/format";

// The words that the page uses for reading options.

export const SEPARATOR_NAMES = new Map([
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Pipe"],
  [" ", "Space"],
  [":", "Colon"],
]);

export const ENCODING_NAMES = new Map([
  ["utf-8", "UTF-8"],
  ["utf-16le", "UTF-16 LE"],
  ["utf-16be", "UTF-16 BE"],
  ["windows-1252", "Western (1252)"],
  ["windows-1250", "Central European (1250)"],
  ["iso-8859-2", "Central European (8859-2)"],
  ["windows-1251", "Cyrillic (1251)"],
  ["koi8-r", "Cyrillic (KOI8-R)"],
  ["windows-1253", "Greek (1253)"],
  ["windows-1254", "Turkish (1254)"],
  ["windows-1255", "Hebrew (1255)"],
  ["windows-1256", "Arabic (1256)"],
  ["windows-1257", "Baltic (1257)"],
  ["windows-874", "Thai (874)"],
  ["macintosh", "Mac Roman"],
  ["shift_jis", "Japanese (Shift JIS)"],
  ["euc-jp", "Japanese (EUC-JP)"],
  ["gb18030", "Chinese (GB18030)"],
  ["big5", "Chinese (Big5)"],
  ["euc-kr", "Korean (EUC-KR)"],
]);

export const separatorName = (separator: string): string => SEPARATOR_NAMES.get(separator) ?? `“${separator}”`;

export function encodingName(encoding: string): string {
  return encoding === "utf8" ? "UTF-8" : (ENCODING_NAMES.get(encoding.toLowerCase()) ?? encoding);
}

/** The different ways that files are written, the commonest first, with how many files have each. */
export function tally(files: CsvFileReading[], describe: (dialect: Dialect) => string): string {
  const counts = new Map<string, number>();
  for (const { dialect } of files) {
    const words = describe(dialect);
    counts.set(words, (counts.get(words) ?? 0) + 1);
  }
  const ranked = [...counts].toSorted((a, b) => b[1] - a[1]);
  return ranked.map(([words, count], rank) => (rank === 0 ? words : `${words} in ${plural(count, "file")}`)).join("; ");
}

export function headerPlace({ hasHeader, skipLines }: Dialect): string {
  if (hasHeader) return `Line ${skipLines + 1}`;
  return skipLines === 0 ? "None" : `None, after ${plural(skipLines, "line")}`;
}
