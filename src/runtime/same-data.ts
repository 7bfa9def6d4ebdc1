import type { Analysis } from "./protocol";

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Thousands of files may share one list of columns, which is then compared once. */
const equalLists = new WeakMap<unknown[], unknown[]>();

/** Compares arrays and plain objects by what they hold, and all else by identity. Neither may change afterwards. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    if (equalLists.get(a) === b) return true;
    const isSame = a.length === b.length && a.every((item, index) => isSameData(item, b[index]));
    if (isSame) equalLists.set(a, b);
    return isSame;
  }
  if (!isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && isSameData(a[key], b[key]))
  );
}

function keepSame<Report>(before: Record<string, Report>, now: Record<string, Report>): Record<string, Report> {
  const entries = Object.entries(now).map(([id, report]): [string, Report] => [
    id,
    isSameData(before[id], report) ? before[id] : report,
  ]);
  const isAllSame =
    entries.length === Object.keys(before).length && entries.every(([id, report]) => report === before[id]);
  return isAllSame ? before : Object.fromEntries(entries);
}

/** Every message brings new objects. Reports that say nothing new keep their old ones, so that nothing is redrawn. */
export function keepUnchanged(before: Analysis, now: Analysis): Analysis {
  return { ...now, nodes: keepSame(before.nodes, now.nodes), scans: keepSame(before.scans, now.scans) };
}
