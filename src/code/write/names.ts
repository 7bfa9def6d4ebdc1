import type { Step } from "../../plan/step";

const KEYWORDS =
  "False None True and as assert async await break class continue def del elif else except finally for from global " +
  "if import in is lambda nonlocal not or pass raise return try while with yield __debug__";
const RESERVED = new Set(KEYWORDS.split(" "));

/** Names that the code round a variable uses. */
const TAKEN =
  "pl cs glob math re gzip zipfile date datetime time timedelta print sorted zip list float int str bool range len open " +
  "path paths frame frames other query queries result results read_text read_rows";

/** Only ASCII, since Python normalises other letters in a name and would change a column's. */
export function isKeywordName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name) && name !== "self" && name !== "print";
}

export function words(text: string): string {
  const plain = text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "");
  const parts = plain.split(/[^a-z\d]+/).filter((part) => /^[a-z]/.test(part));
  return parts.slice(0, 3).join("_").slice(0, 24);
}

/** What a table is about, going by its source. */
export function subjectOf(source: Step): string {
  if (source.kind !== "scan") return source.kind === "table" ? "table" : "rows";
  const folders = (source.sources[0] ?? "").replace(/(\.[a-z]{2,4}){1,2}$/i, "").split("/");
  return folders.map(words).findLast((name) => name !== "") ?? "data";
}

/** Hands out each variable name once. */
export function nameGiver(): (wanted: string) => string {
  const taken = new Set(TAKEN.split(" "));
  return (wanted) => {
    const base = RESERVED.has(wanted) || TAKEN.split(" ").includes(wanted) ? `${wanted}_table` : wanted;
    let name = base;
    for (let serial = 2; taken.has(name); serial++) name = `${base}_${serial}`;
    taken.add(name);
    return name;
  };
}
