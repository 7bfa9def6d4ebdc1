import { CR, LF } from "../../../io/ascii";
import { UnreadableFile } from "../../../io/errors";
import { excerpt } from "../../../io/head";
import type { Head } from "../../../io/head";
import { MAX_COLUMNS } from "../../../io/limits";
import { nameKey, uniqueNames } from "../../schema/names";
import type { Dialect, FileChoices } from "../options";
import { syntaxOf } from "../records";
import { type LineText, type Rows, RowSplitter } from "../rows";
import type { Layout } from "../scan";
import type { ScreenPlan, Suspect, SuspectKind } from "../screen/suspects";
import { surveyColumns } from "./columns";
import { hasSpacesAfterSeparators, quotesEveryField } from "./habits";
import { findTableStart, isHeader, mayBeData } from "./header";
import { findLabelRows, joinLabels } from "./label-rows";
import { defaultKinds, narrowSearch, planFromHead, THOROUGH_BYTES } from "./look-ahead";
import type { ColumnProfile, FileProfile, SniffHints, SniffRequest } from "./profile";
import { mostCommon, type Sample, type SampleRecord } from "./sample";
import type { Start } from "./start";
import { mayGroupWithPoints, sampleColumn } from "./types";
import { findUnsplit } from "./unsplit";

const TYPED_ROWS = 200;
const FULLY_SEARCHED_BYTES = 4 * 1024 * 1024;

function lineEndOf(bytes: Uint8Array, end: number): Dialect["lineEnd"] {
  return bytes[end - 1] === CR ? "cr" : bytes[end - 1] === LF && bytes[end - 2] === CR ? "crlf" : "lf";
}

function widthOf(
  sample: Sample,
  first: number,
  hasHeader: boolean,
  { longRows }: FileChoices,
  hints: SniffHints,
): number {
  const records = sample.records.slice(first);
  const usual = hasHeader ? 0 : mostCommon(records.map((record) => record.fields)).value;
  const widest = longRows === "keep" ? Math.max(hints.width ?? 0, ...records.map((record) => record.extent)) : 0;
  const width = Math.max(records[0]?.fields ?? 0, usual, widest);
  if (width <= MAX_COLUMNS) return width;
  throw new UnreadableFile(
    `has ${width.toLocaleString("en")} columns. Floe reads up to ${MAX_COLUMNS.toLocaleString("en")}.`,
  );
}

/** The rows that the types are first taken from. They are good only until the next text is split. */
function splitFirstRows(
  { dialect, width, screen, dataStart }: Layout,
  { bytes, isLast }: Head,
  line: number,
  rowLimit = Infinity,
): { rows: Rows; suspects: Suspect[] } {
  // A long row is the scan's to report. Until then it is cut short, or left out if the user chose that.
  const splitter = new RowSplitter(syntaxOf(dialect), width, dialect.longRows === "skip" ? "skip" : "truncate", screen);
  splitter.facts.lines = line;
  const { rows } = splitter.split(bytes, isLast, Infinity, width === 0 ? 0 : Math.min(TYPED_ROWS, rowLimit), dataStart);
  return { rows, suspects: splitter.facts.screen.suspects };
}

/** What has been settled before the table itself is looked at. */
export interface Setting extends Pick<Dialect, "encoding" | "hasByteOrderMark" | "longRows" | "quotedLines"> {
  isGzip: boolean;
  isSmall: boolean;
  /** The length of the text, where that is known without reading it. */
  textBytes: number | null;
  /** The offsets in the file of the head's first byte, and of the table's end if another follows. */
  origin: number;
  dataEnd: number | null;
}

export type TableProfile = Omit<FileProfile, "encodingGuess" | "tables" | "cutOff" | "hasQuotedLines">;

export function profileTable(
  head: Head,
  { trial: { sample, punctuation }, offset, lines }: Start,
  request: SniffRequest,
  { isGzip, isSmall, textBytes, origin, dataEnd, ...known }: Setting,
): TableProfile {
  const { choices, hints = {}, newColumns = [] } = request;
  const isNewRules = (choices.rules ?? 1) >= 2;
  const first = choices.skipLines === undefined && choices.skipRows === undefined ? findTableStart(sample) : 0;
  const top = sample.records.at(first);
  const hasHeader = choices.hasHeader ?? (top === undefined || isHeader(sample, first));
  const width = widthOf(sample, first, hasHeader, choices, hints);
  const lineTextOf = (at: number): LineText => ({
    line: 1 + lines + sample.records[at].line,
    text: excerpt(sample.bytes, sample.records[at].start, 80),
  });
  const title = first > 0 ? lineTextOf(0) : null;
  const headless = hasHeader || choices.hasHeader === false ? null : lineTextOf(first);
  const isDoubtful = top !== undefined && hasHeader && choices.hasHeader === undefined && mayBeData(sample, first);
  const body = sample.records.slice(first + 1);
  const isShort = top && hasHeader && body.length > 0 && body.every((row) => row.extent === top.fields + 1);
  const cellsOf = (record?: SampleRecord): (string | null)[] =>
    Array.from({ length: width }, (_, i) => (record && i < record.fields ? sample.text(record, i) : null));
  const written = cellsOf(hasHeader ? top : undefined);
  const { plan, summable, startsWithGroup } = surveyColumns(
    sample,
    hasHeader ? body.filter((row) => !top || !sample.isSame(row, top)) : sample.records.slice(first),
    width,
    hasHeader ? written.map((cell) => cell ?? "") : null,
  );
  const labels = plan && hasHeader ? findLabelRows(sample, first, plan) : null;
  const labelFate = choices.labelRows ?? (isNewRules && labels?.isMisfit ? "skip" : "keep");
  const passedLabels = labels && labelFate !== "keep" ? labels.records : [];
  const header = labelFate === "join" ? joinLabels(sample, written, passedLabels) : written;
  const above = passedLabels.at(-1) ?? top;
  const bodyStart = offset + (above === undefined ? sample.bytes.length : hasHeader ? above.end : above.start);
  const dataLine = 1 + lines + (above === undefined ? 0 : hasHeader ? above.endLine : above.line);
  const labelLines = (labels?.records ?? []).map((_, at) => lineTextOf(first + 1 + at));
  const isAllQuoted = quotesEveryField(sample, first);
  const namesFrom = (cells: (string | null)[]): string[] => uniqueNames(cells.map((cell, i) => newColumns[i] ?? cell));
  const names = namesFrom(header);
  const filledWidth = Math.max(0, ...sample.records.slice(first).map((record) => record.extent));

  const dialect: Dialect = {
    ...punctuation,
    ...known,
    hasHeader,
    skipLines: lines + (top?.line ?? 0),
    lineEnd: lineEndOf(sample.bytes, top?.end ?? 0),
    quotedEmpty: choices.quotedEmpty ?? (isNewRules && isAllQuoted ? "null" : "text"),
  };
  const cutsExtraLabels = isNewRules && known.longRows === "error";
  const end = dataEnd ?? textBytes ?? (head.isLast ? origin + head.bytes.length : null);
  const edges: ScreenPlan["edges"] = [origin + bodyStart + THOROUGH_BYTES, end === null ? null : end - THOROUGH_BYTES];
  const screen = plan && { ...plan, edges, cutsExtraLabels, leftOutKinds: defaultKinds(choices), ...hints.screen };
  const layout: Layout = { dialect, isGzip, width, dataStart: origin + bodyStart, dataEnd, screen };
  const text = { bytes: head.bytes.subarray(bodyStart), isLast: head.isLast };
  let sampled = splitFirstRows(layout, text, dataLine, request.rowLimit);
  let ordinaryKinds: SuspectKind[] = [];
  if (screen && sampled.suspects.length > 0) {
    const outlook = planFromHead(layout, screen, summable, text, choices, isSmall);
    ordinaryKinds = outlook.ordinaryKinds;
    layout.screen = { ...outlook.plan, ...hints.screen };
    sampled = splitFirstRows(layout, text, dataLine, request.rowLimit);
  }
  const { rows, suspects } = sampled;
  if (layout.screen && textBytes !== null && textBytes > FULLY_SEARCHED_BYTES)
    layout.screen = { ...narrowSearch(layout.screen, suspects, dataEnd ?? textBytes), ...hints.screen };
  const columnNulls = new Map(request.columnNullValues);
  const columns = names.map((name, i): ColumnProfile => {
    const nullValues = [...(request.nullValues ?? []), ...(columnNulls.get(nameKey(name)) ?? [])];
    const isDroppable = !header[i]?.trim() && newColumns[i] === undefined && (hasHeader || i >= filledWidth);
    const sampledColumn = sampleColumn(rows, i, nullValues, request.nullValues === undefined, choices.rules);
    return Object.assign(sampledColumn, { header: written[i], name, isDroppable, nullValues });
  });
  const titles = isNewRules ? sample.records.slice(0, first).map((_, at) => lineTextOf(at)) : [];
  const isEmptyText = (record: SampleRecord): boolean =>
    record.filled < record.fields &&
    columns.some(
      (column, i) => !column.isMostlyTyped && column.evidence.length > 0 && sample.raw(record, i).length === 2,
    );
  return {
    layout,
    dataLine,
    columns,
    otherNames: {
      ...((labels || headless) && { headed: namesFrom(cellsOf(top)) }),
      ...(labels && { joined: namesFrom(joinLabels(sample, written, labels.records)) }),
      ...(isDoubtful && { numbered: namesFrom(cellsOf()) }),
    },
    mayGroupWithPoints: mayGroupWithPoints(punctuation.separator, columns),
    title,
    hasBrokenFirstRow: top !== undefined && top.endLine > top.line + 1,
    headless,
    doubtfulHeader: isDoubtful ? lineTextOf(first) : null,
    labelRows: labels && { rows: labelLines, isMisfit: labels.isMisfit },
    passedOver: [
      { reason: "title", count: titles.length, rows: titles },
      ...(labelFate === "skip" ? [{ reason: "labels" as const, count: labelLines.length, rows: labelLines }] : []),
    ],
    screening: { summable, startsWithGroup, ordinaryKinds, isSmall },
    hasQuotedEmpty: isAllQuoted && body.some(isEmptyText),
    shortHeader: isShort ? lineTextOf(first) : null,
    unsplit: width === 1 && choices.separator === undefined ? findUnsplit(sample, first) : null,
    isSpacedOut: choices.skipSpaces === undefined && !punctuation.skipSpaces && hasSpacesAfterSeparators(sample),
  };
}
