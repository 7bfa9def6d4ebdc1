import type { StoredFiles } from "../../../document/stored";
import { type PageState, perPage } from "../page";
import { type SessionFile, randomKey } from "../session";
import { type Copy, database } from "./database";

/** For one query's files, and for all copies together. */
export const BUDGET = { bytes: 100_000_000, files: 2000, allBytes: 400_000_000 };

/** Handing a file to the database blocks the page for a moment, so they go a few at a time. */
const FILES_AT_ONCE = 32;

const rangeOf = (id: string, from = 0, to = Infinity): IDBKeyRange =>
  IDBKeyRange.bound([id, from], [id, to], false, true);

export const bytesOf = (files: SessionFile[]): number => files.reduce((sum, { blob }) => sum + blob.size, 0);

export function areSame(a: SessionFile[], b: SessionFile[]): boolean {
  const known = new Set(a);
  return a.length === b.length && b.every((file) => known.has(file));
}

/** The set that a file was last copied into or read from, so that queries on the same files share one. */
const copySetsOf = perPage(() => new WeakMap<SessionFile, { id: string; files: SessionFile[] }>());

function rememberSet(page: PageState, id: string, files: SessionFile[]): void {
  const known = { id, files };
  for (const file of files) copySetsOf(page).set(file, known);
}

/** Changes every set in one transaction. A set that is left with no query goes, with its copies. */
async function changeSets(page: PageState, change: (sets: StoredFiles[]) => StoredFiles[]): Promise<void> {
  const transaction = (await database(page)).transaction(["fileSets", "copies"], "readwrite");
  const [sets, copies] = [transaction.objectStore("fileSets"), transaction.objectStore("copies")];
  const write = async (): Promise<unknown> => {
    const before = await sets.getAll();
    const changed = change(before).filter((set) => !before.includes(set));
    return Promise.all(
      changed.flatMap((set): Promise<unknown>[] =>
        set.queries.length > 0 ? [sets.put(set)] : [sets.delete(set.id), copies.delete(rangeOf(set.id))],
      ),
    );
  };
  await Promise.all([write(), transaction.done]);
}

function without(set: StoredFiles, key: string): StoredFiles {
  return set.queries.includes(key) ? { ...set, queries: set.queries.filter((other) => other !== key) } : set;
}

function withQuery(set: StoredFiles, key: string): StoredFiles {
  return { ...set, queries: [...without(set, key).queries, key], usedAt: Date.now() };
}

export function releaseCopies(page: PageState, key: string): Promise<void> {
  return changeSets(page, (sets) => sets.map((set) => without(set, key)));
}

export function shareCopies(page: PageState, key: string, withKey: string): Promise<void> {
  return changeSets(page, (sets) => sets.map((set) => (set.queries.includes(key) ? withQuery(set, withKey) : set)));
}

export function clearCopies(page: PageState): Promise<void> {
  return changeSets(page, (sets) => sets.map((set) => ({ ...set, queries: [] })));
}

export async function listCopies(page: PageState): Promise<StoredFiles[]> {
  return (await (await database(page)).getAll("fileSets")).filter(({ isComplete }) => isComplete);
}

/**
 * Links a query to the stored copies of exactly these files, and unlinks it from any others. Returns whether such
 * copies exist.
 */
export async function linkToCopies(page: PageState, key: string, files: SessionFile[]): Promise<boolean> {
  const known = files.length > 0 ? copySetsOf(page).get(files[0]) : undefined;
  const id = known && areSame(known.files, files) ? known.id : null;
  let isLinked = false;
  await changeSets(page, (sets) => {
    isLinked = sets.some((set) => set.id === id);
    return sets.map((set) => (set.id === id ? withQuery(set, key) : without(set, key)));
  });
  return isLinked;
}

/**
 * Copies files for a query, evicting the least recently used copies. `goOn` is awaited before each batch, and false
 * cancels.
 */
export async function copyFiles(
  page: PageState,
  key: string,
  files: SessionFile[],
  goOn: () => Promise<boolean>,
): Promise<void> {
  if (!(await goOn())) return;
  const id = randomKey();
  const listed = files.map(({ path, isSample = false }) => ({ path, isSample }));
  const fresh = { id, queries: [key], files: listed, bytes: bytesOf(files), usedAt: Date.now(), isComplete: false };
  await changeSets(page, (sets) => {
    let total = 0;
    return [fresh, ...sets.toSorted((a, b) => b.usedAt - a.usedAt)].map((set) =>
      (total += set.bytes) > BUDGET.allBytes ? { ...set, queries: [] } : set,
    );
  });
  let isComplete = false;
  try {
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      if (!(await goOn()) || !(await copyBatch(page, id, files.slice(start, start + FILES_AT_ONCE), start))) return;
    }
    isComplete = true;
    rememberSet(page, id, files);
  } finally {
    const ending = isComplete ? { isComplete } : { queries: [] };
    await changeSets(page, (sets) => sets.map((set) => (set.id === id ? { ...set, ...ending } : set)));
  }
}

/** False if the set has been cleared meanwhile. */
async function copyBatch(page: PageState, id: string, files: SessionFile[], start: number): Promise<boolean> {
  // The bytes are copied into a Blob, since a browser may store only a File's path and lose it when the file changes.
  const blobs = await Promise.all(files.map(({ blob }) => new Response(blob.stream()).blob()));
  try {
    return await putCopies(page, id, blobs, start);
  } catch (error) {
    if (error instanceof DOMException && error.name === "QuotaExceededError") throw error;
    // Safari's private windows refuse to store a Blob, but take its bytes.
    return putCopies(page, id, await Promise.all(blobs.map((blob) => blob.arrayBuffer())), start);
  }
}

async function putCopies(page: PageState, id: string, copies: Copy[], start: number): Promise<boolean> {
  const transaction = (await database(page)).transaction(["fileSets", "copies"], "readwrite");
  const write = async (): Promise<boolean> => {
    if ((await transaction.objectStore("fileSets").count(id)) === 0) return false;
    await Promise.all(copies.map((copy, index) => transaction.objectStore("copies").put(copy, [id, start + index])));
    return true;
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

/** All of a query's copies, or none. */
export async function readCopies(page: PageState, key: string): Promise<SessionFile[]> {
  const stores = await database(page);
  const set = await stores.getFromIndex("fileSets", "queries", key);
  if (!set?.isComplete) return [];
  const blobs: Blob[] = [];
  for (let start = 0; start < set.files.length; start += FILES_AT_ONCE) {
    const copies = await stores.getAll("copies", rangeOf(set.id, start, start + FILES_AT_ONCE));
    blobs.push(...copies.map((copy) => (copy instanceof Blob ? copy : new Blob([copy]))));
  }
  if (blobs.length < set.files.length) return [];
  const files = set.files.map((file, index) => ({ ...file, blob: blobs[index] }));
  rememberSet(page, set.id, files);
  return files;
}
