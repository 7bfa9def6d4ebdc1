import type { RegexNode } from "../../plan/regex/tree";

/** The characters that every match has in a row, with null wherever something else may stand. */
function certainCodes(node: RegexNode): (number | null)[] {
  switch (node.kind) {
    case "set":
      return [node.set.length === 2 && node.set[1] === node.set[0] + 1 ? node.set[0] : null];
    case "assertion":
      return [];
    case "group":
      return certainCodes(node.body);
    case "sequence":
      return node.parts.flatMap(certainCodes);
    case "repeat":
      return node.min > 0 ? [null, ...certainCodes(node.body), null] : [null];
    case "choice":
      return node.parts.length === 1 ? certainCodes(node.parts[0]) : [null];
  }
}

/** The longest text that every match has in it, as UTF-8. It may be empty. */
export function requiredText(root: RegexNode): Uint8Array {
  let [longest, run] = ["", ""];
  for (const code of certainCodes(root)) {
    run = code === null ? "" : run + String.fromCodePoint(code);
    if (run.length > longest.length) longest = run;
  }
  return new TextEncoder().encode(longest);
}
