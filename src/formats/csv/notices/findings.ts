import type { ScanOptions } from "../../options";
import type { Notice, Remedy } from "../../reading";
import { listed, quoted } from "../../wording";
import type { ColumnChoice } from "../options";
import { pooledEvidence } from "../schema/metadata";
import type { CsvColumn, CsvMember } from "../schema/resolve";
import type { Evidence, TypeSample } from "../values/evidence";
import { place } from "./wording";

/** One column's share in a cause. */
export interface Finding {
  name: string;
  member: CsvMember;
  cell: TypeSample;
}

type CellFinder = (member: CsvMember) => TypeSample | null | undefined;

export function findAll(columns: CsvColumn[], pick: CellFinder): Finding[] {
  const findings: Finding[] = [];
  for (const { name, members } of columns) {
    for (const member of members) {
      const cell = pick(member);
      if (cell) findings.push({ name, member, cell });
    }
  }
  return findings;
}

export const distinct = (texts: string[]): string[] => [...new Set(texts)];

/** One notice for all findings of a cause. `tell` finishes a sentence that starts with the first one's place and value. */
export function noticeOf(
  id: string,
  level: Notice["level"],
  findings: Finding[],
  tell: string,
  remedies: Remedy[] = [],
): Notice[] {
  if (findings.length === 0) return [];
  const [{ name, member, cell }] = findings;
  const others = distinct(findings.map((finding) => finding.name)).slice(1);
  const also = others.length > 0 ? ` Likewise in ${listed(others)}.` : "";
  const message = `${place(member.file.path, cell)}: ${quoted(cell.text)} in column ${quoted(name)} ${tell}.${also}`;
  return [{ id, level, message, paths: distinct(findings.map((finding) => finding.member.file.path)), remedies }];
}

export function forColumns(
  label: string,
  findings: Finding[],
  choose: (name: string) => Omit<ColumnChoice, "name">,
): Remedy {
  const choices = distinct(findings.map(({ name }) => name)).map((name) => ({ name, ...choose(name) }));
  return { label, change: { kind: "columns", choices } };
}

export function asText(findings: Finding[]): Remedy {
  return forColumns("Read as text", findings, () => ({ type: "String" }));
}

/** Adds to the words for null that the columns have already. */
export function nullWordsFor(name: string, findings: Finding[], { columns }: ScanOptions): string[] {
  const chosen = columns?.find((choice) => choice.name === name)?.nullValues ?? [];
  return distinct([...chosen, ...findings.filter((found) => found.name === name).map(({ cell }) => cell.text)]);
}

/** Every sample that `pick` gives, where `findAll` takes one for each file. */
export function findEvery(columns: CsvColumn[], pick: (member: CsvMember) => Evidence): Finding[] {
  const findings: Finding[] = [];
  for (const { name, members } of columns) {
    for (const member of members) for (const cell of pick(member)) findings.push({ name, member, cell });
  }
  return findings;
}

const evidenceByMembers = new WeakMap<CsvMember[], Evidence>();

/** Most notices ask for it, and a column can have thousands of files. */
export function evidenceOf({ members }: CsvColumn): Evidence {
  if (members.length === 1) return members[0].column.evidence;
  const evidence = evidenceByMembers.get(members) ?? pooledEvidence(members);
  evidenceByMembers.set(members, evidence);
  return evidence;
}

/** A name for a new column. */
export function freeName(wanted: string, columns: CsvColumn[]): string {
  let name = wanted;
  for (let count = 2; columns.some((column) => column.name === name); count++) name = `${wanted} ${count}`;
  return name;
}

export function groupByName<Item extends { name: string }>(items: Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(item.name);
    if (group) group.push(item);
    else groups.set(item.name, [item]);
  }
  return groups;
}
