#!/usr/bin/env node
// An older Node cannot even parse the rest of the command, so this file keeps to syntax that Node 12 knows.

/** The first with `AbortSignal.any`. */
const OLDEST = [20, 3];

const [major, minor] = process.versions.node.split(".").map(Number);
if (major > OLDEST[0] || (major === OLDEST[0] && minor >= OLDEST[1])) {
  void import("./main");
} else {
  process.stderr.write(
    `error: Floe needs Node ${OLDEST.join(".")} or later, and this is Node ${process.versions.node}. Get a newer one from https://nodejs.org.\n`,
  );
  process.exitCode = 1;
}
