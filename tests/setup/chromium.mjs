import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { installSystemPackage, onPath } from "./system.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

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

/** Finds Chromium, getting one first if the machine has none. */
export function chromiumLaunchOptions() {
  if (!findChromium()) downloadChromium();
  if (!findChromium()) installSystemPackage("chromium");
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Could not get Chromium. Install it, or set FLOE_CHROMIUM to its path.");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}
