import { hasBytesAt } from "../../../io/ascii";
import { UnreadableFile } from "../../../io/errors";
import { excerpt, type Head, offsetOfLine } from "../../../io/head";
import { MAX_RECORD_BYTES } from "../../../io/limits";
import type { FileChoices } from "../options";
import { BYTE_ORDER_MARK } from "./encoding";
import { hasSpacesAfterSeparators, isListWithSeparators } from "./habits";
import { detectPunctuation, NO_SEPARATOR, type Trial } from "./punctuation";
import { Sample } from "./sample";

/** How many lines the sniffer wants to see. */
export const HEAD_LINES = 40;

export interface Start {
  trial: Trial;
  /** The offset and the count of lines above the trial's first byte. */
  offset: number;
  lines: number;
}

/** Passes a byte-order mark, a `sep=` line and what the user chose to skip, and finds the punctuation of the rest. */
export function findStart({ bytes, isLast }: Head, choices: FileChoices): Start {
  const afterMark = hasBytesAt(bytes, 0, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  const declared = /^"?sep=([ -~\t])"?[,;\t]*$/i.exec(excerpt(bytes, afterMark, 64))?.[1];
  let lines = choices.skipLines ?? (declared === undefined || choices.skipRows ? 0 : 1);
  let offset = offsetOfLine(bytes, afterMark, lines);
  const known = { ...choices, separator: choices.separator ?? declared };
  if (choices.skipRows) {
    const { syntax } = detectPunctuation(
      bytes.subarray(offsetOfLine(bytes, offset, choices.skipRows)),
      isLast,
      known,
    ).sample;
    const { all } = new Sample(bytes.subarray(offset), isLast, syntax, choices.skipRows);
    const last = all.at(Math.min(choices.skipRows, all.length) - 1);
    offset += last?.end ?? 0;
    lines += last?.endLine ?? 0;
  }
  const detect = (more: FileChoices): Trial => detectPunctuation(bytes.subarray(offset), isLast, { ...known, ...more });
  let trial = detect({});
  if ((choices.rules ?? 1) >= 2) {
    if (known.separator === undefined && isListWithSeparators(trial.sample))
      trial = detect({ separator: NO_SEPARATOR });
    else if (choices.skipSpaces === undefined && hasSpacesAfterSeparators(trial.sample))
      trial = detect({ separator: trial.punctuation.separator, skipSpaces: true });
  }
  return { trial, offset, lines };
}

export function checkFirstRecord({ trial: { sample }, lines }: Start, isLast: boolean): void {
  const first = sample.records.at(0);
  if (!first && sample.unclosedLine !== null) {
    throw new UnreadableFile(
      `has a quote on line ${lines + sample.unclosedLine + 1} that never closes. Set Quote to none to read it as text.`,
    );
  }
  if (first ? first.end - first.start > MAX_RECORD_BYTES : !isLast) {
    throw new UnreadableFile("has no row that ends within 16 MB, the most that Floe reads in one row.");
  }
}
