import { defineConfig } from "@playwright/test";
import { chromiumLaunchOptions } from "./tests/setup/chromium.mjs";

const port = Number(process.env.FLOE_TEST_PORT ?? 4871);

export default defineConfig({
  testDir: "tests/browser",
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1440, height: 900 },
    // A service worker would hide requests from the tests that route them. The offline tests allow it.
    serviceWorkers: "block",
    launchOptions: chromiumLaunchOptions(),
  },
  webServer: { command: `node dist/cli/floe.js --port ${port}`, port },
});
