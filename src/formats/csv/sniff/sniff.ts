import { UnreadableFile } from "../../../io/errors";
import { type Head, offsetOfLine, type OpenedFile, readHead } from "../../../io/head";
import { MAX_RECORD_BYTES } from "../../../io/limits";
import { openText, openUnpacked } from "../../../io/open";
import type { Pieces } from "../../../io/source";
import { canonicalEncoding, UTF8 } from "../../../io/transcode";
import { isUtf8 } from "../../../io/utf8";
import { ByteWindow } from "../../../io/window";
import type { FileChoices } from "../options";
import { type EncodingGuess, EncodingDetector, markedEncoding } from "./encoding";
import { refuseNonText } from "./non-text";
import type { FileProfile, SniffRequest } from "./profile";
import { checkFirstRecord, findStart } from "./start";
import { profileTable } from "./table";

const HEAD_LINES = 40;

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

export async function sniff(
  { open, source, isGzip, head: raw }: OpenedFile,
  request: SniffRequest,
): Promise<FileProfile> {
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
  checkFirstRecord(start, head.isLast);
  const dialectBase = { encoding, hasByteOrderMark: marked?.hasMark ?? false, longRows: choices.longRows ?? "error" };
  return { ...profileTable(head, start, { ...request, choices }, hints, dialectBase, isGzip), encodingGuess };
}
