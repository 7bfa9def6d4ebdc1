import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Each manager's commands. The package's name goes after the last. */
const PACKAGE_MANAGERS = {
  "apt-get": [["update"], ["install", "-y", "-o", "DPkg::Lock::Timeout=300"]],
  dnf: [["install", "-y"]],
  apk: [["add"]],
  pacman: [["-S", "--noconfirm"]],
};

export function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** `names` is the package's name, or its name under each manager. `isLean` leaves out what apt only recommends. */
export function installSystemPackage(names, isLean = false) {
  const manager = Object.keys(PACKAGE_MANAGERS).find(onPath);
  if (!manager) return;
  const name = typeof names === "string" ? names : names[manager];
  console.log(`Installing ${name} with ${manager}.`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const commands = PACKAGE_MANAGERS[manager];
  const options = isLean && manager === "apt-get" ? ["--no-install-recommends"] : [];
  for (const args of commands.with(-1, [...commands.at(-1), ...options, name])) {
    const [command, ...rest] = [...(process.getuid?.() === 0 ? [] : ["sudo"]), manager, ...args];
    spawnSync(command, rest, { stdio: "inherit", env });
  }
}
