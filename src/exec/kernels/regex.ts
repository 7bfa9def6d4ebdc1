import type { Match, Pattern } from "../regex/pattern";
import { ValueError } from "./kernel";

let engine: typeof Pattern | undefined;

export async function loadRegexEngine(): Promise<void> {
  engine ??= (await import("../regex/pattern")).Pattern;
}

export function compilePattern(source: string): Pattern {
  if (engine === undefined) throw new Error("The regular expression engine has not been loaded.");
  try {
    return new engine(source);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const advice = "mend it, or match plain text with literal=True";
    throw new ValueError(`${JSON.stringify(source)} is not a valid regular expression (${error.message})`, advice);
  }
}

/** Plain text, and the groups that `$1`, `${1}` and `$name` stand for. `$$` is a dollar sign. */
export function parseTemplate(template: string): (string | { group: number | string })[] {
  return template.split(/(\$(?:\$|\{[^}]*\}|\w+))/).map((part, index) => {
    if (index % 2 === 0 || part === "$$") return index % 2 === 0 ? part : "$";
    const key = part.startsWith("${") ? part.slice(2, -1) : part.slice(1);
    return { group: /^\d+$/.test(key) ? Number(key) : key };
  });
}

/** A group that does not exist is empty. */
export function fillTemplate(template: string, match: Match): string {
  return parseTemplate(template)
    .map((part) => (typeof part === "string" ? part : (match.group(part.group) ?? "")))
    .join("");
}
