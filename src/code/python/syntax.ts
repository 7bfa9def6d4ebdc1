import type { Span } from "./errors";
import type { TextPart } from "./literals";

// The part of Python that queries are written in.

export interface Name extends Span {
  name: string;
}

/** An argument, or an item of a list or dict. `spread` is a leading `*` or `**`. */
export interface Item {
  key: Term | null;
  keyword: Name | null;
  spread: "" | "*" | "**";
  value: Term;
}

export type Trailer = Span &
  ({ kind: "attribute"; name: string } | { kind: "call"; items: Item[] } | { kind: "index"; index: Term });

export interface Loop {
  targets: Name[];
  source: Term;
  /** The names that its body hands to a function that reads files. */
  scanned: Set<string>;
}

export type Term = Span &
  (
    | { kind: "name"; name: string }
    | { kind: "constant"; value: null | boolean | bigint | number }
    | { kind: "text"; parts: TextPart[] }
    | { kind: "list" | "dict"; items: Item[] }
    | { kind: "brackets"; inner: Term }
    | { kind: "unary"; operator: string; operand: Term }
    | { kind: "binary"; operator: string; at: Span; left: Term; right: Term }
    | { kind: "chain"; base: Term; trailers: Trailer[] }
    | { kind: "comprehension"; key: Term | null; element: Term; loop: Loop; condition: Term | null }
  );

export type Statement = Span &
  (
    | { kind: "import"; names: { name: string; path: string }[] }
    /** `a = b, c = value` has the targets `[[a], [b, c]]`. */
    | { kind: "assign"; targets: Name[][]; value: Term }
    | { kind: "term"; value: Term }
    | { kind: "for"; loop: Loop; body: Statement[] }
  );
