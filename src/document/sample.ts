import type { Dialect, FileChoices } from "../formats/csv/options";
import type { CsvFileReading } from "../formats/reading";
import type { Query } from "../plan/query";

/** How many lines hold what stands above the header, the header, and the first `rows` whole records. */
export function sampleLength(lines: string[], dialect: Dialect, rows: number): number {
  const { skipLines, hasHeader, commentPrefix } = dialect;
  let wanted = rows + Number(hasHeader);
  let end = skipLines;
  let isQuoted = false;
  for (let at = skipLines; at < lines.length && wanted > 0; at++) {
    const line = lines[at];
    if (!isQuoted && (line === "" || (commentPrefix && line.startsWith(commentPrefix)))) continue;
    isQuoted = endsInQuotes(line, dialect, isQuoted);
    if (isQuoted) continue;
    wanted--;
    end = at + 1;
  }
  return end;
}

/**
 * A file's lines without those that are not data, since a sample's few rows could not prove a total, or show which table
 * is the largest. Other tables above become blank lines, which keeps a chosen number of lines to skip right.
 */
export function tableLines(lines: string[], { dialect, leftOutLines, isOneOfSeveral }: CsvFileReading): string[] {
  const kept: (string | null)[] = lines.map((line, at) => (isOneOfSeveral && at < dialect.skipLines ? "" : line));
  // Labels stay, since they may be joined to the names.
  const ranges = leftOutLines?.ranges.slice(Number(leftOutLines.startsWithLabels)) ?? [];
  for (const [first, last] of ranges) kept.fill(null, first - 1, last);
  return kept.filter((line) => line !== null);
}

/** A quote opens only at a field's start. */
function endsInQuotes(line: string, { separator, quote, escape, skipSpaces }: Dialect, startsQuoted: boolean): boolean {
  let isQuoted = startsQuoted;
  let isFieldStart = !startsQuoted;
  for (let at = 0; at < line.length; at++) {
    const char = line[at];
    if (!isQuoted) {
      isQuoted = isFieldStart && char === quote;
      isFieldStart = char === separator || (isFieldStart && skipSpaces && char === " ");
    } else if (escape === "backslash" ? char === "\\" : char === quote && line[at + 1] === quote) at++;
    else if (char === quote) isQuoted = false;
  }
  return isQuoted;
}

function withoutEncoding<Choices extends FileChoices>(choices: Choices): Choices {
  const copy = { ...choices };
  delete copy.encoding;
  return copy;
}

/** The query as it reads samples, which are plain UTF-8 files whatever they were cut from. */
export function readingSamples(query: Query): Query {
  const nodes = query.nodes.map((node) => {
    if (node.step.kind !== "scan") return node;
    const options = withoutEncoding(node.step.options);
    options.files &&= options.files.map(({ path, choices }) => ({ path, choices: withoutEncoding(choices) }));
    const sources = node.step.sources.map((source) => (/\.zip$/i.test(source) ? `${source}/**/*` : source));
    return { ...node, step: { ...node.step, sources, options } };
  });
  return { ...query, nodes };
}
