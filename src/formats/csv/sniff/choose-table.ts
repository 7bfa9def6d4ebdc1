import { type Head, offsetOfLine, readHead } from "../../../io/head";
import type { Pieces } from "../../../io/source";
import { ByteWindow } from "../../../io/window";
import type { FileChoices } from "../options";
import type { Syntax } from "../records";
import { findTableStart } from "./header";
import type { FileProfile, FoundTables, PassedOver, SniffRequest } from "./profile";
import { SEPARATORS } from "./punctuation";
import { findStart, HEAD_LINES, type Start } from "./start";
import { profileTable, type Setting, type TableProfile } from "./table";
import { type Block, largestOf, TableFinder, tablesAmong } from "./tables";

/** Tables past this many are counted, but not listed. */
const LISTED_TABLES = 50;

export interface TableChoice {
  found: FoundTables;
  separator: string;
  /** Where the chosen table starts, and where the block after it does. */
  start: Block["start"];
  end: Block["top"] | null;
  lineCount: number;
  /** The blocks, each with why its lines are left out. Of the chosen one, only the titles are. */
  blocks: { block: Block; role: "chosen" | "table" | "details" }[];
}

/** Whether the first records have a gap or differ in width, as they do where a file holds more than one table. */
function isUneven({ trial: { sample } }: Start): boolean {
  const { records } = sample;
  const isAfterGap = (at: number): boolean => records[at].line > records[at - 1].endLine;
  return records.some(
    ({ fields, extent }, at) =>
      at > 0 && (fields !== records[0].fields || isAfterGap(at) || (extent === 1) !== (records[0].extent === 1)),
  );
}

/**
 * Looks for the tables of a file, and picks one. `readAll` gives the text from an offset, and is null unless a scan has
 * asked for the search. Null if the usual reading stands.
 */
export async function chooseTable(
  head: Head,
  start: Start,
  choices: FileChoices,
  readAll: ((offset: number) => Pieces) | null,
): Promise<TableChoice | null> {
  const { sample } = start.trial;
  const isOneColumn = sample.records.every(({ fields }) => fields === 1);
  const search = async (syntax: Syntax): Promise<TableFinder> => {
    const finder = new TableFinder(syntax, { offset: start.offset, line: start.lines + 1 });
    if (head.isLast || !readAll) finder.read(head.bytes.subarray(start.offset), true);
    else {
      const window = new ByteWindow(readAll(start.offset));
      await finder.readThrough(window).finally(() => window.close());
    }
    return finder;
  };
  if (choices.table === 0 || choices.hasHeader === false) return null;
  if (!readAll && !(head.isLast && (isOneColumn || isUneven(start)))) return null;
  // Lines of one cell above or below a table can outvote its separator.
  const isOpen = isOneColumn && choices.separator === undefined;
  const present = SEPARATORS.filter((separator) => readAll ?? head.bytes.includes(separator.charCodeAt(0)));
  for (const separator of isOpen ? present : [start.trial.punctuation.separator]) {
    const finder = await search({ ...sample.syntax, separator: separator.charCodeAt(0) });
    const tables = tablesAmong(finder.blocks).filter(
      ({ names, amountRows, width, rows }) =>
        !isOpen ||
        (names !== null && rows > 1 && (amountRows > 1 || width > 2) && names.every((name) => name.length < 40)),
    );
    const chosen = pick(tables, start, choices, isOpen);
    if (!chosen) continue;
    const summaries = tables.slice(0, LISTED_TABLES).map(({ start: { line }, text, rows }) => ({ line, text, rows }));
    return {
      found: {
        count: tables.length,
        listed: summaries,
        chosen: tables.indexOf(chosen),
        line: chosen.start.line,
        isApplied: choices.table !== undefined || (choices.rules ?? 1) >= 2,
      },
      separator,
      start: chosen.start,
      end: finder.blocks.at(finder.blocks.indexOf(chosen) + 1)?.top ?? null,
      lineCount: finder.next.line - 1,
      blocks: finder.blocks.map((block) => ({
        block,
        role: block === chosen ? "chosen" : tables.includes(block) ? "table" : "details",
      })),
    };
  }
  return null;
}

function pick(
  tables: Block[],
  { trial: { sample }, offset }: Start,
  choices: FileChoices,
  isOpen: boolean,
): Block | null {
  const [first] = tables;
  if (tables.length === 0 || sample.records.length === 0) return null;
  const chosen = choices.table === undefined ? undefined : tables.at(choices.table - 1);
  if (choices.skipLines !== undefined || choices.skipRows !== undefined) {
    // The user has said where the table starts, so only its end is open.
    return tables.length > 1 && first.start.offset === offset + sample.records[0].start ? (chosen ?? first) : null;
  }
  if (tables.length > 1) return chosen ?? largestOf(tables);
  const usualStart = offset + sample.records[findTableStart(sample)].start;
  return first.names !== null && (isOpen || first.start.offset > usualStart) ? first : null;
}

/** Sniffs the chosen table as if it were the whole file. */
export async function profileChosenTable(
  { start, end, separator, lineCount, blocks }: TableChoice,
  { trial: { punctuation } }: Start,
  request: SniffRequest,
  setting: Setting,
  textFrom: (offset: number) => Pieces,
): Promise<TableProfile & Pick<FileProfile, "cutOff">> {
  const length = (end?.offset ?? Infinity) - start.offset;
  const isEnough = (bytes: Uint8Array): boolean => offsetOfLine(bytes, 0, HEAD_LINES) < bytes.length;
  const { bytes, isLast } = await readHead(textFrom(start.offset), isEnough);
  const head = { bytes: bytes.subarray(0, length), isLast: isLast || bytes.length >= length };
  const { quote, escape, commentPrefix } = punctuation;
  const choices = { ...request.choices, separator, quote, escape, commentPrefix, skipLines: 0, skipRows: undefined };
  const found = { ...findStart(head, choices), lines: start.line - 1 };
  const profile = profileTable(
    head,
    found,
    { ...request, choices },
    { ...setting, origin: start.offset, dataEnd: end?.offset ?? null },
  );
  const passedOver = blocks.map(({ block: { lines, lineCount: count, titleCount }, role }): PassedOver => {
    if (role === "chosen") return { reason: "title", count: titleCount, rows: lines.slice(0, titleCount) };
    return { reason: role === "table" ? "table" : "title", count, rows: lines };
  });
  return {
    ...profile,
    title: passedOver.find(({ reason, count }) => reason === "title" && count > 0)?.rows[0] ?? null,
    passedOver: [...passedOver, ...profile.passedOver],
    cutOff: end && { line: end.line, lineCount },
  };
}
