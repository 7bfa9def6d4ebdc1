// Spreadsheets put quotes round a cell that holds a line break or a tab, and some round one that holds a quote. Any
// other quote is part of the text, as in 5" or a ditto mark, and must not swallow the cells up to the next one.

/** Where the cell that opens with a quote at `start` ends, or null if it is not a well-formed quoted cell. */
function quotedEnd(text: string, start: number): number | null {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at >= 0 && "\t\n".includes(text.charAt(at + 1)) ? at + 1 : null;
}

/** `isQuoted` says whether what stands between two well-placed quotes is one cell. */
function split(text: string, isQuoted: (inner: string) => boolean): string[][] {
  const rows: string[][] = [[]];
  const separators = /[\t\n]|$/g;
  for (let at = 0; at <= text.length; at++) {
    const end = text[at] === '"' ? quotedEnd(text, at) : null;
    const inner = end === null ? null : text.slice(at + 1, end - 1);
    const cell = inner !== null && isQuoted(inner) ? inner : null;
    separators.lastIndex = cell === null ? at : at + cell.length + 2;
    const next = separators.exec(text)?.index ?? text.length;
    rows[rows.length - 1].push(cell?.replaceAll('""', '"') ?? text.slice(at, next));
    if (text[next] === "\n") rows.push([]);
    at = next;
  }
  return rows;
}

const needsQuotes = (inner: string): boolean => /["\t\n]/.test(inner);

/** Two stray quotes in different rows have both tabs and line breaks between them, and ditto marks stand alone. */
const looksStray = (inner: string): boolean =>
  (inner.includes("\t") && inner.includes("\n")) || (/^[\t\n]/.test(inner) && /[\t\n]$/.test(inner));

/** The rows of text that was copied from a spreadsheet or a web page: its likeliest reading with rows of one width. */
export function pastedCells(copied: string): string[][] {
  const text = copied.replace(/\r\n?/g, "\n");
  const readings = [
    split(text, (inner) => needsQuotes(inner) && !looksStray(inner)),
    split(text, needsQuotes),
    split(text, () => false),
  ];
  const [likeliest] = readings;
  // A reading that swallows every line but one is of one width too, and proves nothing by it.
  const isBlock = (rows: string[][]): boolean =>
    (rows === likeliest || rows.length > 1) && rows.every((cells) => cells.length === rows[0].length);
  return readings.find(isBlock) ?? likeliest;
}
