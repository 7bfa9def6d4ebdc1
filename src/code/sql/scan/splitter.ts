import type { Dialect as Layout, LeftOutLines } from "../../../formats/csv/options";
import type { ScanConfig } from "../../polars/scan-configs";
import type { Dialect } from "../dialect";
import { FILE } from "../names";
import { cases, escapeRegex, fn, listed, nested, not, op, type Sql, when } from "../syntax";
import { type Cells, ROWS_A_FILE } from "./reader";

// Files that an engine's CSV reader would split otherwise than Floe are read whole, and split by regular expressions.

const LINE_END = String.raw`(?:\r\n?|\n)`;
const REST_OF_LINE = String.raw`[^\r\n]*`;

function patternsOf({
  separator,
  quote,
  escape,
  skipSpaces,
  commentPrefix,
}: Layout): Record<"field" | "record" | "spaces" | "comments", string> {
  const [sep, q] = [escapeRegex(separator), escapeRegex(quote ?? "")];
  const plain = escape === "backslash" ? String.raw`[^${q}\\]*` : `[^${q}]*`;
  const pair = escape === "backslash" ? String.raw`(?:${q}${q}|\\(?s:.))` : q + q;
  const quoted = quote === null ? "" : `(?:${q}${plain}(?:${pair}${plain})*${q})?`;
  const field = String.raw`${quoted}[^${sep}\r\n]*`;
  const spaces = !skipSpaces ? "" : separator === "\t" ? " *" : separator === " " ? "" : String.raw`[ \t]*`;
  const comments = commentPrefix === null ? "" : escapeRegex(commentPrefix) + REST_OF_LINE;
  return { field, spaces, comments, record: `${spaces}${field}(?:${sep}${spaces}${field})*` };
}

function unquote(field: Sql, { quote, escape }: Layout, dialect: Dialect): Sql {
  const unquoted = fn("nullif", field, "''");
  if (quote === null) return unquoted;
  const q = escapeRegex(quote);
  const whole = String.raw`(?s)\A${q}(.*)${q}[ \t]*\z`;
  const inside = fn("regexp_extract", field, dialect.text(whole), 1);
  const pairs = escape === "backslash" ? String.raw`\\([\\${q}])|${q}(${q})` : "";
  const value = pairs
    ? dialect.replaceAll(inside, pairs, 1, 2)
    : fn("replace", inside, dialect.text(quote + quote), dialect.text(quote));
  return when(dialect.matches(field, whole), value, unquoted);
}

/** The file's text without the lines that are not data. They go by number, so a file that has changed is an error. */
function withoutLines({ ranges, lineCount }: LeftOutLines, dialect: Dialect): Sql {
  const lines = fn("regexp_extract_all", "_text", dialect.text(String.raw`(${REST_OF_LINE}${LINE_END}|[^\r\n]+)`), 1);
  const isDuckdb = dialect.target === "duckdb";
  // Spark numbers the items of a list from 0.
  const line = isDuckdb ? "_at" : "_at + 1";
  const singles = ranges.filter(([first, last]) => first === last).map(([first]) => first);
  const tests = [
    ...(singles.length > 0 ? [`${line} NOT IN (${singles.join(", ")})`] : []),
    ...ranges
      .filter(([first, last]) => first < last)
      .map(([first, last]) => `${line} NOT BETWEEN ${first} AND ${last}`),
  ];
  const kept = fn(isDuckdb ? "list_filter" : "filter", lines, dialect.lambda(["_piece", "_at"], tests.join(" AND ")));
  const failure = dialect.fail(
    op("||", FILE, dialect.text(" has changed, so its totals and notes may have moved; export again")),
  );
  return when(`${fn(isDuckdb ? "len" : "size", lines)} = ${lineCount}`, dialect.joinList(kept, "''"), failure);
}

/** `texts` has a row for each file, with `_file`, `_rank` and `_text`. */
export function splitTexts(
  texts: string,
  { dialect: layout, columns, leftOutLines }: ScanConfig,
  dialect: Dialect,
): Cells {
  const { field, record, spaces, comments } = patternsOf(layout);
  const layer = (from: string, items: string[], clause = ""): string =>
    nested([listed("SELECT", [FILE, ...items]), `FROM ${from}`, clause].filter(Boolean).join("\n"));
  const findAll = (text: Sql, pattern: string): Sql => fn("regexp_extract_all", text, dialect.text(pattern), 1);

  const ended = op("||", dialect.replaceAll("_text", String.raw`[\r\n]+\z`), dialect.text("\n"));
  const above = [
    String.raw`\A\x{feff}?`,
    layout.skipLines > 0 ? `(?:${REST_OF_LINE}${LINE_END}){0,${layout.skipLines}}` : "",
    layout.hasHeader ? `(?:(?:${comments})${LINE_END})*(?:${record}${LINE_END})?` : "",
  ];
  const body = dialect.replaceAll(ended, above.join(""));
  const tables = leftOutLines ? layer(texts, ["_rank", `${withoutLines(leftOutLines, dialect)} AS _text`]) : texts;
  const files = layer(tables, [
    "_rank",
    `${findAll(body, `(${comments && `${comments}|`}${record})${LINE_END}`)} AS _records`,
  ]);
  const spread =
    dialect.target === "duckdb"
      ? ["unnest(_records) AS _record", "generate_subscripts(_records, 1) AS _line"]
      : ["posexplode(_records) AS (_line, _record)"];
  const records = layer(files, ["_rank", ...spread]);

  const sep = escapeRegex(layout.separator);
  const skipped = [...(comments ? [comments] : []), ...(columns.length > 1 ? [String.raw`[ \t${sep}]*\z`] : [])];
  const fields = findAll(op("||", "_record", dialect.text(layout.separator)), `${spaces}(${field})${sep}`);
  const values = fn(
    dialect.target === "duckdb" ? "list_transform" : "transform",
    fields,
    dialect.lambda(["_field"], unquote("_field", layout, dialect)),
  );
  const filter =
    skipped.length > 0 ? `WHERE ${not(dialect.matches("_record", String.raw`\A(?:${skipped.join("|")})`))}` : "";
  const from = layer(records, ["_rank", "_line", `${values} AS _cells`], filter);

  const extras = dialect.joinList(dialect.slice("_cells", columns.length + 1), "''");
  const failure = dialect.fail(op("||", dialect.text("a row has more values than columns in "), FILE));
  const fits = cases(
    [[dialect.matches(extras, String.raw`[^ \t]`), layout.longRows === "skip" ? "FALSE" : failure]],
    "TRUE",
  );
  return {
    from,
    cells: columns.map((_, index) => dialect.item("_cells", index + 1)),
    row: `(_rank * ${ROWS_A_FILE} + _line)`,
    conditions: layout.longRows === "truncate" ? [] : [fits],
  };
}
