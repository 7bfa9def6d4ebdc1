import { HUGE_ROW_BYTES } from "../../../formats/csv/options";
import type { CsvColumnReading, CsvFileReading } from "../../../formats/reading";
import { columnKey, mergeColumns, mergeOddities, type ScanConfig, scanConfigsFor } from "../../polars/scan-configs";
import { FILE, type Names } from "../names";
import { fn, listed, nested, op, refusal, type Sql, when } from "../syntax";
import { DuckdbPaths, type Globs, globsOf } from "./duckdb-paths";
import {
  type Cells,
  encodingOf,
  hasPlainHeader,
  hasRowLimit,
  isIrregular,
  type Read,
  type Reader,
  ROWS_A_FILE,
  type Scan,
  slotNames,
} from "./reader";

const NATIVE_ENCODINGS = new Map([
  ["utf-8", []],
  ["utf-16le", ["encoding = 'utf-16'"]],
]);

/** Room for the longest row that Floe reads. DuckDB takes a buffer of many times this, so it is asked for only at need. */
const LONGEST_ROW = 17_000_000;

function hasHugeRows({ oddities, columns }: ScanConfig): boolean {
  // A character takes up to three bytes.
  return oddities.hugeRows || 3 * columns.map(({ header }) => `"${header}"`).join().length > HUGE_ROW_BYTES;
}

/**
 * DuckDB takes a file's first line break for the end of every line, even if it lies within quotes. In strict mode it
 * then stops at any other end, or gives no rows.
 */
function needsAnyLineEnd({ oddities }: ScanConfig): boolean {
  return oddities.mixedFeeds || oddities.brokenFirstRow;
}

/** The characters of the bytes from 128 on, in an encoding that has one for each byte. */
function upperHalf(encoding: string): string | undefined {
  if (!/^(windows-|iso-8859-|koi8-|ibm866|macintosh|x-mac-)/.test(encoding)) return undefined;
  const bytes = Uint8Array.from({ length: 128 }, (_, index) => index + 128);
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

export class DuckdbReader implements Reader {
  private readonly names: Names;
  private readonly paths: DuckdbPaths;
  /** The reads that match columns by name, and so can take in whatever files a scan's globs find. */
  private readonly open = new WeakMap<ScanConfig, Globs>();

  constructor(names: Names, notes: Set<string>) {
    this.names = names;
    this.paths = new DuckdbPaths(names.dialect, notes);
  }

  configs(scan: Scan, files: CsvFileReading[]): ScanConfig[] {
    const configs = scanConfigsFor(files, scan.step.options);
    const globs = hasRowLimit(scan) ? null : globsOf(scan, files.length);
    const merged = globs && this.merge(configs);
    if (merged) this.open.set(merged, globs);
    return merged ? [merged] : configs;
  }

  keepsOrder(config: ScanConfig): boolean {
    return this.canSplit(config) && this.open.get(config)?.visibleFrom === undefined;
  }

  canSplit(config: ScanConfig): boolean {
    // In UTF-16, DuckDB does not see a quote that follows the byte order mark.
    if (encodingOf(config) !== "utf-8" && config.oddities.brokenFirstRow) return false;
    return !isIrregular(config) && NATIVE_ENCODINGS.has(encodingOf(config));
  }

  cells({ scan, config, needsFile, needsOrder, isAlone }: Read): Cells {
    const { dialect } = this.names;
    const { separator, quote, hasHeader } = config.dialect;
    const slots = slotNames(config, this.names);
    const globs = this.open.get(config);
    const isInOrder = isAlone && this.keepsOrder(config);
    const columns = `columns = {${slots.map((name) => `${dialect.text(name)}: 'VARCHAR'`).join(", ")}}`;
    const mark = dialect.text(quote ?? "");
    const hasFile = needsFile || (needsOrder && !isInOrder) || globs?.visibleFrom !== undefined;
    const options = [
      globs ? this.paths.matching(scan, globs) : this.paths.named(scan, config.paths),
      `header = ${hasHeader}, delim = ${dialect.text(separator)}, quote = ${mark}, escape = ${mark}, allow_quoted_nulls = false`,
      // To find the names DuckDB sniffs each file, and would guess whatever is not given.
      ...(globs
        ? ["union_by_name = true, all_varchar = true, comment = '', skip = 0, strict_mode = true"]
        : [
            `auto_detect = false${needsAnyLineEnd(config) || hasRowLimit(scan) ? ", strict_mode = false" : ""}`,
            columns,
          ]),
      `hive_partitioning = false${hasFile ? `, filename = '${FILE}'` : ""}`,
      ...(NATIVE_ENCODINGS.get(encodingOf(config)) ?? []),
      ...(hasHugeRows(config) ? [`max_line_size = ${LONGEST_ROW}`] : []),
      // DuckDB cannot pad rows in parallel if a value holds a line break.
      ...(config.oddities.shortRows || hasRowLimit(scan) ? ["null_padding = true, parallel = false"] : []),
    ];
    const number = "row_number() OVER ()";
    const read = `read_csv${nested(options.join(",\n"))}`;
    const cells = slots.map((name) => dialect.identifier(name));
    if (globs?.visibleFrom !== undefined) {
      // The cells of a hidden file must not be converted, so they are dropped a level below.
      const numbering = needsOrder ? `, ${number} AS _line` : "";
      const from = nested(`SELECT *${numbering}\nFROM ${read}\nWHERE ${this.paths.isVisible(FILE, globs.visibleFrom)}`);
      return { from, cells, row: `(dense_rank() OVER (ORDER BY ${FILE}) * ${ROWS_A_FILE} + _line)`, conditions: [] };
    }
    const own = hasFile ? this.paths.asInFloe(FILE, config.paths) : FILE;
    return {
      from: own === FILE ? read : nested(`SELECT * REPLACE (${own} AS ${FILE})\nFROM ${read}`),
      cells,
      row: isAlone ? number : `(${this.paths.rankOf(scan, FILE)} * ${ROWS_A_FILE} + ${number})`,
      conditions: [],
    };
  }

  texts({ scan, config }: Read): string {
    const encoding = encodingOf(config);
    const characters = upperHalf(encoding);
    const [path] = config.paths;
    if (encoding !== "utf-8" && characters === undefined)
      throw refusal(
        `${path} is in ${encoding}${encoding === "utf-16le" ? " and has an irregular layout" : ""}; save it as UTF-8`,
      );
    const packed = config.paths.find((name) => name.endsWith(".gz"));
    if (packed)
      throw refusal(`${packed} is gzipped, and has a layout or an encoding that read_csv does not take; unpack it`);
    const text = characters === undefined ? "content" : this.decode("content", characters);
    const file = this.paths.asInFloe("filename", config.paths);
    const list = listed("SELECT", [
      `${file} AS ${FILE}`,
      `${this.paths.rankOf(scan, file)} AS _rank`,
      `${text} AS _text`,
    ]);
    return nested(
      `${list}\nFROM ${fn(characters === undefined ? "read_text" : "read_blob", this.paths.named(scan, config.paths))}`,
    );
  }

  list(scan: Scan, paths: string[]): string {
    const wanted = new Set(paths);
    const own = scan.reading.files.filter(({ path, columns }) => wanted.has(path) && columns.length > 0);
    const [first] = paths.length === scan.reading.files.length ? this.configs(scan, own) : [];
    const globs = this.open.get(first);
    return globs ? this.paths.listMatches(globs) : this.paths.listNamed(scan, paths);
  }

  /** One config for files that differ only in which columns they have. */
  private merge(configs: ScanConfig[]): ScanConfig | undefined {
    const layoutOf = (config: ScanConfig): string =>
      JSON.stringify([config.dialect.separator, config.dialect.quote, encodingOf(config)]);
    const columns = new Map<string | null, CsvColumnReading>();
    for (const config of configs) {
      const isPlain = this.canSplit(config) && hasPlainHeader(config, this.names) && !config.oddities.shortRows;
      if (!isPlain || needsAnyLineEnd(config) || layoutOf(config) !== layoutOf(configs[0])) return undefined;
      // A blank line is a row only in a file of one column.
      if (configs.length > 1 && config.columns.length === 1 && configs.some(({ oddities }) => oddities.blankRows))
        return undefined;
      for (const column of config.columns) {
        const known = columns.get(column.name) ?? column;
        if (columnKey(known) !== columnKey(column)) return undefined;
        columns.set(column.name, mergeColumns(known, column));
      }
    }
    if (configs.length === 0) return undefined;
    const oddities = configs.map((config) => config.oddities).reduce(mergeOddities);
    return { ...configs[0], paths: configs.flatMap(({ paths }) => paths), columns: [...columns.values()], oddities };
  }

  /** DuckDB writes each byte past ASCII, and the backslash, as `\xNN`. */
  private decode(bytes: Sql, characters: string): Sql {
    const { dialect } = this.names;
    const code = "CAST('0x' || _part[:2] AS INTEGER)";
    const character = when(
      `${code} < 128`,
      fn("chr", code),
      fn("substr", dialect.text(characters), `${code} - 127`, 1),
    );
    const piece = dialect.lambda(["_part", "_at"], when("_at = 1", "_part", op("||", character, "_part[3:]")));
    return dialect.joinList(fn("list_transform", `string_split(CAST(${bytes} AS VARCHAR), '\\x')`, piece), "''");
  }
}
