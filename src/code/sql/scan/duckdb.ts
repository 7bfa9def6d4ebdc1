import type { CsvColumnReading, CsvFileReading } from "../../../formats/reading";
import { reusableSources } from "../../polars/scan";
import { columnKey, mergeColumns, mergeOddities, type ScanConfig, scanConfigsFor } from "../../polars/scan-configs";
import { isGlob } from "../../vocabulary";
import { FILE, type Names } from "../names";
import { fn, listed, nested, op, refusal, type Sql, when } from "../syntax";
import {
  type Cells,
  encodingOf,
  hasPlainHeader,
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

/** The characters of the bytes from 128 on, in an encoding that has one for each byte. */
function upperHalf(encoding: string): string | undefined {
  if (!/^(windows-|iso-8859-|koi8-|ibm866|macintosh|x-mac-)/.test(encoding)) return undefined;
  const bytes = Uint8Array.from({ length: 128 }, (_, index) => index + 128);
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

export class DuckdbReader implements Reader {
  readonly keepsOrder = true;
  private readonly names: Names;
  private readonly notes: Set<string>;
  /** The reads that match columns by name, and so can take in whatever files a scan's globs find. */
  private readonly open = new WeakSet<ScanConfig>();

  constructor(names: Names, notes: Set<string>) {
    this.names = names;
    this.notes = notes;
  }

  configs(scan: Scan, files: CsvFileReading[]): ScanConfig[] {
    const configs = scanConfigsFor(files, scan.step.options);
    const merged = this.globsOf(scan, files.length) && this.merge(configs);
    if (merged) this.open.add(merged);
    return merged ? [merged] : configs;
  }

  canSplit(config: ScanConfig): boolean {
    return !isIrregular(config) && NATIVE_ENCODINGS.has(encodingOf(config));
  }

  cells({ scan, config, needsFile, needsOrder, isAlone }: Read): Cells {
    const { dialect } = this.names;
    const { separator, quote, hasHeader } = config.dialect;
    const slots = slotNames(config, this.names);
    const isOpen = this.open.has(config);
    const columns = `columns = {${slots.map((name) => `${dialect.text(name)}: 'VARCHAR'`).join(", ")}}`;
    const mark = dialect.text(quote ?? "");
    const options = [
      isOpen ? this.pathList(scan.step.sources) : this.namedFiles(scan, config.paths),
      `header = ${hasHeader}, delim = ${dialect.text(separator)}, quote = ${mark}, escape = ${mark}, allow_quoted_nulls = false`,
      // To find the names DuckDB sniffs each file, and would guess whatever is not given.
      ...(isOpen
        ? ["union_by_name = true, all_varchar = true, comment = '', skip = 0, strict_mode = true"]
        : ["auto_detect = false", columns]),
      `hive_partitioning = false${needsFile || (needsOrder && !isAlone) ? `, filename = '${FILE}'` : ""}`,
      ...(NATIVE_ENCODINGS.get(encodingOf(config)) ?? []),
      // DuckDB cannot pad rows in parallel if a value holds a line break.
      ...(config.oddities.shortRows ? ["null_padding = true, parallel = false"] : []),
    ];
    const number = "row_number() OVER ()";
    return {
      from: `read_csv${nested(options.join(",\n"))}`,
      cells: slots.map((name) => dialect.identifier(name)),
      row: isAlone ? number : `(${this.rankOf(scan, FILE)} * ${ROWS_A_FILE} + ${number})`,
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
    const list = listed("SELECT", [
      `filename AS ${FILE}`,
      `${this.rankOf(scan, "filename")} AS _rank`,
      `${text} AS _text`,
    ]);
    return nested(
      `${list}\nFROM ${fn(characters === undefined ? "read_text" : "read_blob", this.namedFiles(scan, config.paths))}`,
    );
  }

  list(scan: Scan, paths: string[]): string {
    const wanted = new Set(paths);
    const own = scan.reading.files.filter(({ path, columns }) => wanted.has(path) && columns.length > 0);
    if (paths.length === scan.reading.files.length && this.configs(scan, own).some((config) => this.open.has(config)))
      return `SELECT file AS ${FILE}, row_number() OVER () AS _rank\nFROM glob(${this.pathList(scan.step.sources)})`;
    const list = listed("SELECT", [FILE, `${this.rankOf(scan, FILE)} AS _rank`]);
    return `${list}\nFROM unnest(${this.textList(paths)}) AS _files(${FILE})`;
  }

  /** Whether the scan has globs that find just its files, and all of those are being read. */
  private globsOf({ step, reading }: Scan, count: number): boolean {
    const isAll = count === reading.files.filter(({ columns }) => columns.length > 0).length;
    // In per-file mode an empty file has a schema of its own, so a glob cannot stand for it.
    const isWhole = isAll && (step.mode === "oneTable" || count === reading.files.length);
    return isWhole && step.sources.some(isGlob) && reusableSources(step, reading, reading.files) !== null;
  }

  /** One config for files that differ only in which columns they have. */
  private merge(configs: ScanConfig[]): ScanConfig | undefined {
    const layoutOf = (config: ScanConfig): string =>
      JSON.stringify([config.dialect.separator, config.dialect.quote, encodingOf(config)]);
    const columns = new Map<string | null, CsvColumnReading>();
    for (const config of configs) {
      const isPlain = this.canSplit(config) && hasPlainHeader(config, this.names) && !config.oddities.shortRows;
      if (!isPlain || layoutOf(config) !== layoutOf(configs[0])) return undefined;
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

  private textList(texts: string[]): Sql {
    return `[${texts.map((text) => this.names.dialect.text(text)).join(", ")}]`;
  }

  private pathList(sources: string[]): Sql {
    return sources.length === 1 ? this.names.dialect.text(sources[0]) : this.textList(sources);
  }

  private namedFiles({ step }: Scan, paths: string[]): Sql {
    if (step.sources.some(isGlob))
      this.notes.add(
        `The files of ${step.sources.join(", ")} are listed by name, so others that come to match are not read.`,
      );
    return this.pathList(paths.map((path) => path.replace(/[*?[]/g, "[$&]")));
  }

  private rankOf({ reading }: Scan, path: Sql): Sql {
    const paths = reading.files.map((file) => file.path);
    return paths.length === 1 ? "1" : fn("list_position", this.textList(paths), path);
  }
}
