import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import type { Outcome } from "./answers";
import type { Case } from "./cases";

// Polars' answers, kept with their queries and files so that a replay needs neither Python nor the generator.

const FILE = new URL("../fixtures/polars-answers.json.gz", import.meta.url);

export function writeRecording(cases: Case[], answers: Outcome[]): void {
  const sets = [...new Set(cases.map(({ files }) => files))];
  const entries = cases.map(({ name, code, files }, index) => ({
    name,
    code,
    set: sets.indexOf(files),
    answer: answers[index],
  }));
  writeFileSync(FILE, gzipSync(JSON.stringify({ sets, entries }), { level: 9 }));
}

export function readRecording(): (Case & { answer: Outcome })[] {
  const { sets, entries } = JSON.parse(gunzipSync(readFileSync(FILE)).toString());
  return entries.map(({ set, ...entry }: { set: number }) => ({ ...entry, files: sets[set] }));
}
