import type { FormatName } from "../formats/options";

/** Polars' functions that read files, and the format that each reads. */
export const SCAN_FUNCTIONS = new Map<string, FormatName>([
  ["scan_csv", "csv"],
  ["read_csv", "csv"],
  ["scan_ipc", "ipc"],
  ["read_ipc", "ipc"],
  ["read_ipc_stream", "ipc"],
]);
