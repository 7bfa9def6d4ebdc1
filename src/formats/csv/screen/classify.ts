import { CR, isDigit, LF, SPACE } from "../../../io/ascii";
import { decodeText } from "../../../table/column";
import { isEmptyField, type Syntax } from "../records";
import { countLetters, ERROR_CELL, isAmount, isDuration, isFigure, isNullWord, PLACEHOLDER } from "./figures";
import { type Label, labelOf, NOTE_START, STARS, statisticOf } from "./labels";
import type { ScreenPlan, Suspect } from "./suspects";
import { mayBeDressedLabel, mayBeLabel } from "./word-filter";

export type Look = Pick<Suspect, "kind" | "hasPlainLabel" | "isBare" | "statistic" | "labelColumn"> & {
  /** Its one extra cell is its label. */
  hasExtraLabel: boolean;
};

/** Labels are looked for in this many columns, and in the last. */
const LABEL_COLUMNS = 24;
const MAX_LABEL_BYTES = 160;
/** A later figure may have a few more letters than the first ones, as September has over May. */
const SPARE_LETTERS = 6;
const MAX_STATISTIC_BYTES = 24;
const RULE = /^[-=+|_\s,;"]*(-{3}|={3}|--[,;|\t]--)[-=+|_\s,;"]*$/;
const CAPTION = /^[^\d:：]*\p{L}\s?[:：]/u;
const PROSE = /^[*†]|(\S+\s+){5}\S|\S\s+\S+\s+\S+[.!]$/;

const looksLike = (kind: Look["kind"]): Look => ({
  kind,
  hasPlainLabel: false,
  isBare: false,
  statistic: null,
  labelColumn: -1,
  hasExtraLabel: false,
});

const UNLABELLED: Look = { ...looksLike("unlabelled"), isBare: true };

/** A row that only the arithmetic has shown to be a subtotal. */
export const SUBTOTAL: Look = { ...looksLike("total"), isBare: true };

/** Says what one record looks like, if not data. It decodes a cell only when the bytes give it a reason to. */
export class RowClassifier {
  private readonly plan: ScreenPlan;
  private readonly syntax: Syntax;
  private readonly width: number;
  private readonly amountColumns: Set<number>;
  private readonly durationColumns: Set<number>;
  private bytes: Uint8Array = new Uint8Array(0);
  private ends: Int32Array = new Int32Array(0);
  private base = 0;
  private fields = 0;

  constructor(plan: ScreenPlan, syntax: Syntax, width: number) {
    this.plan = plan;
    this.syntax = syntax;
    this.width = width;
    this.amountColumns = new Set(plan.figures.filter((column) => column.isAmount).map(({ index }) => index));
    this.durationColumns = new Set(plan.figures.filter((column) => column.isDuration).map(({ index }) => index));
  }

  classify(bytes: Uint8Array, ends: Int32Array, base: number, fields: number): Look | null {
    this.moveTo(bytes, ends, base, fields);
    if (this.repeatsHeader()) return looksLike("header");
    const hasFigure = this.plan.figures.some(({ index, letters }) =>
      isFigure(bytes, this.start(index), this.end(index), letters + SPARE_LETTERS),
    );
    // A cell too many or too few may have pushed the amounts out of their columns.
    const total = hasFigure || fields !== this.width || this.hasError() ? this.asTotal() : null;
    if (total) return total;
    if (hasFigure && this.isCaption()) return looksLike("maybeNote");
    return !hasFigure || fields < this.width || this.isEmpty(1) ? this.asNote(hasFigure) : null;
  }

  /** For a row near an end of the table. It looks for what would cost too much to look for in every row. */
  classifyAtEdge(bytes: Uint8Array, ends: Int32Array, base: number, standsOut: boolean): Look | null {
    const { plan, width, amountColumns } = this;
    this.moveTo(bytes, ends, base, width);
    const isBare = plan.filledColumns.some((field) => !amountColumns.has(field) && this.isMissing(field));
    let lead = 0;
    while (lead < width - 1 && this.isEmpty(lead)) lead++;
    const look = standsOut || isBare || this.hidesLabel(lead) ? this.classify(bytes, ends, base, width) : null;
    if (look && look.kind !== "unlabelled") return look;
    if (!plan.figures.some(({ index }) => this.holdsAmount(index))) return look;
    const [start, end] = [this.start(lead), this.end(lead)];
    const isWord = end - start <= MAX_STATISTIC_BYTES && !isDigit(bytes[start]);
    const statistic = isWord ? statisticOf(this.text(lead)) : null;
    if (statistic) return { ...looksLike("maybeSummary"), statistic, isBare: isBare || look !== null };
    return look ?? (isBare ? { ...looksLike("maybeSummary"), isBare } : null);
  }

  countFilled(bytes: Uint8Array, ends: Int32Array, base: number): number {
    this.moveTo(bytes, ends, base, this.width);
    let filled = 0;
    for (let field = 0; field < this.width; field++) filled += Number(!this.isMissing(field));
    return filled;
  }

  /** Whether each line of a record has a row's fields, as when two stray quotes have joined several rows. */
  joinsRows(bytes: Uint8Array, start: number, end: number): boolean {
    const { width, syntax } = this;
    const probe = this.plan.figures.at(0);
    // The last line of a note that runs over several is quick to tell from a row.
    let separators = 0;
    for (let at = end - 1; at >= start && bytes[at] !== LF && bytes[at] !== CR; at--)
      if (bytes[at] === syntax.separator) separators++;
    if (separators !== width - 1) return false;
    let [field, fieldStart, lines] = [0, start, 0];
    for (let at = start; at <= end; at++) {
      const byte = at === end ? LF : bytes[at];
      if (byte !== syntax.separator && byte !== LF && byte !== CR) continue;
      if (field === probe?.index && !isFigure(bytes, fieldStart, at, probe.letters)) return false;
      field++;
      if (byte === CR && bytes[at + 1] === LF) at++;
      fieldStart = at + 1;
      if (byte === syntax.separator) continue;
      if (field !== width) return false;
      field = 0;
      lines++;
    }
    return lines > 1 && width > (probe ? 1 : 2);
  }

  private moveTo(bytes: Uint8Array, ends: Int32Array, base: number, fields: number): void {
    this.bytes = bytes;
    this.ends = ends;
    this.base = base;
    this.fields = fields;
  }

  private hidesLabel(lead: number): boolean {
    for (let field = lead; field < Math.min(this.fields, LABEL_COLUMNS); field++) {
      if (mayBeDressedLabel(this.bytes, this.start(field), this.end(field))) return true;
    }
    const canAddUp = this.plan.figures.some((column) => column.isAmount || column.isDuration);
    return canAddUp && mayBeLabel(this.bytes, this.start(lead), this.end(lead), this.syntax.quote);
  }

  private holdsAmount(field: number): boolean {
    const [start, end] = [this.start(field), this.end(field)];
    if (this.amountColumns.has(field)) return isAmount(this.bytes, start, end);
    return this.durationColumns.has(field) && isDuration(this.bytes, start, end);
  }

  private holdsError(field: number): boolean {
    const isSummed = this.amountColumns.has(field) || this.durationColumns.has(field);
    return isSummed && this.bytes[this.start(field)] === 0x23 && ERROR_CELL.test(this.text(field));
  }

  private hasError(): boolean {
    return this.plan.figures.some(({ index }) => this.holdsError(index));
  }

  /** Whether stars stand in the margin, and a cell that other rows have is empty. */
  private isStarred(): boolean {
    const { filledColumns } = this.plan;
    const hasStars = (field: number): boolean =>
      field < filledColumns[0] && this.bytes[this.start(field)] === 0x2a && STARS.test(this.text(field));
    return (hasStars(0) || hasStars(1)) && filledColumns.some((field) => this.start(field) >= this.end(field));
  }

  private start(field: number): number {
    if (field >= this.fields) return 0;
    const end = this.end(field);
    let at = this.ends[this.base + field] + 1;
    while (at < end && (this.bytes[at] === SPACE || this.bytes[at] === this.syntax.quote)) at++;
    return at;
  }

  private end(field: number): number {
    if (field >= this.fields) return 0;
    const start = this.ends[this.base + field] + 1;
    let at = this.ends[this.base + field + 1];
    while (at > start && (this.bytes[at - 1] === SPACE || this.bytes[at - 1] === this.syntax.quote)) at--;
    return at;
  }

  private isEmpty(field: number): boolean {
    const { bytes, ends, base } = this;
    return field >= this.fields || isEmptyField(bytes, ends[base + field] + 1, ends[base + field + 1], this.syntax);
  }

  private isMissing(field: number): boolean {
    return this.isEmpty(field) || isNullWord(this.bytes, this.start(field), this.end(field));
  }

  private text(field: number): string {
    const [start, end] = [this.start(field), this.end(field)];
    return start < end ? decodeText(this.bytes, start, end) : "";
  }

  private repeatsHeader(): boolean {
    const { header } = this.plan;
    if (header === null) return false;
    const second = header.length > 1 ? 1 : 0;
    const [start, first] = [this.start(second), header[second].charCodeAt(0)];
    if (first < 0x80 && (this.bytes[start] | 0x20) !== (first | 0x20)) return false;
    for (let field = 0; field < Math.max(header.length, this.fields); field++) {
      if (headerKey(this.text(field)) !== (header[field] ?? "")) return false;
    }
    return true;
  }

  private findLabel(): { label: Label; field: number } | null {
    let found: { label: Label; field: number } | null = null;
    for (let field = 0; field < this.fields; field++) {
      if (field === LABEL_COLUMNS) field = this.fields - 1;
      const [start, end] = [this.start(field), this.end(field)];
      if (end - start > MAX_LABEL_BYTES) continue;
      if (!mayBeLabel(this.bytes, start, end, this.syntax.quote) && !mayBeDressedLabel(this.bytes, start, end))
        continue;
      const label = labelOf(this.text(field));
      if (label === "partial" || label === "phrase") found ??= { label, field };
      else if (label) return { label, field };
    }
    return found;
  }

  /** Whether the key is empty, or is a word where other rows have a figure, as a label in an unknown language is. */
  private lacksKey(): boolean {
    const { keyColumn: key, figures } = this.plan;
    if (key < 0) return false;
    if (this.isMissing(key)) return true;
    return (
      figures[0]?.index === key &&
      !isFigure(this.bytes, this.start(key), this.end(key), figures[0].letters + SPARE_LETTERS)
    );
  }

  /** Whether it is a few cells behind a caption, such as "Records:,3", in a table whose rows have many more. */
  private isCaption(): boolean {
    const { filledColumns } = this.plan;
    if (filledColumns.length < 3 || !this.isEmpty(filledColumns[filledColumns.length - 1])) return false;
    const filled = filledColumns.filter((field) => !this.isEmpty(field)).length;
    return filled * 2 <= filledColumns.length + 1 && CAPTION.test(this.text(0));
  }

  private asTotal(): Look | null {
    const { plan, width, fields, amountColumns } = this;
    const found = this.findLabel();
    if (!found && fields === width && this.isStarred()) return UNLABELLED;
    if (!found && !this.lacksKey()) return null;
    let [amounts, others, gaps] = [0, 0, 0];
    for (let field = 0; field < Math.max(width, fields); field++) {
      if (field === (found?.field ?? plan.keyColumn)) continue;
      const [start, end] = [this.start(field), this.end(field)];
      const mayHoldAmount = amountColumns.has(field) || field >= width;
      if (mayHoldAmount && isAmount(this.bytes, start, end)) amounts++;
      else if (found && found.label !== "balance" && this.holdsAmount(field)) amounts++;
      else if ((found?.label === "total" || found?.label === "phrase") && this.holdsError(field)) amounts++;
      else if (
        found?.label === "total" &&
        (fields !== width || amountColumns.size === 0) &&
        isFigure(this.bytes, start, end, 3)
      )
        amounts++;
      else if (start < end && !PLACEHOLDER.test(this.text(field))) others += Number(!amountColumns.has(field));
      else if ((!mayHoldAmount || field === plan.keyColumn) && plan.filledColumns.includes(field)) gaps++;
      // One word may be a label that Floe does not know, such as "Period movement".
      if (others > 1 && !found) return null;
    }
    if (amounts === 0) return null;
    if (!found) return fields > width && !this.isEmpty(width) ? null : { ...UNLABELLED, isBare: others === 0 };
    const { label, field } = found;
    const hasExtraLabel = field === width && fields === width + 1;
    const failsProbe = field === plan.probeColumn && !isDigit(this.bytes[this.start(field)]);
    const standsOut = field >= width || failsProbe || (plan.keyColumn >= 0 && this.isEmpty(plan.keyColumn));
    const labelColumn = standsOut ? -1 : field;
    if (label === "balance") return { ...looksLike("balance"), labelColumn, hasExtraLabel };
    const isBare = (others === 0 && gaps > 0) || field >= width || plan.figures.some(({ index }) => index === field);
    // On a statement, a dated payment to "TOTAL" is a stop for petrol.
    const isDated = plan.figures.some(
      (column) => !column.isAmount && !column.isDuration && column.index !== field && !this.isEmpty(column.index),
    );
    // A phrase to the right of the amounts in a full row is a remark.
    const isRemark = label === "phrase" && !isBare && [...amountColumns].every((index) => index < field) && others > 0;
    const hasPlainLabel = label !== "partial" && !isRemark;
    const kind = label === "total" && (isBare || (!isDated && (field === 0 || others < 2))) ? "total" : "maybeTotal";
    return { ...looksLike(kind), hasPlainLabel, isBare, labelColumn, hasExtraLabel };
  }

  private asNote(hasFigure: boolean): Look | null {
    const { plan, width, fields, bytes } = this;
    let filled = 0;
    for (let field = 0; field < fields; field++) filled += Number(!this.isEmpty(field));
    const isWordy =
      !hasFigure &&
      plan.figures.some(
        ({ index }) =>
          countLetters(bytes, this.start(index), this.end(index)) > 0 && !PLACEHOLDER.test(this.text(index)),
      );
    const isAlone = filled === 1 && !this.isEmpty(0);
    const first = bytes[this.start(0)];
    const mayBeRule = first === 0x2d || first === 0x3d || first === 0x2b;
    if (filled === 0 && fields === width && width > 1 && this.syntax.quotedEmptyIsNull) return looksLike("rule");
    if (fields === width && !isWordy && !isAlone && !mayBeRule) return null;
    const line = decodeText(bytes, this.ends[this.base] + 1, this.ends[this.base + fields]);
    if (RULE.test(line)) return looksLike("rule");
    if (NOTE_START.test(line) && (isAlone || !hasFigure)) return looksLike("note");
    if (width === 1 || (hasFigure && !isAlone)) return null;
    if (isAlone && plan.figures[0]?.index === 0) {
      const isSentence = /\p{L}{2}.*\s|\s.*\p{L}{2}/u.test(this.text(0));
      const isValue = isFigure(bytes, this.start(0), this.end(0), plan.figures[0].letters + 1);
      return isValue || (hasFigure && !isSentence) ? null : looksLike(isSentence ? "note" : "maybeNote");
    }
    if (isAlone && fields === 1 && PROSE.test(this.text(0))) return looksLike("note");
    // A row of the table's width with just a name in it is common in data, so it takes some words to stand out.
    if (fields === width) return (isAlone ? /\s\S+\s|:/.test(line) : isWordy) ? looksLike("maybeNote") : null;
    if (fields > width) return isWordy ? looksLike("note") : null;
    return isAlone || plan.figures.length > 0 ? looksLike("maybeNote") : null;
  }
}

/** A header's cell as it is compared. Where files were joined, a byte-order mark may stand before its quote. */
export function headerKey(cell: string): string {
  return cell.replaceAll('"', "").trim().toLowerCase();
}
