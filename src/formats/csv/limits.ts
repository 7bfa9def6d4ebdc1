/** The most that is split at once. The kernel has space for this many rows. */
export const MAX_CHUNK_ROWS = 1 << 17;
export const MAX_CHUNK_CELLS = 1 << 23;
