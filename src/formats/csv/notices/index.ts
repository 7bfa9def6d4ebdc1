import type { NoticeFinder } from "../../format";
import type { Notice } from "../../reading";
import { listed } from "../../wording";
import type { CsvTypes } from "../file-scan";
import type { CsvOptions } from "../options";
import type { CsvColumn } from "../schema/resolve";
import { fileNotices } from "./files";
import { withRenames } from "./renames";
import { valueNotices } from "./values";

function unusedChoices({ columns: choices = [] }: CsvOptions, columns: CsvColumn[]): Notice[] {
  const names = new Set(columns.map(({ name }) => name));
  const unused = choices.filter(({ name, type }) => type !== undefined && !names.has(name)).map(({ name }) => name);
  if (unused.length === 0 || columns.length === 0) return [];
  const message = `No file has a column ${listed(unused)}, so the type chosen for it is not used.`;
  return [{ id: "unusedChoices", level: "warning", message, paths: [], remedies: [] }];
}

export const csvNotices: NoticeFinder<CsvTypes> = {
  find: (files, columns, options, isPerFile) => [
    ...withRenames([...valueNotices(columns, options, isPerFile), ...fileNotices(files)], columns, options),
    ...unusedChoices(options, columns),
  ],
};
