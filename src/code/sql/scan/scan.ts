import type { CsvFileReading } from "../../../formats/reading";
import { Block, type Item, kept, selectList, where } from "../block";
import { literal } from "../dialect";
import { FILE } from "../names";
import { columnsOf, derive, type Draft, type FileList, type Relation, scopeOf, type StepContext } from "../relation";
import type { Scope } from "../scope";
import { keepRange } from "../steps/rows";
import { ascending, fn, isPresent, listed, nested, op, refusal, type Sql } from "../syntax";
import type { Read, Reader, Scan } from "./reader";
import { splitTexts } from "./splitter";
import { convertCell, convertTag } from "./values";

function hasColumns({ columns }: CsvFileReading): boolean {
  return columns.length > 0;
}

/** Whether the scan is one plain read, whose rows the engine keeps in order. */
export function readsInOneGo(scan: Scan, reader: Reader): boolean {
  if (scan.step.mode === "perFile" || scan.step.options.rowLimit !== undefined) return false;
  const configs = reader.configs(scan, scan.reading.files.filter(hasColumns));
  return configs.length === 1 && reader.keepsOrder(configs[0]);
}

function checkFile({ path, packing, dialect, leftOutLines }: CsvFileReading): void {
  if (dialect.quotedLines) throw refusal(`${path} has each line in quotes as a whole; save it without them`);
  if (leftOutLines?.lineCount === null)
    throw refusal(`${path} has rows that are not data, whose lines Floe cannot list; remove them`);
  if (/^https?:\/\//i.test(path)) throw refusal(`${path} is read from the web; save it as a file, and read that`);
  if (packing === "zip") throw refusal(`${path} lies in a zip archive; unpack it, or pack it as .gz`);
  if ((packing === "gzip") !== path.endsWith(".gz"))
    throw refusal(
      `${path} ${packing === "gzip" ? "is gzipped, and its name does not end" : "is not gzipped, and its name ends"} in .gz; rename it`,
    );
}

/** One SELECT of the table's columns, then `extras`. */
function writeRead(read: Read, reader: Reader, { plan, names }: StepContext, extras: (row: Sql) => Item[]): string {
  const { config, scan } = read;
  const { options } = scan.step;
  const { dialect } = names;
  const isNative = reader.canSplit(config);
  const { from, cells, row, conditions } = isNative
    ? reader.cells(read)
    : splitTexts(reader.texts(read), config, dialect);
  const block = new Block({ from, columns: [] }, names);
  const scope: Scope = { dialect, block, partition: [], isGrouped: false, order: [] };
  const places = new Map(config.columns.map(({ name }, index) => [name, index]));
  const items = plan.schema.map(({ name, type }): Item => {
    const place = places.get(name);
    const split = place === undefined ? config.columns.findIndex(({ amounts }) => amounts?.splitInto === name) : -1;
    if (split >= 0) return [names.column(name), convertTag(cells[split], config.columns[split], options, scope)];
    const absent = name === options.fileColumn ? FILE : literal(null, type, dialect);
    return [
      names.column(name),
      place === undefined ? absent : convertCell(cells[place], config.columns[place], options, scope),
    ];
  });
  const isFilled = isPresent(fn("coalesce", ...cells));
  const tests = [...conditions, ...(isNative && config.oddities.blankRows ? [isFilled] : [])];
  return block.spelledOut([...items, ...extras(row)], tests.length > 0 ? where(op("AND", ...tests)) : "").text;
}

/** `define` names a statement that lists the files, if a later step asks for one. */
export function writeScan(
  scan: Scan,
  paths: string[],
  reader: Reader,
  context: StepContext,
  define: (statement: string) => string,
): Draft {
  const { plan, names } = context;
  const { mode, options } = scan.step;
  const wanted = new Set(paths);
  const own = scan.reading.files.filter(({ path }) => wanted.has(path));
  own.forEach(checkFile);
  let list: string | undefined;
  const files: FileList | null = mode === "perFile" ? () => (list ??= define(reader.list(scan, paths))) : null;
  const order = context.isOrdered || options.rowLimit !== undefined ? [ascending(names.helper("row"))] : [];
  const extras = (row: Sql): Item[] => [...(files ? [kept(FILE)] : []), ...order.map(({ sql }): Item => [sql, row])];
  const all = [...columnsOf(plan.schema, names), ...extras("")].map(([alias]) => alias);
  const columns = all.length > 0 ? all : ["_none"];

  const configs = reader.configs(scan, own.filter(hasColumns));
  // Rows are placed by their file's name, unless one plain read gives them all in order.
  const repeated = paths.length > wanted.size ? paths.find((path, at) => paths.indexOf(path) < at) : undefined;
  if (repeated !== undefined && !readsInOneGo(scan, reader))
    throw refusal(`${repeated} is matched more than once; name it once, or read it again in a scan of its own`);
  const needsFile = files !== null || plan.schema.some(({ name }) => name === options.fileColumn);
  const needsOrder = order.length > 0;
  const selects = configs.map((config) =>
    writeRead({ scan, config, needsFile, needsOrder, isAlone: configs.length === 1 }, reader, context, extras),
  );
  const gaps = plan.schema.map(({ name, type }): Item => [names.column(name), literal(null, type, names.dialect)]);
  const stand = extras("0").map(([alias, value]): Item => [alias, alias === FILE ? "''" : value]);
  const nothing = `${listed("SELECT", selectList([...gaps, ...stand]))}\nWHERE FALSE`;
  const text = selects.length > 0 ? selects.join("\nUNION ALL\n") : nothing;
  if (options.rowLimit === undefined) return { text, columns, order, files };

  const whole: Relation = { from: nested(text), columns, order, files, schema: plan.schema };
  const scope = scopeOf(whole, names);
  return derive(whole, scope, context, columnsOf(plan.schema, names), ...keepRange(order, 0, options.rowLimit, scope));
}
