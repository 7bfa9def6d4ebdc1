import type { CsvFileReading } from "../../../formats/reading";
import { fixedFolder, reusableSources } from "../../globs";
import { type ScanConfig, scanConfigsFor } from "../../polars/scan-configs";
import { apply, type Code, joined, list, statement } from "../../python/layout";
import { pythonBoolean, quote } from "../../write/literals";
import { subjectOf } from "../../write/names";
import { keywords } from "../../write/steps";
import { FILE, type Names } from "../names";
import { fn, nested, refusal } from "../syntax";
import {
  type Cells,
  encodingOf,
  hasPlainHeader,
  hasRowLimit,
  isIrregular,
  listedByName,
  type Read,
  type Reader,
  type Scan,
  slotNames,
} from "./reader";

/** Java's names, where they differ or where browsers read a wider form. */
const CHARSETS = new Map(
  Object.entries({
    "utf8-lossy": "utf-8",
    macintosh: "x-MacRoman",
    "x-mac-cyrillic": "x-MacCyrillic",
    "iso-8859-8-i": "iso-8859-8",
    shift_jis: "windows-31j",
    "euc-kr": "x-windows-949",
    big5: "big5-hkscs",
    gbk: "gb18030",
  }),
);

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" };

/** The script's functions that not every query needs. */
export type Helper = "only" | "without" | "list_files" | "read_csv" | "read_whole";

/** Where a scan's files were when the query was exported. */
export interface Input {
  /** Empty, or ending in a slash. */
  folder: string;
  /** Hadoop's globs, within the folder. */
  patterns: string[];
}

function charsetOf(config: ScanConfig): string {
  const encoding = encodingOf(config);
  return CHARSETS.get(encoding) ?? encoding;
}

/** Empty, or ending in a slash. */
export function commonFolder(paths: string[]): string {
  let folder = (paths.at(0) ?? "").replace(/[^/]*$/, "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

function inputOf({ step, reading }: Scan): Input {
  const sources = reusableSources(step, reading, reading.files);
  const isReusable = sources !== null;
  const paths = sources ?? reading.files.map(({ path }) => path);
  const folder = commonFolder(isReusable ? paths.map(fixedFolder) : paths);
  const special = isReusable ? /[\\{}]/g : /[\\[\]{}*?]/g;
  const spell = (path: string): string => path.replace(special, "\\$&").replace(/(?<!\\)\[!/g, "[^");
  return { folder, patterns: paths.map((path) => spell(path.slice(folder.length))) };
}

/** The script finds files when it runs, and makes a view for each read. */
export class SparkReader implements Reader {
  /** Those with the most files first, since one location given alone stands for the first. */
  readonly inputs: Input[];
  /** Python statements, in which `found` holds the files of each input. */
  readonly views: string[] = [];
  readonly helpers = new Set<Helper>();
  private readonly names: Names;

  constructor(names: Names, scans: Scan[], notes: Set<string>) {
    const named = scans.filter(({ step, reading }) => !reusableSources(step, reading, reading.files));
    for (const note of named.flatMap(listedByName)) notes.add(note);
    this.names = names;
    const inputs = scans.toSorted((a, b) => b.reading.files.length - a.reading.files.length).map(inputOf);
    this.inputs = [...new Map(inputs.map((input) => [JSON.stringify(input), input])).values()];
  }

  configs({ step }: Scan, files: CsvFileReading[]): ScanConfig[] {
    return Object.keys(LINE_ENDS).flatMap((end) =>
      scanConfigsFor(
        files.filter(({ dialect }) => dialect.lineEnd === end),
        step.options,
      ),
    );
  }

  keepsOrder(): boolean {
    return false;
  }

  canSplit(config: ScanConfig): boolean {
    const { columns, oddities, dialect } = config;
    const hasMarkInRow = dialect.hasByteOrderMark && !dialect.hasHeader;
    // Spark passes over blank lines, which in a file of one column are nulls.
    return (
      !isIrregular(config) &&
      !oddities.shortRows &&
      columns.length > 1 &&
      !hasMarkInRow &&
      !(oddities.mixedFeeds && dialect.lineEnd === "crlf")
    );
  }

  cells({ scan, config, needsFile, needsOrder }: Read): Cells {
    const { separator, quote: mark, hasHeader, lineEnd } = config.dialect;
    const [slots, charset] = [slotNames(config, this.names), charsetOf(config)];
    const checksHeader = hasPlainHeader(config, this.names) && !charset.startsWith("utf-16");
    const options = keywords({
      traced: pythonBoolean(needsFile || needsOrder),
      header: pythonBoolean(hasHeader),
      sep: quote(separator.replace("\\", "\\\\")),
      quote: quote(mark ?? ""),
      escape: quote(mark ?? ""),
      lineSep: quote(LINE_ENDS[lineEnd]),
      encoding: quote(charset),
      mode: hasRowLimit(scan) && quote("PERMISSIVE"),
      enforceSchema: pythonBoolean(!checksHeader),
    });
    return {
      from: this.view(scan, "read_csv", [this.select(scan, config.paths), list(slots.map(quote)), ...options]),
      cells: slots.map((name) => this.names.dialect.identifier(name)),
      row: "_row",
      conditions: [],
    };
  }

  texts({ scan, config }: Read): string {
    const view = this.view(scan, "read_whole", [this.select(scan, config.paths)]);
    const text = fn("decode", "CAST(value AS BINARY)", this.names.dialect.text(charsetOf(config)));
    return nested(`SELECT ${FILE}, _rank, ${text} AS _text\nFROM ${view}`);
  }

  list(scan: Scan, paths: string[]): string {
    return `SELECT ${FILE}, _rank\nFROM ${this.view(scan, "list_files", [this.select(scan, paths)])}`;
  }

  private call(helper: Helper, args: Code[]): Code {
    this.helpers.add(helper);
    return apply(helper, args);
  }

  private view({ step }: Scan, helper: Helper, args: Code[]): string {
    const name = `_${subjectOf(step)}_${helper === "list_files" ? "files" : "text"}${this.views.length + 1}`;
    const frame = this.call(helper, ["spark", ...args]);
    this.views.push(statement("", joined(frame, `.createOrReplaceTempView("${name}")`), 1));
    return name;
  }

  /** Files that were not there at the export are read as most of those that were. */
  private select(scan: Scan, paths: string[]): Code {
    const { step, reading } = scan;
    const hidden = paths.find((path) => /(^|\/)[_.][^/]*$|:/.test(path.replace(/^[A-Za-z]:/, "")));
    if (hidden)
      throw refusal(`Hadoop does not read a file named as ${hidden} is, with _ or . first or with a colon; rename it`);
    const input = JSON.stringify(inputOf(scan));
    const found = `found[${this.inputs.findIndex((other) => JSON.stringify(other) === input)}]`;
    const configs = this.configs(
      scan,
      reading.files.filter(({ columns }) => columns.length > 0),
    );
    const usual = configs.toSorted((a, b) => b.paths.length - a.paths.length).at(0)?.paths[0];
    const own = new Set(paths);
    if (!own.has(usual ?? paths[0])) return this.call("only", [found, list(paths.map(quote))]);
    const others = [...reading.files, ...reading.refused].map(({ path }) => path).filter((path) => !own.has(path));
    const left = [...new Set([...others, ...(step.options.excluded ?? [])])];
    return left.length === 0 ? found : this.call("without", [found, list(left.map(quote))]);
  }
}
