import { lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { writeOutput } from "../../../src/cli/write-output";

function folderWithOutput() {
  const folder = mkdtempSync(join(tmpdir(), "floe-output-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "out.csv"), "before");
  return { folder, output: join(folder, "out.csv") };
}

test("a fault halfway leaves the old file and nothing else", async () => {
  const { folder, output } = folderWithOutput();
  async function* failing() {
    yield "half";
    throw new Error("the disk is full");
  }
  await expect(writeOutput(failing(), output)).rejects.toThrow("out.csv cannot be written: the disk is full");
  expect([readdirSync(folder), readFileSync(output, "utf8")]).toEqual([["out.csv"], "before"]);
});

test("a link is written through", async () => {
  const { folder, output } = folderWithOutput();
  symlinkSync(output, join(folder, "link.csv"));
  await writeOutput(["after"], join(folder, "link.csv"));
  expect([lstatSync(join(folder, "link.csv")).isSymbolicLink(), readFileSync(output, "utf8")]).toEqual([true, "after"]);
});
