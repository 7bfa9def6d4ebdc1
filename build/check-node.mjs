// Stops a build on a Node that the build tools do not run on, where they would fail with errors of their own.
import { readFileSync } from "node:fs";

const range = JSON.parse(readFileSync("package.json", "utf8")).engines.node;
const [major, minor] = process.versions.node.split(".").map(Number);

/** For a part of the range, such as `^20.19.0` or `>=22.12.0`. */
function allows(part) {
  const [least, leastMinor] = part.match(/\d+/g).map(Number);
  return major === least ? minor >= leastMinor : major > least && part.includes(">=");
}

if (!range.split("||").some(allows)) {
  console.error(
    `Building Floe needs Node ${range}, and this is Node ${process.versions.node}. Get a newer one from https://nodejs.org.`,
  );
  process.exit(1);
}
