import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { SpillFile } from "../io/spill";
import { UsageError } from "./failure";

const UNITS = ["KB", "MB", "GB", "TB"];
const LEAST_MEMORY = 16 * 2 ** 20;

/** Reads a size such as `512MB` or `1.5GB`. */
export function parseMemory(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([KMGT])(?:i?B)?$/i.exec(text) ?? [];
  const bytes = Number(amount) * 1024 ** (1 + UNITS.indexOf(`${unit.toUpperCase()}B`));
  if (!(bytes >= LEAST_MEMORY)) throw new UsageError("--memory takes a size of 16MB or more, such as 512MB or 4GB.");
  return bytes;
}

/** The file loses its name at once, so the system frees it however the command ends. */
export async function openSpillFile(): Promise<SpillFile> {
  const path = join(tmpdir(), `floe-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return {
    write(bytes, at) {
      for (let done = 0; done < bytes.length;)
        done += writeSync(descriptor, bytes, done, bytes.length - done, at + done);
    },
    read(into, at) {
      for (let done = 0; done < into.length;) {
        const count = readSync(descriptor, into, done, into.length - done, at + done);
        if (count === 0) throw new Error("a scratch file ends early");
        done += count;
      }
    },
    remove: () => closeSync(descriptor),
  };
}
