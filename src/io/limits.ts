export const MAX_COLUMNS = 20_000;
export const MAX_FILES = 20_000;
/** The longest line, or record of several lines, that is read. */
export const MAX_RECORD_BYTES = 16 * 1024 * 1024;
/** Deflate alone cannot pass 1,032, so only nested or overlapping archives reach this. */
export const MAX_INFLATION = 1100;
