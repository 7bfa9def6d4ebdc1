import type { CharSet } from "./char-set";

/** `startHalf` asks only that no word ends here, and `endHalf` that none begins. */
export type WordEdge = "boundary" | "inside" | "start" | "end" | "startHalf" | "endHalf";

export type Assertion =
  | { kind: "text"; edge: "start" | "end" }
  | { kind: "line"; edge: "start" | "end"; isCrlf: boolean }
  | { kind: "word"; edge: WordEdge; isUnicode: boolean };

/** A regular expression with its flags applied, so that no engine's own idea of a flag or a class matters. */
export type RegexNode =
  | { kind: "set"; set: CharSet }
  | { kind: "assertion"; assertion: Assertion; spelling: string }
  | { kind: "group"; index: number; body: RegexNode }
  | { kind: "repeat"; min: number; max: number; isGreedy: boolean; body: RegexNode }
  | { kind: "sequence" | "choice"; parts: RegexNode[] };

export interface RegexTree {
  root: RegexNode;
  /** Each group's name, or an empty text. The first is the whole match. */
  names: string[];
}

/** A node and all that is in it, in the order of the pattern's text. */
export function nodesOf(node: RegexNode): RegexNode[] {
  return [node, ...("parts" in node ? node.parts : "body" in node ? [node.body] : []).flatMap(nodesOf)];
}

/** Whether it can match no characters, if its assertions hold. */
export function canBeEmpty(node: RegexNode): boolean {
  switch (node.kind) {
    case "set":
      return false;
    case "assertion":
      return true;
    case "group":
      return canBeEmpty(node.body);
    case "repeat":
      return node.min === 0 || canBeEmpty(node.body);
    case "sequence":
      return node.parts.every(canBeEmpty);
    case "choice":
      return node.parts.some(canBeEmpty);
  }
}
