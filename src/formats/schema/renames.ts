import { distance } from "fastest-levenshtein";
import { sameType } from "../../table/types";
import type { FileMetadata, ResolvedColumn } from "../format";
import { widen } from "./widen";

/** Beyond this many columns with gaps, the files are different tables and not one that drifted. */
const MAX_CANDIDATES = 300;

function lettersOf(name: string): string {
  return name
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function isSubsequence(short: string, long: string): boolean {
  let at = 0;
  for (const char of long) if (char === short[at]) at++;
  return at === short.length;
}

/** From 0 to 1. Names with different digits, such as `sales_2023` and `sales_2024`, are different columns. */
function likeness(first: string, second: string): number {
  const [short, long] = [lettersOf(first), lettersOf(second)].sort((a, b) => a.length - b.length);
  if (short === long) return short === "" ? 0 : 1;
  if (short.length < 3 || short.replace(/\D/g, "") !== long.replace(/\D/g, "")) return 0;
  if (long.startsWith(short) || long.endsWith(short)) return 0.8;
  const closeness = 1 - distance(short, long) / long.length;
  return Math.max(closeness, short[0] === long[0] && isSubsequence(short, long) ? 0.7 : 0);
}

/** Whether the two files have the same columns but for these, which stand in the same place. */
function takesPlaceOf(old: ResolvedColumn, young: ResolvedColumn): boolean {
  const [a, b] = [old.members[0], young.members[0]];
  const [before, after] = [a.file.columns, b.file.columns];
  const isSameElsewhere = before.every(({ name }, index) => index === a.index || name === after[index]?.name);
  return a.index === b.index && before.length === after.length && before.length > 2 && isSameElsewhere;
}

function typesAgree(a: ResolvedColumn, b: ResolvedColumn): boolean {
  const isEmpty = ({ members }: ResolvedColumn): boolean => members.every(({ ownType }) => ownType === null);
  return sameType(a.type, b.type) || widen(a.type, b.type).kind !== "String" || isEmpty(a) || isEmpty(b);
}

/** Pairs of columns that no file has both of and that look like one column renamed. */
export function findRenames(columns: ResolvedColumn[], fileCount: number): { from: string; into: string }[] {
  const gappy = columns.filter(({ members }) => members.length < fileCount);
  if (gappy.length > MAX_CANDIDATES) return [];
  const filesOf = new Map(
    gappy.map((column) => [column, new Set<FileMetadata>(column.members.map(({ file }) => file))]),
  );
  const pairs = gappy.flatMap((young, at) =>
    gappy.slice(0, at).map((old) => {
      const byName = likeness(old.name, young.name);
      const hasSameDigits = old.name.replace(/\D/g, "") === young.name.replace(/\D/g, "");
      const score = Math.max(byName, hasSameDigits && takesPlaceOf(old, young) ? 0.7 : 0);
      return { old, young, score: byName === 1 || typesAgree(old, young) ? score : 0 };
    }),
  );
  const renames: { from: string; into: string }[] = [];
  for (const { old, young } of pairs.filter(({ score }) => score >= 0.7).sort((a, b) => b.score - a.score)) {
    const [held, added] = [filesOf.get(old), filesOf.get(young)];
    if (!held || !added || [...added].some((file) => held.has(file))) continue;
    for (const file of added) held.add(file);
    filesOf.delete(young);
    renames.push({ from: young.name, into: old.name });
  }
  return renames;
}
