import { distance } from "fastest-levenshtein";
import type { Field, Schema } from "../../table/types";
import type { Outcome } from "../binding";
import { positionOf } from "../bound";
import { parseIso } from "../literal";
import { problemOf, QueryError } from "../problem";
import type { NodeId } from "../query";

export const MAX_COLUMNS = 20_000;
const MAX_NAMES_LISTED = 8;

export function queryError(message: string): QueryError {
  return new QueryError({ kind: "query", message });
}

export function typeError(message: string): QueryError {
  return new QueryError({ kind: "type", message });
}

export function attempt<Result>(work: () => Result, node?: NodeId): Outcome<Result> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    return { ok: false, problem: problemOf(error, node) };
  }
}

/** A name for a message, in quotes unless it is a plain word. */
export function shown(name: string): string {
  return /^[\p{L}\p{N}_]+$/u.test(name) ? name : JSON.stringify(name);
}

export function listed(names: string[]): string {
  const more = names.length > MAX_NAMES_LISTED ? ` and ${names.length - MAX_NAMES_LISTED} more` : "";
  return names.slice(0, MAX_NAMES_LISTED).map(shown).join(", ") + more;
}

function nearest(name: string, names: string[]): string | undefined {
  const wanted = name.trim().toLowerCase();
  let best: string | undefined;
  let bestGap = Math.max(1, Math.ceil(wanted.length / 3)) + 1;
  for (const candidate of names) {
    const gap = distance(wanted, candidate.toLowerCase());
    if (gap < bestGap && gap < Math.max(wanted.length, candidate.length)) [best, bestGap] = [candidate, gap];
  }
  return best;
}

export function fieldNamed(schema: Schema, name: string): Field {
  const position = positionOf(schema, name);
  if (position >= 0) return schema[position];
  if (parseIso(name)) throw queryError(`no column ${shown(name)}; to mean the date, write pl.lit(${shown(name)})`);
  const names = schema.map((field) => field.name);
  const near = nearest(name, names);
  const others = names.length === 0 ? "the table has no columns" : `the columns are ${listed(names)}`;
  throw queryError(`no column ${shown(name)}; ${near === undefined ? others : `did you mean ${shown(near)}?`}`);
}

/** Each of the named columns once, or all of them for null. */
export function fieldsOf(schema: Schema, names: string[] | null): Schema {
  return names === null ? schema : [...new Set(names)].map((name) => fieldNamed(schema, name));
}

export function checkNames(fields: { name: string }[], advice = "give one another name, with alias"): void {
  if (fields.length > MAX_COLUMNS) {
    throw queryError(`this would give ${fields.length} columns, and the limit is ${MAX_COLUMNS}; choose fewer`);
  }
  const seen = new Set<string>();
  for (const { name } of fields) {
    if (seen.has(name)) throw queryError(`two columns would be named ${shown(name)}; ${advice}`);
    seen.add(name);
  }
}

export function checkCount(count: number, what: string): number {
  if (!Number.isInteger(count) || count < 0)
    throw queryError(`${what} must be a whole number, 0 or more, not ${count}`);
  return count;
}
