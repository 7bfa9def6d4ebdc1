import { randomUUID } from "node:crypto";
import { appendFileSync, createReadStream, fstatSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DiskFile } from "../io/source";
import { Failure } from "./failure";

export const STANDARD_INPUT = "-";

/**
 * Copies standard input or a named pipe to a file, since a scan reads its bytes more than once. The file loses its name
 * at once, so nothing is left behind however the command ends.
 */
export async function spool(path: string): Promise<DiskFile> {
  const diskPath = join(tmpdir(), `floe-${randomUUID()}`);
  try {
    const descriptor = openSync(diskPath, "wx+", 0o600);
    unlinkSync(diskPath);
    const pieces: AsyncIterable<Uint8Array> = path === STANDARD_INPUT ? process.stdin : createReadStream(path);
    for await (const piece of pieces) appendFileSync(descriptor, piece);
    return { diskPath, descriptor, size: fstatSync(descriptor).size };
  } catch (error) {
    const name = path === STANDARD_INPUT ? "Standard input" : path;
    const reason = error instanceof Error ? error.message.split(",")[0] : String(error);
    throw new Failure(`${name} cannot be copied to ${tmpdir()} (${reason}).`);
  }
}
