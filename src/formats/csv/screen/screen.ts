import { COLON, CR, isDigit, LF } from "../../../io/ascii";
import { excerpt } from "../../../io/head";
import { kernel } from "../kernel/kernel";
import type { RecordReader, Syntax } from "../records";
import type { Rows } from "../rows";
import { type Look, RowClassifier, SUBTOTAL } from "./classify";
import { amountOf, isAmount, isDuration, precisionOf, secondsOf } from "./figures";
import { MAX_SUSPECTS, type ScreenFacts, type ScreenPlan, type SummedColumn } from "./suspects";
import { firstWordHash, mayBeLabel, textStart } from "./word-filter";

/** A suspect of another width than the table's, met while the chunk was split. */
interface Irregular {
  look: Look;
  text: string;
  /** Where its last field lies. */
  lastField: [start: number, end: number];
  /** The options for long rows leave it out, whatever it is. */
  isSkipped: boolean;
}

/** What makes a row stand out, in the form that the kernel takes too. */
export interface Watch extends Pick<ScreenPlan, "labelColumns" | "keyColumn" | "probeColumn" | "probeStarts"> {
  /** The hash of the header's first word. Only a table without a probe column needs it to find its header again. */
  headerHash: number;
}

function watchOf({ labelColumns, keyColumn, probeColumn, probeStarts, header }: ScreenPlan): Watch {
  const name = probeColumn < 0 ? header?.[labelColumns[0]] : null;
  const word = name ? new TextEncoder().encode(name) : null;
  const headerHash = word && !isDigit(word[0]) ? firstWordHash(word, 0, word.length) : 0;
  return { labelColumns, keyColumn, probeColumn, probeStarts, headerHash };
}

function findStandingOutPlainly({ bytes, ends, bases, count, syntax: { quote } }: Rows, watch: Watch): number[] {
  const { labelColumns, keyColumn, probeColumn, probeStarts, headerHash } = watch;
  const isUsualStart = (byte: number): boolean => isDigit(byte) || probeStarts.includes(byte);
  const found: number[] = [];
  for (let row = 0; row < count; row++) {
    const endOf = (column: number): number => ends[bases[row] + column + 1];
    const startOf = (column: number): number => textStart(bytes, endOf(column - 1) + 1, endOf(column), quote);
    const isEmpty = (column: number): boolean => startOf(column) >= endOf(column) || bytes[startOf(column)] === quote;
    const hasLabel = (column: number): boolean =>
      mayBeLabel(bytes, startOf(column), endOf(column), quote) ||
      firstWordHash(bytes, startOf(column), endOf(column)) === headerHash;
    const failsProbe = probeColumn >= 0 && (isEmpty(probeColumn) || !isUsualStart(bytes[startOf(probeColumn)]));
    if (failsProbe || (keyColumn >= 0 && isEmpty(keyColumn)) || labelColumns.some(hasLabel)) found.push(row);
  }
  return found;
}

function valueOf(bytes: Uint8Array, start: number, end: number, mark: number): number {
  return mark === COLON ? secondsOf(bytes, start, end) : amountOf(bytes, start, end, mark);
}

function holdsValue(bytes: Uint8Array, start: number, end: number, mark: number): boolean {
  return mark === COLON ? isDuration(bytes, start, end) : isAmount(bytes, start, end);
}

function sumPlainly({ bytes, ends, bases }: Rows, { index, mark }: SummedColumn, from: number, to: number): number {
  let sum = 0;
  for (let row = from; row < to; row++) {
    sum += valueOf(bytes, ends[bases[row] + index] + 1, ends[bases[row] + index + 1], mark);
  }
  return sum;
}

/** Takes rows that may not be data out of each chunk, as the plan says, and notes what it takes to judge them later. */
export class RowScreen {
  private readonly plan: ScreenPlan;
  private readonly facts: ScreenFacts;
  private readonly width: number;
  private readonly classifier: RowClassifier;
  private readonly watch: Watch;
  private readonly exceptions: Set<number>;
  private readonly subtotals: Set<number>;
  /** Of the chunk in hand: suspects by row, and the lines that follow a blank one. */
  private readonly irregular = new Map<number, Irregular>();
  private readonly afterBlanks = new Set<number>();
  private chunkOffset = 0;

  constructor(plan: ScreenPlan, syntax: Syntax, width: number, facts: ScreenFacts) {
    this.plan = plan;
    this.facts = facts;
    this.width = width;
    this.classifier = new RowClassifier(plan, syntax, width);
    this.watch = watchOf(plan);
    this.exceptions = new Set(plan.exceptions);
    this.subtotals = new Set(plan.subtotals);
    facts.sums = plan.summed.map(() => 0);
  }

  startChunk(offset: number): void {
    this.chunkOffset = offset;
    this.irregular.clear();
    this.afterBlanks.clear();
    this.afterBlanks.add(this.facts.blankEnd);
  }

  passBlank(nextLine: number): void {
    this.afterBlanks.add((this.facts.blankEnd = nextLine));
  }

  /**
   * Looks at the record at the reader's `base`, which has another width than the table. Unless it is to be left out,
   * `fit` makes it a row or refuses to. True if it is to stay in the chunk until `sift`.
   */
  admit({ bytes, ends, base, row }: RecordReader, fields: number, fit: () => boolean): boolean {
    const start = ends[base] + 1;
    const look = this.classifier.classify(bytes, ends, base, fields);
    if (!look) return fit();
    const text = excerpt(bytes, start);
    const lastField: Irregular["lastField"] = [ends[base + fields - 1] + 1, ends[base + fields]];
    const needsNoFit = (look.hasExtraLabel && this.plan.cutsExtraLabels) || this.leavesOut(look, start);
    if (needsNoFit) ends.fill(ends[base + fields], base + fields + 1, base + this.width + 1);
    this.irregular.set(row, { look, text, lastField, isSkipped: !needsNoFit && !fit() });
    return true;
  }

  /** Removes the rows that are left out, and gives how many remain. `endLine` is the line after the chunk. */
  sift(rows: Rows, endLine: number): number {
    const { bytes, ends, bases, lines, count, syntax } = rows;
    if (count === 0) return 0;
    if (endLine - lines[0] > count) this.findJoinedRows(rows, endLine);
    const standingOut = kernel?.findStandingOut(count, syntax, this.watch) ?? findStandingOutPlainly(rows, this.watch);
    const others = [...this.irregular.keys()].filter((row) => row < count);
    const thoroughFrom = (this.plan.thoroughFrom ?? Infinity) - this.chunkOffset;
    for (let row = count - 1; row >= 0 && ends[bases[row]] >= thoroughFrom; row--) others.push(row);
    const subtotals = this.subtotalRows(rows);
    for (const row of subtotals) others.push(row);
    const atEdge = this.rowsAtEdges(rows);
    const marked = others.length + atEdge.size === 0 ? null : new Set([...standingOut, ...others]);
    const candidates = marked ? Int32Array.from(new Set([...marked, ...atEdge])).sort() : standingOut;
    const removed: number[] = [];
    let tallied = 0;
    for (const row of candidates) {
      const known = this.irregular.get(row);
      const look =
        (subtotals.has(row) ? SUBTOTAL : known?.look) ??
        (marked && atEdge.has(row)
          ? this.classifier.classifyAtEdge(bytes, ends, bases[row], marked.has(row))
          : this.classifier.classify(bytes, ends, bases[row], this.width));
      if (!look) continue;
      // A row with a gap is a summary only at either end, and clean files have many further in.
      const followsData = this.facts.plainRows > 0 || row > tallied;
      const isNearEnd = this.chunkOffset + ends[bases[row] + this.width] >= (this.plan.edges[1] ?? Infinity);
      if (look.kind === "maybeSummary" && look.statistic === null && followsData && !isNearEnd) continue;
      this.tally(rows, tallied, row);
      tallied = row + 1;
      const start = ends[bases[row]] + 1;
      const isLeftOut = this.leavesOut(look, start);
      this.record(rows, row, look, known, isLeftOut);
      if (isLeftOut || known?.isSkipped) removed.push(row);
    }
    this.tally(rows, tallied, count);
    removed.forEach((row, earlier) => {
      for (const list of [bases, lines]) list.copyWithin(row - earlier, row + 1, removed[earlier + 1] ?? count);
    });
    return count - removed.length;
  }

  private subtotalRows({ ends, bases, count }: Rows): Set<number> {
    const found = new Set<number>();
    for (let row = 0; row < count && this.subtotals.size > 0; row++)
      if (this.subtotals.has(this.chunkOffset + ends[bases[row]] + 1)) found.add(row);
    return found;
  }

  private rowsAtEdges({ ends, bases, count }: Rows): Set<number> {
    const [top, bottom] = this.plan.edges.map((offset) => (offset ?? Infinity) - this.chunkOffset);
    const found = new Set<number>();
    for (let row = 0; row < count && ends[bases[row]] < top; row++) found.add(row);
    for (let row = count - 1; row >= 0 && ends[bases[row] + this.width] >= bottom; row--) found.add(row);
    return found;
  }

  private leavesOut({ kind }: Look, start: number): boolean {
    return this.plan.leftOutKinds.includes(kind) !== this.exceptions.has(this.chunkOffset + start);
  }

  private tally(rows: Rows, from: number, to: number): void {
    this.facts.plainRows += to - from;
    for (let row = from; row < to && this.plan.keepsLedger; row++) {
      const amounts = this.plan.summed.map((column) => sumPlainly(rows, column, row, row + 1));
      this.facts.ledger.push({
        offset: this.chunkOffset + rows.ends[rows.bases[row]] + 1,
        amounts,
        filled: this.classifier.countFilled(rows.bytes, rows.ends, rows.bases[row]),
      });
    }
    this.plan.summed.forEach((column, at) => {
      const sum = column.mark === COLON ? undefined : kernel?.sumAmounts(column.index, column.mark, from, to);
      this.facts.sums[at] += sum ?? sumPlainly(rows, column, from, to);
    });
  }

  private record(rows: Rows, row: number, look: Look, irregular: Irregular | undefined, isLeftOut: boolean): void {
    const { facts } = this;
    const { kind, hasPlainLabel, isBare, statistic, labelColumn } = look;
    if ((facts.counts[kind] = (facts.counts[kind] ?? 0) + 1) > MAX_SUSPECTS) return;
    const { bytes, ends, bases, lines } = rows;
    const start = ends[bases[row]] + 1;
    const cells = this.plan.summed.map(({ index, mark }): [Uint8Array, number, number, number] => [
      bytes,
      ends[bases[row] + index] + 1,
      ends[bases[row] + index + 1],
      mark,
    ]);
    // With a cell too many or too few, the amount of the last column is still the last thing in the row.
    const last = cells.at(-1);
    if (irregular && last && !holdsValue(...last)) [last[1], last[2]] = irregular.lastField;
    facts.suspects.push({
      kind,
      hasPlainLabel,
      isBare,
      statistic,
      labelColumn,
      isLeftOut,
      line: lines[row],
      lineCount: 1 + countLineEnds(bytes.subarray(start, ends[bases[row] + this.width])),
      text: irregular?.text ?? excerpt(bytes, start, Math.min(300, ends[bases[row] + this.width] - start)),
      offset: this.chunkOffset + start,
      followsBlank: this.afterBlanks.has(lines[row]),
      plainRows: facts.plainRows,
      sums: [...facts.sums],
      amounts: cells.map((cell) => (holdsValue(...cell) ? valueOf(...cell) : NaN)),
      precisions: cells.map((cell) => (cell[3] === COLON ? 1 : precisionOf(...cell))),
    });
  }

  private findJoinedRows({ bytes, ends, bases, lines, count }: Rows, endLine: number): void {
    for (let row = 0; this.facts.joinedRows === null; row++) {
      row = nextRowOfLines(lines, row, count - 1);
      if (row >= count - 1 && (row >= count || endLine - lines[row] < 2)) return;
      const start = ends[bases[row]] + 1;
      if (this.classifier.joinsRows(bytes, start, ends[bases[row] + this.width]))
        this.facts.joinedRows = { line: lines[row], text: excerpt(bytes, start) };
    }
  }
}

/** The first row from `from` on that takes more than one line, or `last`. */
function nextRowOfLines(lines: Int32Array, from: number, last: number): number {
  let row = from;
  while (row < last && lines[row + 1] - lines[row] < 2) row++;
  return row;
}

function countLineEnds(bytes: Uint8Array): number {
  return bytes.reduce((count, byte, at) => count + Number(byte === CR || (byte === LF && bytes[at - 1] !== CR)), 0);
}
