import { execFileSync } from "node:child_process";
import type { Browser } from "@playwright/test";

const SAMPLE_MS = 250;

/** The resident memory of all the browser's processes, in megabytes. */
export async function residentMegabytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", processInfo.map(({ id }) => id).join()], { encoding: "utf8" });
  return sizes.split("\n").reduce((sum, kilobytes) => sum + Number(kilobytes), 0) / 1024;
}

/** What `work` gives, and how far the browser's memory rose above where it stood. */
export async function withPeak<Result>(browser: Browser, work: () => Promise<Result>) {
  const idle = await residentMegabytes(browser);
  let peak = idle;
  const timer = setInterval(
    () => void residentMegabytes(browser).then((now) => (peak = Math.max(peak, now))),
    SAMPLE_MS,
  );
  const result = await work().finally(() => clearInterval(timer));
  return { ...result, megabytes: peak - idle };
}
