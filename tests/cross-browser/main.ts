// npm run test:cross-browser [-- firefox|webkit [WORD]]    The built page in Firefox and in Safari's engine.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveFloe } from "../bench/floe";
import { CHECKS, type Open } from "./checks";
import type { Driver, Tab } from "./driver";
import { startFirefox } from "./firefox";
import { User } from "./user";
import { startWebKit } from "./webkit";

const BROWSERS: Record<string, (folder: string) => Promise<Driver>> = { firefox: startFirefox, webkit: startWebKit };
const [only, word = ""] = process.argv.slice(2);

const folder = mkdtempSync(join(tmpdir(), "floe-browsers-"));
const floe = await serveFloe();
const counts = { passed: 0, failed: 0 };

function fail(name: string, error: unknown) {
  counts.failed++;
  console.log(`FAILED: ${name}\n${String(error)}`);
}

async function runCheck(driver: Driver, name: string, check: (open: Open) => Promise<void>) {
  let tab: Tab | undefined;
  try {
    await check(async (hash = "") => {
      await tab?.close();
      tab = undefined;
      tab = await driver.open();
      await tab.goto(floe.address + hash);
      return new User(tab, folder);
    });
    counts.passed++;
    console.log(`ok: ${name}`);
  } catch (error) {
    fail(name, error);
    console.log(
      `The page said: ${await tab?.evaluate("document.body.innerText.slice(0, 2000)").then(JSON.stringify, String)}`,
    );
  }
  await tab?.close();
}

for (const [browser, start] of Object.entries(BROWSERS).filter(([name]) => only === undefined || name === only)) {
  let driver: Driver | undefined;
  try {
    driver = await start(folder);
    for (const [name, check] of Object.entries(CHECKS)) {
      if (name.includes(word)) await runCheck(driver, `${browser}: ${name}`, check);
    }
  } catch (error) {
    fail(browser, error);
  }
  await driver?.close();
}

floe.close();
rmSync(folder, { recursive: true });
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed === 0 && counts.passed > 0 ? 0 : 1;
