import type { Rename } from "../../options";
import type { Notice, Remedy } from "../../reading";
import { nameKey, uniqueNames } from "../../schema/names";
import type { CsvOptions, FileChoices } from "../options";
import type { CsvColumn } from "../schema/resolve";
import type { FileProfile } from "../sniff/profile";

type Namer = (profile: FileProfile) => string[] | undefined;

/** Finds a file's names under these choices. Null if they leave the header as it is. */
function namerFor({ labelRows, hasHeader, skipLines }: FileChoices, newColumns: string[]): Namer | null {
  if (labelRows !== undefined) return ({ otherNames }) => otherNames[labelRows === "join" ? "joined" : "headed"];
  if (hasHeader !== undefined) return ({ otherNames }) => otherNames[hasHeader ? "headed" : "numbered"];
  if (skipLines === undefined) return null;
  // Each cell of the first row is its column's first sample.
  return ({ columns, dataLine }) =>
    skipLines + 1 === dataLine
      ? uniqueNames(
          columns.map(
            ({ evidence }, i) => newColumns[i] ?? evidence.find(({ line }) => line === dataLine)?.text ?? null,
          ),
        )
      : undefined;
}

function renamesBy(namer: Namer, paths: Set<string>, columns: CsvColumn[]): Rename[] {
  const files = new Set(columns.flatMap(({ members }) => members.map(({ file }) => file)));
  const names = new Map([...files].filter(({ path }) => paths.has(path)).map((file) => [file, namer(file.profile)]));
  return columns.flatMap(({ name, members }) => {
    // A column that is split off another is named by the user's choice.
    if (members[0].reading.split === "tag") return [];
    const pairs = members.map(({ file, index, column }) => ({
      // A column that is merged has its own name besides the scan's.
      from: nameKey(column.name) === nameKey(name) ? name : column.name,
      own: column.name,
      into: names.get(file)?.at(index) ?? column.name,
    }));
    const kept = new Set(pairs.filter(({ own, into }) => own === into).map(({ from }) => from));
    const changed = pairs.filter(({ own, into }) => own !== into);
    const unique = new Map(changed.map(({ from, into }) => [JSON.stringify([from, into]), { from, into }]));
    return [...unique.values()].map(({ from, into }) => ({ from, into, isCopy: kept.has(from) }));
  });
}

/** Tells each offer that reads the header another way which columns it renames. */
export function withRenames(notices: Notice[], columns: CsvColumn[], { newColumns = [] }: CsvOptions): Notice[] {
  const completed = ({ label, change }: Remedy): Remedy => {
    if (change.kind !== "files") return { label, change };
    const namer = namerFor(change.choices, newColumns);
    const renames = namer ? renamesBy(namer, new Set(change.paths), columns) : [];
    return { label, change: renames.length > 0 ? { ...change, renames } : change };
  };
  return notices.map((notice) => ({ ...notice, remedies: notice.remedies.map(completed) }));
}
