import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { MAX_LINK_LENGTH } from "../../src/document/link";
import { until } from "./driver";
import type { User } from "./user";

/** Opens the page, with a fragment, in a profile of its own. It closes the tab before. */
export type Open = (hash?: string) => Promise<User>;

const code = (text: string) => `#code=${encodeURIComponent(text)}`;
const numbers = (count: number) => Array.from({ length: count }, (_, n) => `${n}\n`).join("");
const PER_FILE = ['.react-flow__node [role="radio"]', "Per file"] as const;
const LINK = '[role="dialog"] [aria-label="Link"]';

export const CHECKS: Record<string, (open: Open) => Promise<void>> = {
  async "five files are grouped as one table, then per file"(open) {
    const user = await open();
    await user.add(Object.fromEntries([0, 1, 2, 3, 4].map((n) => [`part_${n}.csv`, "foo,bar\n1,\n2,ham\n3,spam\n"])));
    await user.see('[aria-label="Results"][aria-busy="false"] [role="grid"][aria-rowcount="16"]');
    await user.see(".scan-matches", "5 files");
    await user.choose("button", "Add step", "Group by");
    await user.choose('[aria-label="Key 1"] [role="combobox"]', null, "bar");
    await user.choose('button[aria-label="Add summary"]', null, "foo");
    await user.expectRows(["null 5 5", "ham 5 10", "spam 5 15"]);
    await user.click(...PER_FILE);
    await user.expectRows(Array.from({ length: 5 }, () => ["null 1 1", "ham 1 2", "spam 1 3"]).flat());
  },

  async "a large file is shared among the workers, beside a gzipped and a zipped one"(open) {
    const text = `k,v,note\n${'a,1,"x\ny"\nb,2,\n'.repeat(400_000)}`;
    const scan = 'pl.scan_csv(["big*.csv", "big*.gz", "big.zip"])';
    const user = await open(code(`${scan}.group_by("k").agg((pl.sum("v") // 100000).alias("v"))`));
    await user.add({
      "big_1.csv": text,
      "big_2.csv.gz": gzipSync(text),
      "big.zip": zipSync({ "3.csv": Buffer.from(text) }),
    });
    await user.expectRows(["a 12", "b 24"]);
  },

  async "a whole-table step gets a worker of its own"(open) {
    const user = await open(code('pl.scan_csv("n.csv").select(pl.col("n").rank(descending=True)).tail(2)'));
    await user.add({ "n.csv": `n\n${numbers(100_000)}` });
    await user.expectRows(["2.0", "1.0"]);
  },

  async "a drop made as the page opens is read, every time"(open) {
    for (let turn = 0; turn < 8; turn++) {
      const user = await open();
      await user.add({ "one.csv": "a,b\n1,2\n" });
      await user.expectRows(["1 2"]);
    }
  },

  async "a result downloads in one format after another, and per file as a zip"(open) {
    const [user, text] = [await open(), "name,n\né,-5\nx,\n"];
    await user.add({ "a.csv": text, "b.csv": "name,n\n" });
    await user.expectRows(["é -5", "x null"]);
    const download = async (format: string) => (await user.download("Download rows", format)).bytes;
    const csv = await user.download("Download rows", "CSV");
    assert.deepEqual([csv.name, String(csv.bytes)], ["untitled-query.csv", text]);
    assert.match(String(await download("Parquet")), /^PAR1.*é.*PAR1$/s);
    assert.deepEqual([...tableFromIPC(await download("Arrow IPC")).getChild("n")], [-5n, null]);
    assert.deepEqual(JSON.parse(String(await download("JSON")))[0].rows, [
      ["é", -5],
      ["x", null],
    ]);
    await user.click(...PER_FILE);
    await user.see('[aria-label="Results"][aria-busy="false"] article');
    const members = Object.entries(unzipSync(await download("CSV"))).map(([name, bytes]) => [name, strFromU8(bytes)]);
    assert.deepEqual(members, [
      ["a.csv", text],
      ["b.csv", "name,n\n"],
    ]);
  },

  async "a download too large to gather in memory is whole"(open) {
    const line = "x".repeat(999);
    const user = await open(code(`pl.scan_csv("a.csv").with_columns(text=pl.lit("${line}"))`));
    await user.add({ "a.csv": `n\n${numbers(36_000)}` });
    const { bytes } = await user.download("Download rows", "CSV");
    assert.ok(bytes.equals(Buffer.from(`n,text\n${numbers(36_000).replaceAll("\n", `,${line}\n`)}`)));
  },

  async "a link made with data opens in another profile"(open) {
    const author = await open(code('pl.scan_csv("a.csv").select(pl.sum("n"))'));
    await author.add({ "a.csv": "n\n40\n2\n" });
    await author.expectRows(["42"]);
    await author.click("button", "Share");
    await author.see(LINK, "#q=");
    const bare = await author.read(LINK);
    await author.click('[role="dialog"] label', "Include data");
    const link = await until("the link", async () => {
      const shown = await author.read(LINK);
      return shown.length > bare.length && shown;
    });
    await (await open(new URL(link).hash)).expectRows(["42"]);
  },

  async "a link of the first release opens, and so does one of the greatest length"(open) {
    const fixture = readFileSync("tests/fixtures/documents/version-1.link.txt", "utf8").trim();
    const hash = fixture.slice(fixture.indexOf("#"));
    await (await open(hash)).see(".react-flow__node");
    // What follows a link's body is ignored, which makes a link of any length.
    await (await open(hash.padEnd(MAX_LINK_LENGTH, "x"))).see(".react-flow__node");
  },

  async "a reload brings back the query, its files and a draft"(open) {
    const user = await open(code('pl.scan_csv("a.csv").select(d=2 * pl.col("n"))'));
    await user.add({ "a.csv": "n\n1\n2\n" });
    await user.expectRows(["2", "4"]);
    await user.waitForCopies();
    await user.click('[aria-label="Formula"]');
    await user.run(() => getSelection().modify("move", "forward", "lineboundary"));
    await user.tab.type(" - ");
    await user.tab.reload();
    await user.expectRows(["2", "4"]);
    await user.see('[aria-label="Formula"]', '2 * pl.col("n") -');
  },

  async "an example runs, and its chart and plan are drawn"(open) {
    const user = await open("#example=five");
    await user.expectRows(["null 5 5", "ham 5 10", "spam 5 15"]);
    await user.click('[aria-label="Results"] [role="radio"]', "Chart");
    await user.see('[aria-label="Results"] [role="figure"]', "spam");
    await user.click('[role="tab"]', "Plan");
    await user.see('[role="tabpanel"][data-state="active"]', "No rule changed this plan");
  },
};
