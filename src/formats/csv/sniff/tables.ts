import { excerpt } from "../../../io/head";
import { MAX_RECORD_BYTES } from "../../../io/limits";
import type { ByteWindow } from "../../../io/window";
import type { Syntax } from "../records";
import type { LineText } from "../rows";
import { headerKey } from "../screen/classify";
import { isAmount, PLACEHOLDER } from "../screen/figures";
import { hasFigure, holdsFigure } from "./columns";
import { Sample, type SampleRecord } from "./sample";

const WINDOW_BYTES = 256 * 1024;
const LISTED_LINES = 200;
const MAX_LABEL_ROWS = 3;

export interface Place {
  offset: number;
  line: number;
}

/** A run of rows under one header, or the lines before the first header. */
export interface Block {
  /** Where its titles start, and where its first record does. */
  top: Place;
  start: Place;
  text: string;
  names: string[] | null;
  width: number;
  fields: number;
  rows: number;
  /** Of its first rows, those whose second cell is an amount. */
  amountRows: number;
  /** The first of its lines that are not blank, titles included, and how many there are. */
  lines: LineText[];
  lineCount: number;
  titleCount: number;
}

/** A record that is a header if rows follow it. */
interface Candidate extends Omit<Block, "amountRows"> {
  names: string[];
  followsBlank: boolean;
}

/** The names in a record, or null if it holds a value or too few names to be a header. */
function namesIn(sample: Sample, record: SampleRecord): string[] | null {
  if (record.extent < 2 || record.filled < record.extent * 0.6 - 0.5) return null;
  const names = Array.from({ length: record.extent }, (_, field) => headerKey(sample.text(record, field)));
  const figures = names.filter((_, field) => holdsFigure(sample, record, field));
  const areYears =
    figures.length > 1 &&
    figures.every((name, at) => /^(19|20)\d\d$/.test(name) && Math.abs(Number(name) - Number(figures[0])) === at);
  return figures.length === 0 || areYears ? names : null;
}

/** Cuts a file into blocks, record by record. */
export class TableFinder {
  readonly blocks: Block[] = [];
  /** Where the next text starts. */
  readonly next: Place;
  private readonly syntax: Syntax;
  private candidate: Candidate | null = null;
  /** Lines of one cell since the last row. They are titles if a header follows. */
  private titles: { top: Place; lines: LineText[]; count: number } | null = null;
  private followsBlank = false;

  constructor(syntax: Syntax, start: Place) {
    this.syntax = syntax;
    this.next = { ...start };
  }

  /** Reads the whole records in `bytes`, and gives their length. */
  read(bytes: Uint8Array, isLast: boolean): number {
    const sample = new Sample(bytes, isLast, this.syntax, Infinity);
    for (const record of sample.all) {
      if (record.filled > 0) this.see(sample, record);
      this.followsBlank = record.filled === 0;
    }
    const { end = 0, endLine = 0 } = sample.all.at(-1) ?? {};
    this.next.offset += end;
    this.next.line += endLine;
    if (isLast) this.giveUpCandidate();
    if (isLast) this.giveUpTitles();
    return end;
  }

  async readThrough(window: ByteWindow): Promise<void> {
    for (let size = WINDOW_BYTES; size <= 2 * MAX_RECORD_BYTES;) {
      const taken = this.read(await window.view(size), window.isLast);
      if (window.isLast) return;
      window.pass(taken);
      size = taken === 0 ? size * 2 : WINDOW_BYTES;
    }
  }

  private see(sample: Sample, record: SampleRecord): void {
    const place = { offset: this.next.offset + record.start, line: this.next.line + record.line };
    const listIn = (lines: LineText[]): void => {
      if (lines.length < LISTED_LINES) lines.push({ line: place.line, text: excerpt(sample.bytes, record.start) });
    };
    if (this.candidate && this.continues(this.candidate, sample, record)) {
      listIn(this.candidate.lines);
      this.candidate.lineCount++;
      return;
    }
    if (record.extent === 1) {
      this.titles ??= { top: place, lines: [], count: 0 };
      this.titles.count++;
      return listIn(this.titles.lines);
    }
    const current = this.blocks.at(-1);
    const { titles, followsBlank } = this;
    const isWider = current !== undefined && record.extent > (current.width <= 2 ? 2 : current.fields + 1);
    const isBreak = !current || followsBlank || titles !== null || isWider;
    const names = isBreak ? namesIn(sample, record) : null;
    const isNew = names !== null && names.join("\n") !== current?.names?.join("\n");
    if (current && !isNew) {
      this.giveUpTitles();
      const cell = current.rows++ < LISTED_LINES ? sample.value(record, 1) : null;
      if (cell && isAmount(cell, 0, cell.length)) current.amountRows++;
      current.lineCount++;
      return listIn(current.lines);
    }
    const block = {
      top: titles?.top ?? place,
      start: place,
      text: excerpt(sample.bytes, record.start, 80),
      width: record.extent,
      fields: record.fields,
      lines: titles?.lines ?? [],
      titleCount: titles?.count ?? 0,
      lineCount: (titles?.count ?? 0) + 1,
    };
    listIn(block.lines);
    this.titles = null;
    if (names) this.candidate = { ...block, names, rows: 0, followsBlank };
    else this.blocks.push({ ...block, names: null, rows: 1, amountRows: 0 });
  }

  /** Settles the candidate by the record below it. True if that is a row of labels or dashes, which settles nothing. */
  private continues(candidate: Candidate, sample: Sample, record: SampleRecord): boolean {
    const { names, width, fields } = candidate;
    const fits = !this.followsBlank && record.extent > 1 && record.extent <= width && record.fields >= width;
    const isNamedFigure = (name: string, field: number): boolean =>
      !PLACEHOLDER.test(name) && holdsFigure(sample, record, field);
    const current = this.blocks.at(-1);
    const isOtherShape =
      record.extent === width &&
      record.fields === fields &&
      (!current || (candidate.followsBlank && fields !== current.fields && width !== current.width));
    if (fits && (names.some(isNamedFigure) || isOtherShape)) {
      this.blocks.push({ ...candidate, amountRows: 0 });
      this.candidate = null;
    } else if (fits && candidate.rows < MAX_LABEL_ROWS && !hasFigure(sample, record)) {
      candidate.rows++;
      return true;
    } else {
      this.giveUpCandidate();
    }
    return false;
  }

  private giveUpCandidate(): void {
    const { candidate } = this;
    if (!candidate) return;
    this.candidate = null;
    if (this.blocks.length === 0) this.blocks.push({ ...candidate, rows: candidate.rows + 1, amountRows: 0 });
    else this.addToCurrent(candidate.lines, candidate.lineCount, candidate.rows + 1);
  }

  private giveUpTitles(): void {
    if (this.titles) this.addToCurrent(this.titles.lines, this.titles.count, 0);
    this.titles = null;
  }

  private addToCurrent(lines: LineText[], count: number, rows: number): void {
    const current = this.blocks.at(-1);
    if (!current) return;
    current.lines.push(...lines.slice(0, LISTED_LINES - current.lines.length));
    current.lineCount += count;
    current.rows += rows;
  }
}

/** The blocks that are tables. The others hold details such as `Account;123` above a wider table. */
export function tablesAmong(blocks: Block[]): Block[] {
  const widestFrom = blocks.map(({ width }) => width);
  for (let at = blocks.length - 2; at >= 0; at--) widestFrom[at] = Math.max(widestFrom[at], widestFrom[at + 1]);
  return blocks.filter(({ names, width, rows, amountRows }, at) => {
    if (at === blocks.length - 1) return true;
    if (width === widestFrom[at] || rows >= LISTED_LINES * 5) return names !== null || rows > 10;
    return names !== null && (width > 2 ? rows > 1 : rows > 1 && amountRows >= Math.min(rows, LISTED_LINES) * 0.85);
  });
}

export function largestOf(tables: Block[]): Block {
  const cellsOf = ({ rows, names, width }: Block): number =>
    rows * (names?.filter((name) => name !== "").length ?? width);
  return tables.reduce((most, table) => (cellsOf(table) > cellsOf(most) ? table : most));
}
