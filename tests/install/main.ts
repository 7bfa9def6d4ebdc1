// npm run test:install    Installs Floe outside the checkout, from a tarball and from a git URL, and uses each.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { chromium } from "@playwright/test";
import { chromiumLaunchOptions } from "../setup/chromium.mjs";

const root = mkdtempSync(join(tmpdir(), "floe-install-"));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

// As from a user's shell, not from inside an npm script.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache))|INIT_CWD)/.test(name)),
);
Object.assign(env, { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" });

async function run(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();
}

/** The checkout's files as they stand, without what is built or installed. */
async function copyCheckout(name: string) {
  const files = (await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(root, name, file));
  return join(root, name);
}

async function installAndUse(name: string, source: string) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", "install", source);
  const floe = join(folder, "node_modules/.bin/floe");
  assert.equal(await run(folder, floe, "--version"), version);
  assert.match(await run(folder, floe, "--help"), /floe run/);

  writeFileSync(join(folder, "a.csv"), "k,n\nx,1\ny,2\nx,3\n");
  const server = spawn(floe, ["--port", "0"], { cwd: folder });
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const address = /http:\S+/.exec(String(await once(server.stdout, "data")))[0];
    assert.equal(new URL(address).hostname, "127.0.0.1");
    for (const path of ["a.csv", "package.json", "cli/floe.js"])
      assert.equal((await fetch(address + path)).status, 404);
    const page = await browser.newPage();
    await page.goto(`${address}#code=${encodeURIComponent('pl.scan_csv("a.csv").group_by("k").sum()')}`);
    await page.getByLabel("Add files", { exact: true }).setInputFiles(join(folder, "a.csv"));
    await page.getByRole("gridcell", { name: "4", exact: true }).waitFor();
    const saving = page.waitForEvent("download");
    await page.keyboard.press("ControlOrMeta+s");
    await (await saving).saveAs(join(folder, "saved.floe.json"));
  } finally {
    server.kill();
    await browser.close();
  }
  assert.equal(await run(folder, floe, "run", "saved.floe.json", "--format", "csv"), "k,n\nx,4\ny,2");
}

const CHECKS = {
  "from a tarball": async () => {
    const checkout = await copyCheckout("packed");
    symlinkSync(resolve("node_modules"), join(checkout, "node_modules"));
    const tarball = (await run(checkout, "npm", "pack", "--silent")).split("\n").at(-1);
    await installAndUse("from-tarball", join(checkout, tarball));
  },
  "from a git URL": async () => {
    const checkout = await copyCheckout("repository");
    await run(checkout, "git", "init");
    await run(checkout, "git", "add", ".");
    await run(checkout, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Floe");
    await installAndUse("from-git", `git+${pathToFileURL(checkout).href}`);
  },
  "npm ci in a checkout builds nothing": async () => {
    const checkout = await copyCheckout("fresh");
    // Every dependency is a development one, so this runs npm's hooks without the downloads.
    await run(checkout, "npm", "ci", "--omit=dev");
    assert.equal(existsSync(join(checkout, "dist")), false);
  },
};

const outcomes = await Promise.all(
  Object.entries(CHECKS).map(async ([name, check]) => {
    try {
      await check();
      console.log(`ok: ${name}`);
      return true;
    } catch (error) {
      console.log(`FAILED: ${name}\n${String(error)}`);
      return false;
    }
  }),
);
rmSync(root, { recursive: true });
const failed = outcomes.filter((isGood) => !isGood).length;
console.log(`${outcomes.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
