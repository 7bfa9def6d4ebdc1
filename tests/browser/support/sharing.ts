import { deflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { test as base, expect } from "./page";

/** `reader` opens an address in a profile of its own. */
export const test = base.extend<{ reader: (address: string) => Promise<Page> }>({
  reader: async ({ browser }, run) => {
    const pages: Page[] = [];
    const errors: string[] = [];
    await run(async (address) => {
      const page = await browser.newPage();
      pages.push(page);
      page.on("pageerror", (error) => errors.push(error.message));
      await page.goto(address);
      return page;
    });
    for (const page of pages) await page.close();
    expect(errors).toEqual([]);
  },
});

export async function openShare(page: Page) {
  await page.getByRole("button", { name: "Share", exact: true }).click();
  return page.getByRole("dialog", { name: "Share this query" });
}

export async function sharedLink(page: Page) {
  const field = page.getByRole("dialog").getByRole("textbox", { name: /^(Link|Embed code)$/ });
  await expect(field).toHaveValue(/#/);
  return field.inputValue();
}

/** A link to any JSON, packed without the page's help. */
export function linkTo(json: string) {
  const body = deflateSync(json).toString("base64url");
  return `./#q=1.${body.length}.${body}`;
}

/** Waits until the browser keeps copies of so many files. */
export async function expectCopies(page: Page, words: string) {
  await expect(async () => {
    await page.getByRole("button", { name: "Your queries" }).click();
    try {
      await expect(page.getByRole("dialog").getByRole("status")).toContainText(words, { timeout: 700 });
    } finally {
      await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
    }
  }).toPass({ timeout: 15_000 });
}
