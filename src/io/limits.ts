export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
export const MAX_COLUMNS = 20_000;
export const MAX_FILES = 20_000;
/** The most that is split at once. The kernel has room for this many rows. */
export const MAX_CHUNK_ROWS = 1 << 17;
export const MAX_CHUNK_CELLS = 1 << 23;
/** Deflate alone cannot pass 1,032, so only nested or overlapping archives reach this. */
export const MAX_INFLATION = 1100;

/** The file as a whole cannot be read. The message follows the file's name. */
export class UnreadableFile extends Error {}
