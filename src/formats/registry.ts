import { type Stamp, stampOf } from "../io/digest";
import { UnreadableFile } from "../io/errors";
import { openFile } from "../io/head";
import type { Opener } from "../io/source";
import { arrowFormat } from "./arrow/format";
import { csvFormat } from "./csv/format";
import type { Format, NamedSource } from "./format";
import { DEFAULT_FORMAT, DROP_OPTIONS, FORMAT_NAMES, type FormatName, type ScanOptions } from "./options";
import { refuseUnsupported } from "./unsupported";

export { madeUpFile } from "./csv/made-up-file";

export const FORMATS: Record<FormatName, Format> = { csv: csvFormat, ipc: arrowFormat };

export interface InspectRequest {
  format: FormatName;
  request: unknown;
}

export interface Inspected {
  format: FormatName;
  profile: unknown;
  stamp: Stamp;
}

/** Inspects a file as the given format or, given none, as whatever it turns out to be, as a drop would read it. */
export async function inspectFile(
  open: Opener,
  { path, source }: NamedSource,
  wanted: InspectRequest | null,
  firstOptions: Record<FormatName, ScanOptions> = DROP_OPTIONS,
): Promise<Inspected> {
  const file = await openFile(open, source);
  const format = FORMAT_NAMES.find((name) => FORMATS[name].detect(file.head.bytes)) ?? DEFAULT_FORMAT;
  if (format === DEFAULT_FORMAT) refuseUnsupported(file.head.bytes);
  if (wanted && wanted.format !== format) {
    const known = format === DEFAULT_FORMAT ? "" : `${FORMATS[format].title}, `;
    throw new UnreadableFile(`is ${known}not ${FORMATS[wanted.format].title}. Give it a scan of its own.`);
  }
  const request = wanted ? wanted.request : FORMATS[format].requestFor(path, firstOptions[format]);
  return { format, stamp: stampOf(file), profile: await FORMATS[format].inspect(file, request) };
}
