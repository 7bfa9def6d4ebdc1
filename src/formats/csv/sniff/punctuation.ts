import { APOSTROPHE, BACKSLASH, COMMA, DOUBLE_QUOTE, HASH, PIPE, SEMICOLON, SPACE, TAB } from "../../../io/ascii";
import { closingQuote } from "../cells";
import type { FileChoices } from "../options";
import { type Punctuation, syntaxOf } from "../records";
import { CellReader } from "../values/cell";
import { COMMA_FLOAT } from "../values/kind";
import { mostCommon, Sample, type SampleRecord } from "./sample";

const SAMPLE_RECORDS = 120;
const JUDGED_RECORDS = 12;

/** In order of preference. */
export const SEPARATORS = [",", ";", "\t", "|"];

/** How strongly each byte, found in an unquoted text cell, says that the row was split in the wrong places. */
const SUSPICION = new Float32Array(256);
SUSPICION[TAB] = 1;
SUSPICION[SEMICOLON] = 0.6;
SUSPICION[DOUBLE_QUOTE] = 0.5;
SUSPICION[PIPE] = 0.4;
SUSPICION[COMMA] = 0.3;

export interface Trial {
  punctuation: Punctuation;
  sample: Sample;
}

function isQuoted(raw: Uint8Array, quote: number): boolean {
  return raw[0] === quote && closingQuote(raw, 0, raw.length, quote) > 0;
}

function rawFields(sample: Sample, records: SampleRecord[]): Uint8Array[] {
  return records.flatMap((record) => Array.from({ length: record.fields }, (_, field) => sample.raw(record, field)));
}

function suspicionOf(sample: Sample, record: SampleRecord): number {
  const { bytes, syntax } = sample;
  let worst = 0;
  for (let field = 0; field < record.fields; field++) {
    const end = sample.rawEnd(record, field);
    let own = 0;
    for (let at = sample.rawStart(record, field); at < end; at++) {
      const weight = SUSPICION[bytes[at]];
      // Prose puts a space after its commas and semicolons.
      if (weight > own) own = Math.max(own, at + 1 < end && bytes[at + 1] === SPACE ? weight / 2 : weight);
    }
    if (own > worst && !isQuoted(sample.raw(record, field), syntax.quote) && sample.isTyped(record, field) === false)
      worst = own;
  }
  return worst;
}

/** From 0 to about 1: rows agree on their width, and cells hold no other separator. */
function scoreOf(sample: Sample): number {
  const uncommented = sample.records.filter((record) => sample.bytes[record.start] !== HASH);
  const records = uncommented.length > 0 ? uncommented : sample.records;
  const split = records.filter((record) => record.fields > 1);
  // Lines above the first that splits may be titles, which say little against a separator.
  const titles = records.indexOf(split[0]);
  const lines = records.length - titles * 0.75;
  if (split.length / lines < 0.5) return 0;
  const { value: width, count } = mostCommon(split.map((record) => record.fields));
  const judged = split.slice(-JUDGED_RECORDS);
  const suspicion = judged.reduce((sum, record) => sum + suspicionOf(sample, record), 0) / judged.length;
  const agreement = (0.6 * count + 0.4 * split.length) / lines;
  return agreement + Math.min(width, 5) / 200 - suspicion / 2 - (sample.unclosedLine === null ? 0 : 0.1);
}

/** A name over lines such as `12,5` or `Lee, Ann` is one column whose commas are part of its values. */
function isOneColumn({ sample, punctuation }: Trial, { rules }: FileChoices): boolean {
  const first = sample.records.at(0);
  if (punctuation.separator !== "," || !first || first.fields > 1 || sample.bytes[first.start] === HASH) return false;
  const cellReader = new CellReader(true, rules);
  const rest = sample.records.slice(1);
  if (rest.length === 0 || rest[0].line !== first.endLine) return false;
  return rest.every((record) => {
    const commasInProse = rawFields(sample, [record]).every((raw, field) => field === 0 || raw[0] === SPACE);
    const line = new TextEncoder().encode(`${sample.text(record, 0)},${sample.text(record, 1)}`);
    if (record.fields === 2 && cellReader.read(line, 0, line.length) & COMMA_FLOAT) return true;
    return commasInProse && (record.fields === 1 || sample.isTyped(record, record.fields - 1) === false);
  });
}

/** Whether a space follows every separator that has a value after it. */
function isSpacedOut(sample: Sample): boolean {
  const records = sample.records.filter((record) => record.extent > 1);
  const isSpaced = (record: SampleRecord): boolean =>
    rawFields(sample, [record]).every((raw, field) => field === 0 || raw.length === 0 || raw[0] === SPACE);
  return records.length > 1 && isSpaced(records[0]) && records.filter(isSpaced).length > records.length * 0.8;
}

function hasPair(bytes: Uint8Array, first: number, second: number): boolean {
  for (let at = bytes.indexOf(second, 1); at >= 0; at = bytes.indexOf(second, at + 1)) {
    if (bytes[at - 1] === first) return true;
  }
  return false;
}

function faultsOf({ sample }: Trial): number {
  return sample.bareQuotes + (sample.unclosedLine === null ? 0 : 1000);
}

/** The best way to read quotes with one separator. */
function trialWith(bytes: Uint8Array, isLast: boolean, separator: string, choices: FileChoices): Trial {
  const attempt = (punctuation: Punctuation): Trial => ({
    punctuation,
    sample: new Sample(bytes, isLast, syntaxOf(punctuation), SAMPLE_RECORDS),
  });
  const { quote = '"', escape = "double", skipSpaces = false, commentPrefix = null } = choices;
  let best = attempt({ separator, quote, escape, skipSpaces, commentPrefix });
  if (choices.quote === undefined && bytes.subarray(0, best.sample.all.at(-1)?.end).includes(APOSTROPHE)) {
    const single = attempt({ ...best.punctuation, quote: "'" });
    const countQuoted = ({ sample }: Trial): number =>
      rawFields(sample, sample.records).filter((raw) => isQuoted(raw, sample.syntax.quote)).length;
    const opened = rawFields(best.sample, best.sample.records).filter((raw) => raw[0] === APOSTROPHE).length;
    const isOnOneLine = single.sample.records.every((record) => record.endLine === record.line + 1);
    const isSound = single.sample.unclosedLine === null && (isOnOneLine || single.sample.bareQuotes === 0);
    const quoted = opened > 0 && isSound ? countQuoted(single) : 0;
    const keepsRowsWhole = isOnOneLine || scoreOf(single.sample) > scoreOf(best.sample) + 0.02;
    if (quoted > 0 && quoted >= opened * 0.8 && keepsRowsWhole && quoted > countQuoted(best)) best = single;
  }
  const quoteByte = best.sample.syntax.quote;
  const tryInstead = (change: Partial<Punctuation>): void => {
    const other = attempt({ ...best.punctuation, ...change });
    if (faultsOf(other) < faultsOf(best)) best = other;
  };
  if (faultsOf(best) > 0 && choices.escape === undefined && hasPair(bytes, BACKSLASH, quoteByte)) {
    tryInstead({ escape: "backslash" });
  }
  if (faultsOf(best) > 0 && choices.skipSpaces === undefined && isSpacedOut(best.sample))
    tryInstead({ skipSpaces: true });
  return best;
}

/** For a file of one column. */
export const NO_SEPARATOR = "\x1f";

export function detectPunctuation(bytes: Uint8Array, isLast: boolean, choices: FileChoices): Trial {
  if (choices.separator !== undefined) return trialWith(bytes, isLast, choices.separator, choices);
  const present = SEPARATORS.filter((separator) => bytes.includes(separator.charCodeAt(0)));
  const scored = present
    .map((separator) => trialWith(bytes, isLast, separator, choices))
    .map((trial) => ({ trial, score: isOneColumn(trial, choices) ? 0 : scoreOf(trial.sample) }));
  const [best] = scored.toSorted((a, b) => b.score - a.score);
  if (best && best.score > 0) return best.trial;
  // A header that splits over rows that mostly do not is a table of short rows. Otherwise there is one column.
  const headed = scored.find(({ trial }) => trial.sample.records[0]?.fields > 1);
  const unsplit = scored.find(({ trial }) => trial.sample.records.every((record) => record.fields === 1));
  if (headed) return headed.trial;
  if (unsplit?.trial.punctuation.separator === ",") return unsplit.trial;
  return trialWith(
    bytes,
    isLast,
    SEPARATORS.find((separator) => !present.includes(separator)) ?? NO_SEPARATOR,
    choices,
  );
}
