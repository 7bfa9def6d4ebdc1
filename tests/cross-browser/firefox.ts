import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { installSystemPackage, onPath } from "../setup/system.mjs";
import type { Driver } from "./driver";

const findFirefox = () => process.env.FLOE_FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox");

function installFirefox() {
  if (!findFirefox()) {
    installSystemPackage({ "apt-get": "firefox-esr", dnf: "firefox", apk: "firefox-esr", pacman: "firefox" }, true);
  }
  if (!findFirefox()) throw new Error("Could not get Firefox. Install it, or set FLOE_FIREFOX to its path.");
}

/** The system's Firefox, over WebDriver BiDi. */
export async function startFirefox(folder: string): Promise<Driver> {
  installFirefox();
  const downloads = mkdtempSync(join(folder, "downloads-"));
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findFirefox(),
    extraPrefsFirefox: {
      "browser.download.dir": downloads,
      "browser.download.folderList": 2,
      "browser.download.alwaysOpenPanel": false,
    },
  });
  return {
    close: () => browser.close(),
    async open() {
      const context = await browser.createBrowserContext();
      const page = await context.newPage();
      await page.setViewport({ width: 1700, height: 900 });
      return {
        goto: (address) => page.goto(address),
        reload: () => page.reload(),
        evaluate: (source) => page.evaluate(source),
        click: (x, y) => page.mouse.click(x, y),
        type: (text) => page.keyboard.type(text),
        upload: async (selector, paths) => (await page.$(selector)).uploadFile(...paths),
        async watchDownloads() {
          for (const name of readdirSync(downloads)) rmSync(join(downloads, name));
          return async () => {
            // Firefox makes an empty file first, and renames a `.part` file over it at the end.
            const name = readdirSync(downloads).find((some) => !some.endsWith(".part"));
            const bytes = name && readFileSync(join(downloads, name));
            return bytes?.length ? { name, bytes } : undefined;
          };
        },
        close: () => context.close(),
      };
    },
  };
}
