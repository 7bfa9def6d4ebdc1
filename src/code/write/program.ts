import type { NodeId, Query, QueryNode } from "../../plan/query";
import type { ScanStep, StepOf } from "../../plan/step";
import { isIncomplete } from "../../plan/steps";
import { foldIntoScan } from "../fold";
import { apply, directive, chain, type Code, comprehension, invoke, joined, list, statement } from "../python/layout";
import { describeStep } from "../step-traits";
import { quote } from "./literals";
import { nameGiver, subjectOf } from "./names";
import { forEachPath, type WrittenScan } from "./scan";
import { keywords, type MethodStep, writeTable } from "./steps";

/** Where the Code view and the export differ. */
export interface Spelling {
  scan(step: ScanStep, node: QueryNode, extra: Code[]): WrittenScan;
  step(step: MethodStep, other: string, node: QueryNode): Code[];
  /** Calls to chain onto a `pl.concat`. */
  afterConcat?(step: StepOf<"concat">, node: QueryNode): Code[];
}

export interface WrittenProgram {
  statements: string[];
  /** The variable that holds the output, and for a per-file one the list of its paths. */
  output: { name: string; paths: Code | null } | null;
}

const UNWIRED = "pl.LazyFrame()";
/** Python's own parser gives out on chains of a few hundred calls. */
const MAX_CHAIN = 50;

interface Place {
  node: QueryNode;
  inputs: (Place | null)[];
  readers: Place[];
  subject: string;
  /** For a per-file node, the paths that its list follows. */
  paths: Code | null;
  scan: WrittenScan | null;
  name: string | null;
}

function offSwitch({ disabled }: QueryNode): Code[] {
  return disabled ? [directive("off=True")] : [];
}

function pathsOf(scan: WrittenScan | null): Code | undefined {
  return scan?.paths && scan.excluded?.length ? forEachPath("path", scan.paths, scan.excluded) : scan?.paths;
}

/** Inputs before their readers, and the output's own steps last. A wire that would close a loop is left out. */
function placeNodes({ nodes, output }: Query, spelling: Spelling): Place[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const places = new Map<NodeId, Place | null>();
  const ordered: Place[] = [];
  const visit = (id: NodeId | null): Place | null => {
    const node = id === null ? undefined : byId.get(id);
    if (!node || places.has(node.id)) return (node && places.get(node.id)) ?? null;
    places.set(node.id, null);
    const { step } = node;
    const inputs = node.inputs.map(visit);
    const scan = step.kind === "scan" ? spelling.scan(step, node, offSwitch(node)) : null;
    const inherited = step.kind === "concat" && !node.disabled ? null : inputs.find((input) => input?.paths)?.paths;
    const subject = inputs[0]?.subject ?? subjectOf(step);
    const place = { node, inputs, readers: [], subject, paths: pathsOf(scan) ?? inherited ?? null, scan, name: null };
    for (const input of inputs) input?.readers.push(place);
    places.set(node.id, place);
    ordered.push(place);
    return place;
  };
  const read = new Set(nodes.flatMap(({ inputs }) => inputs));
  for (const { id } of nodes) if (id !== output && !read.has(id)) visit(id);
  visit(output);
  for (const { id } of nodes) visit(id);
  return ordered;
}

function canChain(place: Place): boolean {
  const [reader, second] = place.readers;
  if (!reader || second || reader.inputs[0] !== place || reader.node.step.kind === "concat") return false;
  if (reader.inputs.slice(1).some((input) => input?.paths)) return false;
  return place.node.step.kind !== "scan" || foldIntoScan(place.node.step, reader.node.step) === null;
}

/** Writes one variable's value. Per-file inputs are lists, so it wraps the value in a comprehension over them. */
class Assignment {
  private readonly loops = new Map<string, string>();
  private scan: WrittenScan | null = null;

  constructor(private readonly spelling: Spelling) {}

  write(place: Place): Code {
    const value = this.value(place);
    if (this.scan?.paths) return forEachPath(value, this.scan.paths, this.scan.excluded);
    if (this.loops.size === 0) return value;
    const lists = [...this.loops.keys()];
    const source = lists.length === 1 ? lists[0] : apply("zip", lists);
    return comprehension(value, [joined(`for ${[...this.loops.values()].join(", ")} in `, source)]);
  }

  private reference(place: Place | null | undefined): string {
    if (!place?.name) return UNWIRED;
    if (!place.paths) return place.name;
    const { size } = this.loops;
    const variable = this.loops.get(place.name) ?? (size === 0 ? "frame" : size === 1 ? "other" : `other${size}`);
    this.loops.set(place.name, variable);
    return variable;
  }

  private value(place: Place): Code {
    const { node, inputs, scan } = place;
    const { step } = node;
    if (step.kind === "scan") {
      this.scan = scan;
      return scan?.frame ?? UNWIRED;
    }
    if (step.kind === "table") return writeTable(step, offSwitch(node));
    if (step.kind === "concat") {
      const links = this.spelling.afterConcat?.(step, node) ?? [];
      return chain(this.concat(step, place), ...links);
    }
    const [input, other] = inputs;
    const receiver = input && !input.name ? this.value(input) : this.reference(input);
    const links = this.spelling.step(step, step.kind === "join" ? this.reference(other) : "", node);
    if (!node.disabled && !isIncomplete(step)) return chain(receiver, ...links);
    return chain(receiver, ...links.map((link) => directive(link, node.disabled ? "off" : "unfinished")));
  }

  private concat({ how, fileColumn }: StepOf<"concat">, { node, inputs }: Place): Code {
    const stacks = !node.disabled;
    const layers = (name: string, paths: Code): Code =>
      fileColumn === null
        ? name
        : comprehension(chain("frame", invoke(".with_columns", `pl.lit(path).alias(${quote(fileColumn)})`)), [
            joined("for path, frame in ", invoke("zip", paths, name)),
          ]);
    const lists = inputs.map((input) =>
      stacks && input?.name && input.paths ? layers(input.name, input.paths) : null,
    );
    const items = inputs.map((input, index) => {
      const many = lists[index];
      if (many !== null) return joined("*", many);
      return stacks || index === 0 ? this.reference(input) : directive(this.reference(input));
    });
    const hasFiles = lists.some((many) => many !== null);
    return apply("pl.concat", [
      (inputs.length === 1 && lists[0]) || list(items),
      ...keywords({ how: how !== "vertical" && quote(how) }),
      ...(fileColumn !== null && !hasFiles ? [directive(`file_column=${quote(fileColumn)}`)] : []),
      ...offSwitch(node),
    ]);
  }
}

/** One assignment for each branch and shared input. */
export function writeProgram(query: Query, spelling: Spelling): WrittenProgram {
  const places = placeNodes(query, spelling);
  const output = places.find(({ node }) => node.id === query.output);
  const giveName = nameGiver();
  const lengths = new Map<Place | null, number>();
  const statements: string[] = [];
  for (const place of places) {
    const length = 1 + (lengths.get(place.inputs[0]) ?? 0);
    if (place !== output && length < MAX_CHAIN && canChain(place)) {
      lengths.set(place, length);
      continue;
    }
    const value = new Assignment(spelling).write(place);
    place.name =
      place !== output ? giveName(describeStep(place.node.step, place.subject)) : place.paths ? "queries" : "query";
    statements.push(statement(`${place.name} = `, value));
  }
  return { statements, output: output?.name ? { name: output.name, paths: output.paths } : null };
}

const MODULES = ["glob", "gzip", "os", "re", "zipfile"];
const DATE_NAMES = ["date", "datetime", "time", "timedelta"];

/** The whole file: the imports that `blocks` need, then the blocks with blank lines between. */
export function withImports(blocks: string[]): string {
  const body = blocks.join("\n\n");
  const bare = body.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g, "");
  const uses = (name: string, next: string): boolean => new RegExp(`(?<![\\w.])${name}\\${next}`).test(bare);
  const dates = DATE_NAMES.filter((name) => uses(name, "("));
  const standard = [
    ...MODULES.filter((name) => uses(name, ".")).map((name) => `import ${name}`),
    ...(dates.length > 0 ? [`from datetime import ${dates.join(", ")}`] : []),
  ];
  const gap = body.startsWith("def ") ? "\n" : "";
  return `${[standard.join("\n"), `import polars as pl${gap}`, body].filter((part) => part !== "").join("\n\n")}\n`;
}
