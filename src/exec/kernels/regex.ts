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

/** Fills in `$1`, `${1}`, `$name` and `$$`. A group that does not exist is empty. */
export function fillTemplate(template: string, match: Match): string {
  return template.replaceAll(/\$(?:\$|\{([^}]*)\}|(\w+))/g, (_, braced?: string, bare?: string) => {
    const key = braced ?? bare;
    return key === undefined ? "$" : (match.group(/^\d+$/.test(key) ? Number(key) : key) ?? "");
  });
}
