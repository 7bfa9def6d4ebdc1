import assert from "node:assert/strict";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Tab, until } from "./driver";

/** Runs in the page. The middle of an element that is enabled, uncovered and at rest, or null if there is none yet. */
async function aim(selector: string, text: string | null) {
  const element = [...document.querySelectorAll(selector)].find(
    (some) =>
      text === null ||
      [some, ...some.querySelectorAll("*")].some(
        (part) => part.firstChild?.nodeValue === text || part.textContent === text,
      ),
  );
  if (!element || element.matches(":disabled")) return null;
  const before = JSON.stringify(element.getBoundingClientRect());
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const box = element.getBoundingClientRect();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  return JSON.stringify(box) === before && element.contains(document.elementFromPoint(x, y)) ? [x, y] : null;
}

const ROWS = '[aria-label="Results"][aria-busy="false"] [role="row"]:has([role="gridcell"])';
const FILE_INPUT = 'input[aria-label="Add files"]';

/** What a user does in a tab, in any browser. */
export class User {
  constructor(
    readonly tab: Tab,
    private readonly folder: string,
  ) {}

  /** `work` is sent as text, so it can use only its arguments. */
  run<Args extends unknown[], Result>(work: (...args: Args) => Result, ...args: Args): Promise<Awaited<Result>> {
    return this.tab.evaluate(`(${String(work)})(...${JSON.stringify(args)})`);
  }

  /** The text of the first such element, or its value if it is a field. */
  read(selector: string) {
    return this.run((some) => {
      const element = document.querySelector(some);
      return element && (element.value ?? element.textContent);
    }, selector);
  }

  async see(selector: string, text = "") {
    await until(`${selector} to show “${text}”`, async () => (await this.read(selector))?.includes(text));
  }

  async click(selector: string, text: string | null = null) {
    const [x, y] = await until(`${selector} ${text ?? ""}`, () => this.run(aim, selector, text));
    await this.tab.click(x, y);
  }

  /** Opens a list, searches it and takes the first match. */
  async choose(opener: string, openerText: string | null, search: string) {
    await this.click(opener, openerText);
    await this.see("[cmdk-input]:focus");
    await this.tab.type(search);
    await this.see('[role="option"][aria-selected="true"]', search);
    await this.tab.type("\n");
    await until("the list to close", async () => (await this.read("[cmdk-input]")) === null);
  }

  async add(files: Record<string, string | Uint8Array>) {
    const folder = mkdtempSync(join(this.folder, "files-"));
    const paths = Object.keys(files).map((name) => join(folder, name));
    Object.values(files).forEach((content, index) => writeFileSync(paths[index], content));
    await this.see(FILE_INPUT);
    await this.tab.upload(FILE_INPUT, paths);
  }

  /** Waits for the final result's grids to hold these rows, and fails with what they hold instead. */
  async expectRows(expected: string[]) {
    const shown = () =>
      this.run(
        (rows) =>
          [...document.querySelectorAll(rows)].map((row) =>
            [...row.querySelectorAll('[role="gridcell"]')].map((cell) => cell.textContent).join(" "),
          ),
        ROWS,
      );
    await until("the rows", async () => isDeepStrictEqual(await shown(), expected)).catch(async (error) => {
      assert.deepEqual(await shown(), expected);
      throw error;
    });
  }

  /** Chooses from a menu, and gives the file that comes of it. */
  async download(menu: string, item: string) {
    const look = await this.tab.watchDownloads();
    await this.click(`button[aria-label="${menu}"]`);
    await this.click('[role="menuitem"]', item);
    return until(`the file of “${item}”`, look);
  }

  /** Waits until the browser has copies of the open query's files, which a reload needs. */
  async waitForCopies() {
    await until("the files to be copied", async () => {
      await this.click('button[aria-label="Your queries"]');
      await this.see('[role="dialog"] [role="status"]');
      const status = await this.read('[role="dialog"] [role="status"]');
      await this.click('[role="dialog"] button[aria-label="Close"]');
      return status.includes("Stored:");
    });
  }
}
