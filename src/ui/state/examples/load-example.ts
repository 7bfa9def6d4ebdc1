import { parseProgram } from "../../../code/parse";
import { newDocument } from "../../../document/document";
import { EXAMPLE_PREFIX } from "../open/address";
import { replaceDocument } from "../open/open";
import type { PageState } from "../page";
import { exampleFiles } from "./example-files";
import { EXAMPLES, findExample } from "./examples";

export async function loadExample(page: PageState, name: string): Promise<void> {
  const example = findExample(name);
  if (!example) throw new Error(`There is no such example. These exist: ${EXAMPLES.map((e) => e.name).join(", ")}.`);
  const parsed = parseProgram(`import glob\nimport polars as pl\n${example.code}`);
  if (!parsed.ok) throw new Error(parsed.error.message);
  const view = { tab: example.tab ?? "build", results: example.results ?? "table", node: null };
  const files = await exampleFiles(name);
  replaceDocument(page, { ...newDocument(parsed.query, example.title), view }, { files, hash: EXAMPLE_PREFIX + name });
}
