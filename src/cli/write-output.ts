import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  createWriteStream,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { QueryError } from "../plan/problem";
import { Failure } from "./failure";

export type Output = Iterable<string> | AsyncIterable<string | Uint8Array>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes a temporary file and then renames it, so that a fault or Ctrl+C leaves what was there before. */
async function writeFile(pieces: Output, path: string): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A pipe or a device cannot be replaced.
  if (existing && !existing.isFile()) return pipeline(pieces, createWriteStream(path));
  if (existing) accessSync(path, constants.W_OK);
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.floe-${randomUUID()}.part`);
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    // Opened at once, or an early fault could remove the draft before it is made.
    await pipeline(pieces, createWriteStream(draft, { fd: openSync(draft, "wx", existing?.mode) }));
    renameSync(draft, target);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    rmSync(draft, { force: true });
  }
}

/** Waits for each write, so that a fault in the last one is heard too. */
async function print(pieces: Output): Promise<void> {
  for await (const piece of pieces)
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(piece, (error) => (error ? reject(error) : resolve())),
    );
}

/** To the file, or else to standard output. */
export async function writeOutput(pieces: Output, path: string | undefined): Promise<void> {
  try {
    await (path === undefined ? print(pieces) : writeFile(pieces, path));
  } catch (error) {
    if (error instanceof QueryError) throw error;
    // A reader such as `head` may close the pipe early.
    if (error instanceof Error && "code" in error && error.code === "EPIPE") return;
    const reason = error instanceof Error ? error.message.replace(/, \w+ '.*\.part'.*/s, "") : String(error);
    throw new Failure(`${path ?? "The output"} cannot be written: ${reason}`);
  }
}
