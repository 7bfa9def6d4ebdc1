import type { ByteRange, Layout } from "../../formats/csv/scan";
import { isSeekable } from "../../io/open";
import type { EngineSettings } from "../settings";
import type { TaskFile } from "../worker/tasks";

const MEGABYTE = 1024 * 1024;
const CHUNK_BYTES = MEGABYTE / 2;
// Opening a slice costs more than reading on, so a file is cut only as far as it takes to keep every worker busy.
const LEAST_RANGE_BYTES = 2 * MEGABYTE;
const MOST_RANGE_BYTES = 40 * MEGABYTE;

/** A chunk fits the processor's cache, unless the table is so wide that it would then hold few rows. */
export function chunkBytesFor({ width }: Layout, settings: EngineSettings): number {
  return settings.chunkBytes ?? Math.min(16 * MEGABYTE, Math.max(CHUNK_BYTES, width * 8192));
}

export function planRanges(
  { source }: TaskFile,
  layout: Layout,
  scanBytes: number,
  settings: EngineSettings,
): ByteRange[] {
  const { dataStart, isGzip, dialect } = layout;
  const length = source.location.size - dataStart;
  const share = Math.min(MOST_RANGE_BYTES, Math.max(LEAST_RANGE_BYTES, scanBytes / settings.workers));
  let count = isSeekable(source, { isGzip, encoding: dialect.encoding })
    ? Math.max(1, Math.ceil(length / (settings.rangeBytes ?? share)))
    : 1;
  if (count > settings.workers) count = Math.min(length, Math.ceil(count / settings.workers) * settings.workers);
  const cut = (index: number): number =>
    index === count ? Infinity : dataStart + Math.floor((length * index) / count);
  return Array.from({ length: count }, (_, index) => ({
    start: cut(index),
    end: cut(index + 1),
    isExact: index === 0,
  }));
}
