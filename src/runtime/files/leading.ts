import type { Query } from "../../plan/query";
import type { ScanStep } from "../../plan/step";
import type { DroppedFile } from "../protocol";
import { isHidden, isNamedZip, matchSource, type Named } from "./sources";

// A preview runs the query on the first rows of a few files. These functions pick the files, by name alone.

/** In per-file mode, this many results get a preview. */
export const PREVIEWED_FILES = 6;
/** Asking a file for its size goes to the disk, so few are asked. */
const MAX_SIZED_FILES = 16;

/** The files that a scan's first rows come from. */
function leadingFiles<File extends Named>(
  { sources, mode, options }: ScanStep,
  match: (source: string) => File[],
): File[] {
  const excluded = new Set(options.excluded);
  const wanted = mode === "perFile" ? PREVIEWED_FILES : 1;
  const found = sources.slice(0, PREVIEWED_FILES).flatMap(match);
  return [...new Set(found)].filter(({ path }) => !excluded.has(path)).slice(0, wanted);
}

/** The few files of a drop that the query's first rows may come from. What a zip holds cannot be told from outside. */
export function filesToPreview<File extends Named>(query: Query, dropped: File[]): File[] {
  const visible = dropped.filter(({ path }) => !isHidden(path));
  const files = new Map(visible.map((file) => [file.path, file]));
  const leading = query.nodes.flatMap(({ step }) =>
    step.kind === "scan" ? leadingFiles(step, (source) => matchSource(source, files, null).files) : [],
  );
  return [...new Set([...leading, ...visible.filter(isNamedZip).slice(0, 1)])];
}

/** The query with each scan cut down to its leading files, so that no other has to be opened. */
export function onLeadingFiles(query: Query, match: (source: string) => Named[]): Query {
  const nodes = query.nodes.map((node) => {
    if (node.step.kind !== "scan") return node;
    return { ...node, step: { ...node.step, sources: leadingFiles(node.step, match).map(({ path }) => path) } };
  });
  return { ...query, nodes };
}

const MONTH =
  /(?<!\p{L})(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|(oct|nov|dec)(ober|ember)?)(?!\p{L})/giu;

/** What names share that are alike but for their digits, their month, or the mark of a second download. */
export function familyOf(path: string): string {
  return path.replace(/ \(\d+\)|\d+/g, "").replace(MONTH, "");
}

/** Guesses the first file of a drop's largest table. Files of one family count as one table. */
export function likelyFirstFile(files: DroppedFile[]): DroppedFile | undefined {
  const families = new Map<string, { first: DroppedFile; count: number }>();
  for (const file of files.filter(({ path }) => /\.(csv|tsv|txt|arrows?|ipc|feather|gz|zip)$/i.test(path))) {
    const name = familyOf(file.path);
    const { first = file, count = 0 } = families.get(name) ?? {};
    families.set(name, { first: file.path < first.path ? file : first, count: count + 1 });
  }
  const commonest = [...families.values()].sort((a, b) => b.count - a.count).slice(0, MAX_SIZED_FILES);
  return commonest.sort((a, b) => b.count * b.first.blob.size - a.count * a.first.blob.size).at(0)?.first;
}
