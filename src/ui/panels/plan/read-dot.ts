import {
  type ClusterStatementASTNode,
  type EdgeTargetASTNode,
  type GraphASTNode,
  type LiteralASTNode,
  parse,
} from "@ts-graphviz/ast";
import { formatCount } from "../../controls/format";
import { blankNode, type PlanNode, readersBeforeInputs } from "./graph";

const MAX_NODES = 20_000;
const MAX_EDGES = 40_000;

/** The colours in the legend of a physical plan. */
const FLAGS = new Map([
  ["0.16 0.3 1.0", "memory-intensive"],
  ["0.0 0.3 1.0", "in-memory fallback"],
]);
const ENTITIES = new Map([
  ["amp", "&"],
  ["lt", "<"],
  ["gt", ">"],
  ["quot", '"'],
]);
const COMMENT_STRING_OR_BREAK = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"\\]*(?:\\[^][^"\\]*)*"?|\n/g;

/** A notebook shows a string as Python would write it. */
function outOfPythonQuotes(text: string): string {
  if (!text.startsWith("'") || !text.endsWith("'")) return text;
  return text.slice(1, -1).replaceAll(/\\([n\\'])/g, (_, escaped: string) => (escaped === "n" ? "\n" : escaped));
}

/**
 * Polars 2 breaks lines in labels, which the parser refuses. The breaks move to the line's end, so later lines keep
 * their numbers.
 */
function withLabelsOnOneLine(text: string): string {
  let owed = 0;
  return text.replaceAll(COMMENT_STRING_OR_BREAK, (token) => {
    if (token.startsWith("/")) return token;
    if (token === "\n") {
      const breaks = token.repeat(1 + owed);
      owed = 0;
      return breaks;
    }
    const lines = token.split(/\r?\n/);
    owed += lines.length - 1;
    return lines.join("\\n");
  });
}

function lineOf(fault: unknown): number | null {
  let place = fault;
  for (const key of ["cause", "location", "start", "line"]) {
    place = place instanceof Object ? Object.getOwnPropertyDescriptor(place, key)?.value : undefined;
  }
  return typeof place === "number" ? place : null;
}

function parseGraph(text: string): GraphASTNode {
  let graph: GraphASTNode | undefined;
  try {
    graph = parse(withLabelsOnOneLine(text), { maxASTNodes: 0 }).children.find((child) => child.type === "Graph");
  } catch (error) {
    const line = lineOf(error);
    const where = line === null ? "It is not valid DOT." : `Line ${line} is not valid DOT.`;
    throw new Error(`${where} Check that all of the text is there, from “digraph” to the last “}”.`, { cause: error });
  }
  if (!graph) throw new Error("It holds no graph.");
  return graph;
}

function textOf({ value, quoted }: LiteralASTNode, id: string): string {
  const text =
    quoted === "html"
      ? value.replaceAll(/<br\b[^<>]*>/gi, "\n").replaceAll(/<[^<>]*>/g, "")
      : value.replaceAll(/\\(.)/g, (_, escaped: string) =>
          "nlr".includes(escaped) ? "\n" : escaped === "N" ? id : escaped,
        );
  const lines = text.replaceAll(/&(\w+);/g, (whole, name: string) => ENTITIES.get(name) ?? whole).split("\n");
  return lines.flatMap((line) => line.trimEnd() || []).join("\n");
}

function idsOf(target: EdgeTargetASTNode): string[] {
  return (target.type === "NodeRef" ? [target] : target.children).map(({ id }) => id.value);
}

function nodesOf({ children, directed }: GraphASTNode): PlanNode[] {
  const nodes = new Map<string, PlanNode>();
  let edges = 0;
  const nodeOf = (id: string): PlanNode => {
    const node = nodes.get(id) ?? blankNode(id, id);
    nodes.set(id, node);
    if (nodes.size > MAX_NODES) throw new Error(`It has more than ${formatCount(MAX_NODES)} nodes.`);
    return node;
  };
  const connect = (from: string, to: string): void => {
    if (++edges > MAX_EDGES) throw new Error(`It has more than ${formatCount(MAX_EDGES)} edges.`);
    // Older versions of Polars write an undirected graph, with the reader first.
    const [input, reader] = directed ? [from, to] : [to, from];
    nodeOf(reader).inputs.push(nodeOf(input));
  };
  const take = (statement: ClusterStatementASTNode): void => {
    if (statement.type === "Subgraph") statement.children.forEach(take);
    if (statement.type === "Edge") {
      const ends = statement.targets.map(idsOf);
      for (let at = 1; at < ends.length; at++)
        for (const from of ends[at - 1]) for (const to of ends[at]) connect(from, to);
    }
    if (statement.type !== "Node") return;
    const node = nodeOf(statement.id.value);
    for (const attribute of statement.children) {
      if (attribute.type !== "Attribute") continue;
      if (attribute.key.value === "label") node.label = textOf(attribute.value, node.id);
      if (attribute.key.value === "fillcolor") node.flag = FLAGS.get(attribute.value.value);
    }
  };
  children.forEach(take);
  return [...nodes.values()];
}

/** The plan in DOT text, and that text. Throws an error that tells the user what is wrong with it. */
export function readDot(pasted: string): { text: string; roots: PlanNode[] } {
  const text = outOfPythonQuotes(pasted.trimEnd().replace(/^\s+(?=')/, ""));
  const nodes = nodesOf(parseGraph(text));
  if (nodes.length === 0) throw new Error("Its graph has no nodes.");
  const read = new Set(nodes.flatMap(({ inputs }) => inputs));
  const roots = nodes.filter((node) => !read.has(node));
  if (readersBeforeInputs(roots).length < nodes.length)
    throw new Error("Its edges go round in a loop, as no plan's do.");
  return { text, roots };
}
