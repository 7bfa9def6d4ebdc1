// Runs the unit and browser tests, and ends on their combined counts.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "floe-reports-"));
const [unitReport, browserReport] = [join(folder, "unit.json"), join(folder, "browser.json")];

const SUITES = [
  {
    args: [
      "node_modules/vitest/vitest.mjs",
      "run",
      "--reporter=default",
      "--reporter=json",
      `--outputFile=${unitReport}`,
    ],
    report: unitReport,
    count: (report) => [report.numPassedTests, report.numFailedTests],
  },
  {
    args: ["node_modules/@playwright/test/cli.js", "test", "--reporter=list,json"],
    report: browserReport,
    count: ({ stats }) => [stats.expected, stats.unexpected],
  },
];

let passed = 0;
let failed = 0;
for (const { args, report, count } of SUITES) {
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: browserReport };
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit", env });
  let counts = [0, 0];
  try {
    counts = count(JSON.parse(readFileSync(report, "utf8")));
  } catch {
    console.error(`${args[0]} wrote no report.`);
  }
  passed += counts[0];
  // A suite that broke before any test could fail still counts as a failure.
  failed += Math.max(counts[1], status === 0 ? 0 : 1);
}
rmSync(folder, { recursive: true });
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed === 0 && passed > 0 ? 0 : 1);
