// Runs `npm ci` unless every direct dependency is already there at its locked version.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import "./check-node.mjs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const { packages } = read("package-lock.json");

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  return existsSync(`${folder}/package.json`) && read(`${folder}/package.json`).version === packages[folder].version;
}

if (!Object.keys(packages[""].devDependencies).every(isInstalled)) {
  process.exit(spawnSync("npm ci --include=dev", { stdio: "inherit", shell: true }).status === 0 ? 0 : 1);
}
