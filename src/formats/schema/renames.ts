import { distance } from "fastest-levenshtein";
import { sameType } from "../../table/types";
import type { FileMetadata, ResolvedColumn } from "../format";
import type { CommonOptions } from "../options";
import type { LikelyRename } from "../reading";
import type { SetFindings } from "./file-set";
import { rangesAgree } from "./value-range";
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

/** Whether the names are spelled differently and no more, or each word of one abbreviates the other's. */
function isSameName(first: string, second: string): boolean {
  const [a, b] = [first, second].map((name) =>
    name
      .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u)
      .map(lettersOf)
      .filter(Boolean),
  );
  const abbreviates = (short: string, long: string): boolean => short.length >= 3 && long.startsWith(short);
  const isLike = (word: string, at: number): boolean =>
    word === b[at] || abbreviates(word, b[at]) || abbreviates(b[at], word);
  return a.join("") === b.join("") || (a.length === b.length && a.every(isLike));
}

interface Candidate {
  old: ResolvedColumn;
  young: ResolvedColumn;
  score: number;
}

/** Pairs of columns whose names and types suggest a rename, the likeliest first. */
export function renameCandidates(columns: ResolvedColumn[], fileCount: number): Candidate[] {
  const gappy = columns.filter(({ members }) => members.length < fileCount);
  if (gappy.length > MAX_CANDIDATES) return [];
  const pairs = gappy.flatMap((young, at) => {
    const files = new Set(young.members.map(({ file }) => file));
    return gappy.slice(0, at).flatMap((old) => {
      if (old.members.some(({ file }) => files.has(file)) || !typesAgree(old, young)) return [];
      const hasSameDigits = old.name.replace(/\D/g, "") === young.name.replace(/\D/g, "");
      const score = Math.max(likeness(old.name, young.name), hasSameDigits && takesPlaceOf(old, young) ? 0.7 : 0);
      return score >= 0.7 ? { old, young, score } : [];
    });
  });
  return pairs.sort((a, b) => b.score - a.score);
}

/** The candidates whose values agree too. None is offered before its values have been seen. */
export function findRenames(
  columns: ResolvedColumn[],
  fileCount: number,
  measured: SetFindings["ranges"],
  { merges = [] }: CommonOptions,
): LikelyRename[] {
  if (measured.length === 0) return [];
  const ranges = new Map(measured);
  const keptApart = new Set(merges.filter(({ from, into }) => from === into).map(({ from }) => from));
  const pairs = renameCandidates(columns, fileCount).flatMap((pair) => {
    const { old, young } = pair;
    const [a, b] = [ranges.get(old.name), ranges.get(young.name)];
    const isDate = old.type.kind === "Date" || old.type.kind === "Datetime";
    if (keptApart.has(young.name) || (a && b && !rangesAgree(a, b, isDate))) return [];
    return { ...pair, isSure: isSameName(old.name, young.name) && (pair.score === 1 || Boolean(a && b)) };
  });
  const filesOf = new Map(
    columns.map((column) => [column, new Set<FileMetadata>(column.members.map(({ file }) => file))]),
  );
  const renames: LikelyRename[] = [];
  for (const { old, young, isSure } of pairs.sort((a, b) => Number(b.isSure) - Number(a.isSure))) {
    const [held, added] = [filesOf.get(old), filesOf.get(young)];
    if (!held || !added || [...added].some((file) => held.has(file))) continue;
    for (const file of added) held.add(file);
    filesOf.delete(young);
    renames.push({ from: young.name, into: old.name, isSure });
  }
  return renames;
}
