import type { SyntaxNode } from "@lezer/common";
import { parser } from "@lezer/python";
import { fail, shorten, spanning } from "./errors";
import type { Prepared } from "./prepare";
import type { Statement, Term } from "./syntax";
import { childrenOf, splitAt, TermReader } from "./terms";

// Recovery would only cost time: the first fault is the one to show.
const strictParser = parser.configure({ strict: true });

const REFUSALS: Record<string, string> = {
  FunctionDefinition: "Floe cannot run def. Assign the frame or expression to a name, and use the name.",
  IfStatement: "Floe cannot run if. To choose rows use .filter(...), and to choose values use pl.when(...).",
  WhileStatement: "Floe cannot run while. To repeat a query for each file, use: for path in glob.glob(...).",
  PrintStatement: "print needs brackets: print(...).",
};

function failToParse({ text }: Prepared, stoppedAt: number): never {
  const rest = text.slice(stoppedAt);
  const [, gap = "", word = ""] = /^([ \t]*)([\p{ID_Continue}]+|[^\r\n]?)/u.exec(rest) ?? [];
  const from = stoppedAt + gap.length;
  const span = { from, to: from + word.length };
  if (word === "" || word === "#") fail({ from: Math.max(stoppedAt - 1, 0), to: from }, "This line ends too soon.");
  const startsLine = text.slice(text.lastIndexOf("\n", from) + 1, from).trim() === "";
  if (word === "." && startsLine) fail(span, "A chain that runs over several lines needs ( before it and ) after it.");
  if (word === "=") fail(span, "Unexpected =. To compare, write ==; to name a column, use .alias(...).");
  if (word === "&" || word === "|") fail(span, `Unexpected ${word}. Conditions are joined by a single & or |.`);
  if (word === "!") fail(span, "Unexpected !. To negate a condition, write ~ before it.");
  return fail(span, `Unexpected ${shorten(word)}. Is a comma, a dot or an operator missing before it?`);
}

function parseTree(prepared: Prepared): SyntaxNode {
  try {
    const parse = strictParser.startParse(prepared.forGrammar);
    for (;;) {
      const tree = parse.advance();
      if (tree) return tree.topNode;
      // Lezer cuts a chain short after 300 links, far below our own limits, and has no setting for it.
      Reflect.set(parse, "bigReductionCount", 0);
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return failToParse(prepared, Number(/\d+/.exec(error.message)?.[0] ?? 0));
  }
}

function readImport(reader: TermReader, node: SyntaxNode): Statement {
  const children = childrenOf(node).filter(({ name }) => name !== "(" && name !== ")");
  const importAt = children.findIndex(({ name }) => name === "import");
  const dotted = (nodes: SyntaxNode[]): string => nodes.map((part) => reader.spelling(part)).join("");
  const prefix = importAt === 0 ? "" : `${dotted(children.slice(1, importAt))}.`;
  const names = splitAt(children.slice(importAt + 1), ",").map((run) => {
    const [path, alias] = splitAt(run, "as");
    if (path[0].name === "*") fail(path[0], "Floe cannot import *. Name what you need, or write: import polars as pl");
    const first = reader.name(path[0]).name;
    return alias
      ? { name: reader.name(alias[0]).name, path: prefix + dotted(path) }
      : { name: first, path: prefix + first };
  });
  return { kind: "import", ...spanning(node), names };
}

function readStatement(reader: TermReader, node: SyntaxNode): Statement[] {
  const span = spanning(node);
  const children = childrenOf(node);
  switch (node.name) {
    case "StatementGroup":
    case "Body":
      return children.flatMap((child) =>
        child.name === ";" || child.name === ":" ? [] : readStatement(reader, child),
      );
    case "PassStatement":
      return [];
    case "ImportStatement":
      return [readImport(reader, node)];
    case "ExpressionStatement":
      return [{ kind: "term", ...span, value: reader.terms(children) }];
    case "AssignStatement": {
      const sides = splitAt(
        children.filter(({ name }) => name !== "TypeDef"),
        "AssignOp",
      );
      if (sides.length < 2) return [];
      const targets = sides.slice(0, -1).map((side) => reader.targets(side));
      return [{ kind: "assign", ...span, targets, value: reader.terms(sides[sides.length - 1]) }];
    }
    case "UpdateStatement": {
      const [target, update, ...rest] = children;
      const name = reader.name(target);
      if (update.name !== "UpdateOp") break;
      const operator = reader.spelling(update).slice(0, -1);
      const [left, right] = [reader.term(target), reader.terms(rest)];
      const value: Term = { kind: "binary", ...span, operator, at: spanning(update), left, right };
      return [{ kind: "assign", ...span, targets: [[name]], value }];
    }
    case "ForStatement": {
      const bodyAt = children.findIndex(({ name }) => name === "Body");
      if (bodyAt < children.length - 1) fail(children[bodyAt + 1], "Floe reads a for loop with no else.");
      const [loop, body] = reader.loop(children.slice(0, bodyAt), () => readStatement(reader, children[bodyAt]));
      return [{ kind: "for", ...span, loop, body }];
    }
    case "IfStatement":
      if (children.length !== 3 || !/^__name__ *== *(["'])__main__\1$/.test(reader.spelling(children[1]))) break;
      return readStatement(reader, children[2]);
  }
  if (node.type.isError) fail(span, "This is nested too deeply: an expression can be 200 deep.");
  const first = children[0] ?? node;
  const supported = "It reads imports, assignments, method chains, print(...) and a for loop over files.";
  return fail(first, REFUSALS[node.name] ?? `Floe cannot run ${shorten(reader.spelling(first))}. ${supported}`);
}

export function readStatements(prepared: Prepared): Statement[] {
  const reader = new TermReader(prepared.text);
  return childrenOf(parseTree(prepared)).flatMap((node) => readStatement(reader, node));
}
