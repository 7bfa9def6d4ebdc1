import { CR, LF } from "../../../io/ascii";
import { UnreadableFile } from "../../../io/errors";
import { excerpt } from "../../../io/head";
import type { Head } from "../../../io/head";
import { MAX_COLUMNS } from "../../../io/limits";
import { nameKey, uniqueNames } from "../../schema/names";
import type { Dialect, FileChoices } from "../options";
import { type LineText, RowSplitter } from "../rows";
import { findTableStart, isHeader, mayBeData } from "./header";
import type { ColumnProfile, FileProfile, SniffHints, SniffRequest } from "./profile";
import { isSpacedOut } from "./punctuation";
import { mostCommon, type Sample } from "./sample";
import type { Start } from "./start";
import { mayGroupWithPoints, sampleColumn } from "./types";
import { findUnsplit } from "./unsplit";

const TYPED_ROWS = 200;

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

export function profileTable(
  head: Head,
  { trial: { sample, punctuation }, offset, lines }: Start,
  request: SniffRequest,
  hints: SniffHints,
  known: Pick<Dialect, "encoding" | "hasByteOrderMark" | "longRows">,
  isGzip: boolean,
): Omit<FileProfile, "encodingGuess"> {
  const { choices, newColumns = [] } = request;
  const first = choices.skipLines === undefined && choices.skipRows === undefined ? findTableStart(sample) : 0;
  const top = sample.records.at(first);
  const hasHeader = choices.hasHeader ?? (top === undefined || isHeader(sample, first));
  const width = widthOf(sample, first, hasHeader, choices, hints);
  const dataStart = offset + (top === undefined ? sample.bytes.length : hasHeader ? top.end : top.start);
  const dataLine = 1 + lines + (top === undefined ? 0 : hasHeader ? top.endLine : top.line);
  const lineTextOf = (at: number): LineText => ({
    line: 1 + lines + sample.records[at].line,
    text: excerpt(sample.bytes, sample.records[at].start, 80),
  });
  const firstRows = [first + 1, first + 2].filter((at) => hasHeader && at < sample.records.length).map(lineTextOf);
  const title = first > 0 ? lineTextOf(0) : null;
  const headless = hasHeader || choices.hasHeader === false ? null : lineTextOf(first);
  const isDoubtful = top !== undefined && hasHeader && choices.hasHeader === undefined && mayBeData(sample, first);
  const repeat =
    top && hasHeader && width > 1 ? sample.records.findIndex((row, at) => at > first && sample.isSame(row, top)) : -1;
  const body = sample.records.slice(first + 1);
  const isShort = top && hasHeader && body.length > 0 && body.every((row) => row.extent === top.fields + 1);
  const spacedOut = choices.skipSpaces === undefined && !punctuation.skipSpaces && isSpacedOut(sample);
  const header = Array.from({ length: width }, (_, i) =>
    top && hasHeader && i < top.fields ? sample.text(top, i) : null,
  );
  const names = uniqueNames(header.map((cell, i) => newColumns[i] ?? cell));
  const filledWidth = Math.max(0, ...sample.records.slice(first).map((record) => record.extent));

  // A long row is the scan's to report. Until then it is cut short, or left out if the user chose that.
  const splitter = new RowSplitter(sample.syntax, width, known.longRows === "skip" ? "skip" : "truncate");
  splitter.facts.lines = dataLine;
  const maxRows = Math.min(TYPED_ROWS, request.rowLimit ?? Infinity);
  const { rows } = splitter.split(head.bytes.subarray(dataStart), head.isLast, Infinity, width === 0 ? 0 : maxRows);
  const columnNulls = new Map(request.columnNullValues);
  const columns = names.map((name, i): ColumnProfile => {
    const nullValues = [...(request.nullValues ?? []), ...(columnNulls.get(nameKey(name)) ?? [])];
    const isDroppable = !header[i]?.trim() && newColumns[i] === undefined && (hasHeader || i >= filledWidth);
    return {
      ...sampleColumn(rows, i, nullValues, request.nullValues === undefined, choices.rules),
      header: header[i],
      name,
      isDroppable,
      nullValues,
    };
  });
  const lineEnd = lineEndOf(sample.bytes, top?.end ?? 0);
  const dialect: Dialect = { ...punctuation, ...known, hasHeader, skipLines: lines + (top?.line ?? 0), lineEnd };
  return {
    layout: { dialect, isGzip, width, dataStart },
    dataLine,
    columns,
    mayGroupWithPoints: mayGroupWithPoints(punctuation.separator, columns),
    title,
    headless,
    doubtfulHeader: isDoubtful ? lineTextOf(first) : null,
    repeatedHeader: repeat < 0 ? null : lineTextOf(repeat),
    firstRows,
    shortHeader: isShort ? lineTextOf(first) : null,
    unsplit: width === 1 && choices.separator === undefined ? findUnsplit(sample, first) : null,
    isSpacedOut: spacedOut,
  };
}
