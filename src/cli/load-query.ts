import { readFileSync } from "node:fs";
import { parseProgram } from "../code/parse";
import { restoreDocument } from "../document/restore";
import type { EmbeddedFile } from "../document/saved";
import type { Rules } from "../formats/csv/options";
import { DEFAULT_FORMAT, type FormatName } from "../formats/options";
import type { NodeId, Query } from "../plan/query";
import { scanOfDrop } from "../plan/scan-step";
import { STEPS } from "../plan/steps";
import { Failure, UsageError } from "./failure";
import { asSource, existingPath } from "./paths";

export interface LoadedQuery {
  query: Query;
  /** For data files named with no query, whose format is known only once they have been opened. */
  queryFor?: (format: FormatName) => Query;
  /** The files that a saved query carries. */
  data?: EmbeddedFile[];
  /** The labels given to `--choose`. */
  choices?: string[];
  /** The file given to `--output`. */
  output?: string;
  /** The budget given to `--memory`. */
  memoryBytes?: number;
  /** Where a node is, in the terms that the query was given in; empty when that would say nothing. */
  placeOf(node: NodeId): string;
}

function stepName(query: Query, id: NodeId): string {
  const node = query.nodes.find((candidate) => candidate.id === id);
  if (node?.step.kind === "scan") return `scan_${node.step.format ?? DEFAULT_FORMAT}`;
  return node ? STEPS[node.step.kind].polars : id;
}

function readText(path: string): string {
  try {
    return readFileSync(existingPath(path), "utf8").replace(/^\ufeff/, "");
  } catch {
    throw new Failure(`${path} cannot be read. Check its name and folder.`);
  }
}

function fromCode(code: string, origin: string): LoadedQuery {
  const parsed = parseProgram(code);
  if (!parsed.ok) {
    const { line, column, message } = parsed.error;
    throw new Failure(`${origin}line ${line}, column ${column}: ${message}`);
  }
  const { query, spans } = parsed;
  const lineOf = (node: NodeId): number => code.slice(0, spans.get(node)?.from).split("\n").length;
  return { query, placeOf: (node) => `${origin}line ${lineOf(node)}, ${stepName(query, node)}` };
}

function fromDocument(path: string): LoadedQuery {
  const text = readText(path);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Failure(`${path} is not a saved Floe query: it is not whole JSON.`);
  }
  const restored = restoreDocument(json);
  if (!restored.ok) throw new Failure(`${path}: ${restored.message}`);
  const { query, data } = restored.document;
  return { query, data, placeOf: (node) => `${path}, step ${node} (${stepName(query, node)})` };
}

/** As a drop would read them, all into one table. */
function fromDataFiles(paths: string[], rules: Rules): LoadedQuery {
  const queryFor = (format: FormatName): Query => ({
    nodes: [
      {
        id: "scan",
        step: scanOfDrop(paths.map(asSource), format, { rules: rules === 1 ? undefined : rules }),
        inputs: [],
      },
    ],
    output: "scan",
  });
  return { query: queryFor(DEFAULT_FORMAT), queryFor, placeOf: () => "" };
}

export interface ReadingFlags {
  /** Given, it holds for every CSV scan. */
  rules: Rules | undefined;
  /** The edition for data files that are named with no query, unless one is given. */
  defaultRules: Rules;
  choices: string[] | undefined;
}

export function loadDataFiles(paths: string[], { rules, defaultRules, choices }: ReadingFlags): LoadedQuery {
  return { ...fromDataFiles(paths, rules ?? defaultRules), choices };
}

function withRules(query: Query, rules: Rules): Query {
  const nodes = query.nodes.map((node) =>
    node.step.kind === "scan" && (node.step.format ?? DEFAULT_FORMAT) === "csv"
      ? { ...node, step: { ...node.step, options: { ...node.step.options, rules } } }
      : node,
  );
  return { ...query, nodes };
}

export function loadQuery(code: string | undefined, paths: string[], flags: ReadingFlags): LoadedQuery {
  const { rules, choices } = flags;
  const flagged = (loaded: LoadedQuery): LoadedQuery => ({
    ...loaded,
    query: rules === undefined ? loaded.query : withRules(loaded.query, rules),
    choices,
  });
  if (code !== undefined && paths.length > 0) throw new UsageError("Give either -e CODE or files, not both.");
  if (code !== undefined) return flagged(fromCode(code, ""));
  if (paths.length === 0) throw new UsageError("Give a query (.py or .floe.json), -e CODE, or data files.");
  if (!paths.some((path) => /\.(py|json)$/i.test(path))) return loadDataFiles(paths, flags);
  const [path] = paths;
  if (paths.length > 1) throw new UsageError("Give one query. It names its own files.");
  return flagged(/\.py$/i.test(path) ? fromCode(readText(path), `${path}, `) : fromDocument(path));
}
