import type { SyntaxNode } from "@lezer/common";
import { SCAN_FUNCTIONS } from "../scan-functions";
import { fail, shorten, type Span, spanning } from "./errors";
import { decodeNumber, decodeString } from "./literals";
import type { Item, Loop, Name, Term, Trailer } from "./syntax";

const MAX_DEPTH = 620;
const MAX_TRAILERS = 2200;

const REFUSALS: Record<string, string> = {
  LambdaExpression: "Floe cannot run a lambda. Write it as a Polars expression, such as pl.col(...) * 2.",
  ConditionalExpression: "Floe cannot run if and else. Use pl.when(...).then(...).otherwise(...).",
  Slice: "Floe cannot slice with [:]. Use .head(n), .tail(n) or .slice(offset, length).",
  NamedExpression: "Floe does not read :=. Assign the name on a line of its own.",
};

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (child.name !== "Comment") children.push(child);
  }
  return children;
}

/** The runs of nodes between separators, without an empty one after a trailing separator. */
export function splitAt(nodes: SyntaxNode[], separator: string): SyntaxNode[][] {
  const runs: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) runs.push([]);
    else runs[runs.length - 1].push(node);
  }
  return runs.filter((run) => run.length > 0);
}

/** Turns the grammar's expression nodes into `Term`s. */
export class TermReader {
  private depth = 0;
  private readonly scanned: string[] = [];

  constructor(private readonly text: string) {}

  spelling(node: Span): string {
    return this.text.slice(node.from, node.to);
  }

  name(node: SyntaxNode): Name {
    const name = this.spelling(node);
    if (node.name !== "VariableName" && node.name !== "PropertyName") {
      fail(node, `Only a plain name can stand here, not ${shorten(name)}. To add a column, use .with_columns(...).`);
    }
    const stray = /[^\p{ID_Continue}]/u.exec(name)?.[0];
    if (stray) {
      const code = stray.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
      const hint = /[“”‘’]/.test(stray) ? " Use straight quotes." : /\s/.test(stray) ? " Use a plain space." : "";
      fail(node, `Python does not allow the character ${stray} (U+${code}) here.${hint}`);
    }
    return { ...spanning(node), name: name.normalize("NFKC") };
  }

  /** Terms with commas between them and no brackets round them. */
  terms(nodes: SyntaxNode[]): Term {
    if (nodes.length === 1) return this.term(nodes[0]);
    return { kind: "list", from: nodes[0].from, to: nodes[nodes.length - 1].to, items: this.items(nodes) };
  }

  targets(nodes: SyntaxNode[]): Name[] {
    const bare = nodes.length === 1 && nodes[0].name === "TupleExpression" ? childrenOf(nodes[0]).slice(1, -1) : nodes;
    return bare.filter((node) => node.name !== ",").map((node) => this.name(node));
  }

  /** `nodes` run from `for` to the end of what is looped over. */
  loop<Body>(nodes: SyntaxNode[], readBody: () => Body): [Loop, Body] {
    if (nodes[0].name !== "for") fail(nodes[0], "Floe reads only a plain for loop.");
    const inAt = nodes.findIndex((node) => node.name === "in");
    const targets = this.targets(nodes.slice(1, inAt));
    const source = this.terms(nodes.slice(inAt + 1));
    const before = this.scanned.length;
    const body = readBody();
    return [{ targets, source, scanned: new Set(this.scanned.slice(before)) }, body];
  }

  term(node: SyntaxNode): Term {
    if (++this.depth > MAX_DEPTH) fail(node, "This is nested too deeply: an expression can be 200 deep.");
    const term = this.convert(node);
    this.depth--;
    return term;
  }

  private convert(node: SyntaxNode): Term {
    const span = spanning(node);
    switch (node.name) {
      case "VariableName":
        return { kind: "name", ...this.name(node) };
      case "None":
        return { kind: "constant", ...span, value: null };
      case "Boolean":
        return { kind: "constant", ...span, value: this.spelling(node) === "True" };
      case "Number":
        return { kind: "constant", ...span, value: decodeNumber(this.spelling(node), span) };
      case "String":
      case "FormatString":
        return { kind: "text", ...span, parts: decodeString(this.spelling(node), span) };
      case "ContinuedString":
        return { kind: "text", ...span, parts: childrenOf(node).flatMap((s) => decodeString(this.spelling(s), s)) };
      case "ParenthesizedExpression":
        return { kind: "brackets", ...span, inner: this.term(childrenOf(node)[1]) };
      case "TupleExpression":
      case "ArrayExpression":
      case "SetExpression":
        return { kind: "list", ...span, items: this.items(childrenOf(node).slice(1, -1)) };
      case "DictionaryExpression":
        return { kind: "dict", ...span, items: this.items(childrenOf(node).slice(1, -1)) };
      case "ComprehensionExpression":
      case "ArrayComprehensionExpression":
      case "DictionaryComprehensionExpression":
        return this.comprehension(childrenOf(node).slice(1, -1), span);
      case "UnaryExpression": {
        const [operator, operand] = childrenOf(node);
        return { kind: "unary", ...span, operator: this.spelling(operator), operand: this.term(operand) };
      }
      case "BinaryExpression": {
        const children = childrenOf(node);
        const words = children.slice(1, -1);
        if (words.length === 0) fail(span, "This is nested too deeply: an expression can be 200 deep.");
        const operator = words.map((word) => this.spelling(word)).join(" ");
        const [left, right] = [this.term(children[0]), this.term(children[children.length - 1])];
        return { kind: "binary", ...span, operator, at: spanning(words[0]), left, right };
      }
      case "CallExpression":
      case "MemberExpression":
        return this.chain(node);
      default:
        return fail(span, REFUSALS[node.name] ?? `Floe cannot use ${shorten(this.spelling(node))} in a query.`);
    }
  }

  private chain(outermost: SyntaxNode): Term {
    const links: SyntaxNode[] = [];
    let node = outermost;
    while (node.name === "CallExpression" || node.name === "MemberExpression") {
      const children = childrenOf(node);
      if (children.length < 2 || links.push(children[children.length - 1]) > MAX_TRAILERS) {
        fail(outermost, "This chain is too long: a query can have 1,000 steps, and an expression can be 200 deep.");
      }
      node = children[0];
    }
    const base = this.term(node);
    const trailers = links.reverse().map((link) => this.trailer(link));
    trailers.forEach((trailer, index) => {
      const callee = index === 0 ? base : trailers[index - 1];
      if (trailer.kind !== "call" || !("name" in callee) || !SCAN_FUNCTIONS.has(callee.name)) return;
      for (const { value } of trailer.items) if (value.kind === "name") this.scanned.push(value.name);
    });
    return { kind: "chain", ...spanning(outermost), base, trailers };
  }

  private trailer(node: SyntaxNode): Trailer {
    if (node.name === "PropertyName") return { kind: "attribute", ...this.name(node) };
    const inside = childrenOf(node).slice(1, -1);
    if (node.name === "Subscript") return { kind: "index", ...spanning(node), index: this.terms(inside) };
    if (!inside.some((child) => child.name === "for")) {
      return { kind: "call", ...spanning(node), items: this.items(inside) };
    }
    const value = this.comprehension(inside, node);
    return { kind: "call", ...spanning(node), items: [{ key: null, keyword: null, spread: "", value }] };
  }

  private items(nodes: SyntaxNode[]): Item[] {
    return splitAt(nodes, ",").map((run) => {
      const [first, second] = run;
      const item = { key: null, keyword: null, value: this.term(run[run.length - 1]) };
      if (run.length === 1) return { ...item, spread: "" };
      if (run.length === 2 && (first.name === "*" || first.name === "**")) return { ...item, spread: first.name };
      if (run.length === 3 && second.name === ":") return { ...item, spread: "", key: this.term(first) };
      if (run.length === 3 && this.spelling(second) === "=") return { ...item, spread: "", keyword: this.name(first) };
      return fail(second, "Expected a comma here.");
    });
  }

  private comprehension(nodes: SyntaxNode[], span: Span): Term {
    const clauses = nodes.filter(({ name }) => name === "for" || name === "if");
    const extra = clauses.find((clause, index) => clause.name !== ["for", "if"][index]);
    if (extra) fail(extra, "Floe reads a comprehension with one for and at most one if.");
    const forAt = nodes.indexOf(clauses[0]);
    const ifAt = clauses.length > 1 ? nodes.indexOf(clauses[1]) : nodes.length;
    const [loop, items] = this.loop(nodes.slice(forAt, ifAt), () => this.items(nodes.slice(0, forAt)));
    if (items.length !== 1 || items[0].keyword || items[0].spread) fail(span, "Put this comprehension in [ and ].");
    const condition = ifAt < nodes.length ? this.term(nodes[ifAt + 1]) : null;
    return { kind: "comprehension", ...spanning(span), key: items[0].key, element: items[0].value, loop, condition };
  }
}
