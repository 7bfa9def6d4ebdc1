import { UnreadableFile } from "../../../io/errors";
import { type Head, offsetOfLine, type OpenedFile, readHead } from "../../../io/head";
import { MAX_RECORD_BYTES } from "../../../io/limits";
import { isSeekable, openText, openUnpacked } from "../../../io/open";
import { type Pieces, readAll, storedSize } from "../../../io/source";
import { canonicalEncoding, UTF8 } from "../../../io/transcode";
import { isUtf8 } from "../../../io/utf8";
import { ByteWindow } from "../../../io/window";
import type { FileChoices } from "../options";
import { openTable } from "../quoted-lines";
import type { Layout } from "../scan";
import { chooseTable, profileChosenTable } from "./choose-table";
import { type EncodingGuess, EncodingDetector, markedEncoding } from "./encoding";
import { hasQuotedLines } from "./habits";
import { planFromTail } from "./look-ahead";
import { refuseNonText } from "./non-text";
import type { FileProfile, SniffRequest } from "./profile";
import { checkFirstRecord, findStart, HEAD_LINES } from "./start";
import { profileTable, type Setting, type TableProfile } from "./table";

/** A second pass over a file up to this size costs less than looking ahead in every such file. */
const SMALL_BYTES = 1024 * 1024;
const TAIL_BYTES = 8 * 1024;
const TAIL_BYTES_PER_COLUMN = 100;

async function guessEncoding(unpacked: () => Pieces, head: Head, readsAll: boolean): Promise<EncodingGuess | null> {
  const detector = new EncodingDetector();
  if (readsAll) {
    const window = new ByteWindow(unpacked());
    await detector.readThrough(window, MAX_RECORD_BYTES + 2).finally(() => window.close());
  } else if (!isUtf8(head.bytes, 0, head.bytes.length)) {
    detector.read(head.bytes, head.isLast);
  }
  return detector.guess();
}

function checkChoices({ separator, quote }: FileChoices): void {
  const isPunctuation = (text: string): boolean => /^\p{ASCII}$/u.test(text) && text !== "\n" && text !== "\r";
  const wrong = [separator, quote].find((text) => typeof text === "string" && !isPunctuation(text));
  if (wrong !== undefined || (separator !== undefined && separator === quote)) {
    throw new UnreadableFile("cannot be read so: the separator and the quote must be two different ASCII characters.");
  }
}

export async function sniff(file: OpenedFile, request: SniffRequest): Promise<FileProfile> {
  const { open, source, isGzip, head: raw } = file;
  const { hints = {} } = request;
  const choices: FileChoices = { escape: hints.hasBackslashQuotes ? "backslash" : undefined, ...request.choices };
  checkChoices(choices);
  const wantedLines = HEAD_LINES + (choices.skipLines ?? 0) + (choices.skipRows ?? 0);
  const hasLines = (bytes: Uint8Array): boolean => offsetOfLine(bytes, 0, wantedLines) < bytes.length;
  const unpacked = (): Pieces => openUnpacked(open, source, isGzip);

  const marked = markedEncoding(raw.bytes);
  if (!marked || marked.encoding === UTF8) refuseNonText(raw.bytes);
  const chosen = choices.encoding === undefined ? null : canonicalEncoding(choices.encoding);
  const encodingGuess = chosen || marked ? null : await guessEncoding(unpacked, raw, hints.hasLateBadBytes === true);
  // "utf-16" names no byte order, so the mark has the last word.
  const isEitherOrder = chosen?.startsWith("utf-16") && marked?.encoding.startsWith("utf-16");
  const encoding = (isEitherOrder ? null : chosen) ?? marked?.encoding ?? encodingGuess?.readings[0].encoding ?? UTF8;

  const hasRecords = (bytes: Uint8Array): boolean =>
    hasLines(bytes) && findStart({ bytes, isLast: false }, choices).trial.sample.records.length >= 3;
  let head = raw;
  let start = encoding === UTF8 && (raw.isLast || hasLines(raw.bytes)) ? findStart(raw, choices) : null;
  if (!start || (!raw.isLast && start.trial.sample.records.length < 3)) {
    head = await readHead(openText(open, source, { isGzip, encoding }, 0), hasRecords);
    refuseNonText(head.bytes);
    start = findStart(head, choices);
  }
  const isWrapped = hasQuotedLines(head, start.trial.sample, start.offset);
  const quotedLines = choices.quotedLines ?? (isWrapped && (choices.rules ?? 1) >= 2);
  const textFrom = (offset: number): Pieces => openTable(open, source, { isGzip, encoding, quotedLines }, offset);
  if (quotedLines) {
    head = await readHead(textFrom(0), hasRecords);
    start = findStart(head, choices);
  }
  checkFirstRecord(start, head.isLast);
  const setting: Setting = {
    encoding,
    quotedLines,
    isGzip,
    hasByteOrderMark: marked?.hasMark ?? false,
    longRows: choices.longRows ?? "error",
    isSmall: storedSize(source) <= SMALL_BYTES,
    textBytes: isSeekable(source, { isGzip, encoding }) && !quotedLines ? source.location.size : null,
    origin: 0,
    dataEnd: null,
  };
  const choice = await chooseTable(head, start, choices, hints.mayHoldTables ? textFrom : null);
  const table = choice?.found.isApplied
    ? await profileChosenTable(choice, start, { ...request, choices }, setting, textFrom)
    : { ...profileTable(head, start, { ...request, choices }, setting), cutOff: null };
  const layout = hints.screen ? table.layout : await withTailInView(file, table, choices);
  return { ...table, layout, encodingGuess, tables: choice?.found ?? null, hasQuotedLines: isWrapped };
}

/** A total at the end of a large file is looked for at once, so that the first pass can prove it. */
async function withTailInView(
  { open, source, isGzip }: OpenedFile,
  { layout, screening }: TableProfile,
  choices: FileChoices,
): Promise<Layout> {
  const { dialect, dataEnd, screen, width } = layout;
  const end = dataEnd ?? source.location.size;
  const start = end - Math.max(TAIL_BYTES, width * TAIL_BYTES_PER_COLUMN);
  const canSeek = isSeekable(source, { isGzip, encoding: dialect.encoding }) && !dialect.quotedLines;
  if (!screen || !canSeek || screening.isSmall || start < layout.dataStart) return layout;
  const tail = await readAll(open(source.location, start, end));
  return { ...layout, screen: planFromTail(layout, screen, screening.summable, tail, start, choices) };
}
