import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

const PACKAGE_MANAGERS = {
  "apt-get": [["update"], ["install", "-y", "chromium"]],
  dnf: [["install", "-y", "chromium"]],
  apk: [["add", "chromium"]],
  pacman: [["-S", "--noconfirm", "chromium"]],
};

function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

function findChromium() {
  const setting = process.env.FLOE_CHROMIUM;
  if (setting && !existsSync(setting)) throw new Error(`FLOE_CHROMIUM names ${setting}, which does not exist.`);
  if (setting) return setting;
  const downloaded = chromium.executablePath();
  return NAMES.map(onPath).find(Boolean) ?? (existsSync(downloaded) ? downloaded : undefined);
}

function downloadChromium() {
  console.log("No Chromium found. Trying Playwright's download.");
  const args = ["node_modules/@playwright/test/cli.js", "install", "--no-shell", "chromium"];
  spawnSync(process.execPath, args, { stdio: "inherit", timeout: 240_000 });
}

function installSystemChromium() {
  const manager = Object.keys(PACKAGE_MANAGERS).find(onPath);
  if (!manager) return;
  console.log(`The download failed. Installing Chromium with ${manager}.`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (const args of PACKAGE_MANAGERS[manager]) {
    const [command, ...rest] = [...(process.getuid?.() === 0 ? [] : ["sudo"]), manager, ...args];
    spawnSync(command, rest, { stdio: "inherit", env });
  }
}

/** Finds Chromium, getting one first if the machine has none. */
export function chromiumLaunchOptions() {
  if (!findChromium()) downloadChromium();
  if (!findChromium()) installSystemChromium();
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Could not get Chromium. Install it, or set FLOE_CHROMIUM to its path.");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}
