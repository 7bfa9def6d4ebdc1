import { RE2JS } from "re2js";
import { type CharSet, complement, difference } from "../../../plan/regex/char-set";
import { parseRegex } from "../../../plan/regex/parse";
import { printRegex, printRuns, printSet, re2Assertion } from "../../../plan/regex/print";
import { type Assertion, canBeEmpty, nodesOf, type RegexNode, type RegexTree } from "../../../plan/regex/tree";
import { membersOf } from "../../../plan/regex/unicode";
import type { SqlTarget } from "../dialect";
import { refusal } from "../syntax";

// Floe's regular expressions are Rust's. DuckDB runs RE2, whose short classes know only ASCII, and Spark runs Java's.

export const WHITE_SPACE = String.raw`[\t-\r\x{85}\pZ]`;

/** The general categories that both engines know, each before its parts. */
const CATEGORIES = "L M N P S Z Lu Ll Lt Lm Lo Mn Mc Nd Nl No Pc Pd Ps Pe Po Sm Sc Sk So Zs Cf".split(" ");
/** A set with more edges than this is easier to read by its categories. */
const MOST_EDGES_LISTED = 12;

export interface Regex {
  /** The pattern in the target engine's syntax. */
  source: string;
  /** The first is the whole match. A group without a name has an empty one. */
  groups: { name: string; canBeEmpty: boolean; canBePassedBy: boolean; differsInJava: boolean }[];
}

function unsupported(pattern: string, what: string): Error {
  return refusal(`the regular expression "${pattern}" has ${what}; write it another way`);
}

/** What goes between square brackets: the categories that lie wholly in the set, then the rest. */
function byCategory(set: CharSet): string {
  let [names, rest] = ["", set];
  for (const category of CATEGORIES) {
    const members = membersOf(`\\p{${category}}`);
    for (const [letter, part] of [["P", complement(members)] as const, ["p", members] as const]) {
      const left = difference(rest, part);
      if (left.length < rest.length && difference(part, set).length === 0)
        [names, rest] = [`${names}\\${letter}{${category}}`, left];
    }
  }
  return names + printRuns(rest);
}

function printLegibly(set: CharSet): string {
  if (set.length <= MOST_EDGES_LISTED) return printSet(set);
  const [plain, negated] = [`[${byCategory(set)}]`, `[^${byCategory(complement(set))}]`];
  return negated.length < plain.length ? negated : plain;
}

function duckdbAssertion(assertion: Assertion): string | undefined {
  // RE2 finds `\B` between the bytes of one character.
  if (assertion.kind === "word" && (assertion.isUnicode || assertion.edge === "inside")) return undefined;
  return re2Assertion(assertion);
}

function javaAssertion(assertion: Assertion): string | undefined {
  if (assertion.kind === "text") return assertion.edge === "start" ? "^" : "\\z";
  if (assertion.kind === "line")
    return assertion.isCrlf
      ? undefined
      : assertion.edge === "start"
        ? String.raw`(?:^|(?<=\n))`
        : String.raw`(?=\n|\z)`;
  if (!assertion.isUnicode) return undefined;
  const spellings = {
    boundary: String.raw`\b`,
    inside: String.raw`\B`,
    start: String.raw`\b(?=\w)`,
    end: String.raw`\b(?!\w)`,
    startHalf: String.raw`(?:\b(?=\w)|\B(?!\w))`,
    endHalf: String.raw`(?!\w)`,
  };
  // Java also tries the place between the halves of a surrogate pair, where it sees no word on either side.
  const needsWord = ["boundary", "start", "end"].includes(assertion.edge);
  return `(?U:${spellings[assertion.edge]})${needsWord ? "" : String.raw`(?![\x{dc00}-\x{dfff}])`}`;
}

function groupsOf({ root, names }: RegexTree): Regex["groups"] {
  const nodes = nodesOf(root);
  const isOptional = (node: RegexNode): boolean => node.kind === "choice" || (node.kind === "repeat" && node.min === 0);
  const optional = new Set(nodes.filter(isOptional).flatMap(nodesOf));
  // Java ends a loop at a round that matches nothing, and can leave a group as a round that it gave up had set it.
  const rounds = nodes.flatMap((node) => (node.kind === "repeat" && node.max > 1 ? [node.body] : []));
  const unsure = new Set(rounds.flatMap((body) => nodesOf(body).slice(canBeEmpty(body) ? 0 : 1)));
  const mayPreferEmpty = (node: RegexNode): boolean =>
    node.kind === "choice" || (node.kind === "repeat" && !node.isGreedy);
  const endsElsewhere = rounds.filter(canBeEmpty).flatMap(nodesOf).some(mayPreferEmpty);
  return [root, ...nodes.filter(({ kind }) => kind === "group")].map((node, index) => ({
    name: names[index],
    canBeEmpty: canBeEmpty(node),
    canBePassedBy: index > 0 && optional.has(node),
    differsInJava: endsElsewhere || (index > 0 && unsure.has(node)),
  }));
}

function reading<Result>(pattern: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const reason = error instanceof Error ? error.message.replace(/^error parsing regexp: |: `.*$/gs, "") : "";
    throw unsupported(pattern, `a fault (${reason})`);
  }
}

export function translateRegex(pattern: string, target: SqlTarget): Regex {
  const tree = reading(pattern, () => parseRegex(pattern));
  const source = printRegex(tree.root, {
    set: printLegibly,
    assertion(assertion, spelling) {
      const written = target === "duckdb" ? duckdbAssertion(assertion) : javaAssertion(assertion);
      if (written !== undefined) return written;
      if (assertion.kind !== "word") throw unsupported(pattern, `${spelling} under the flag R`);
      const reason = assertion.isUnicode ? ", and DuckDB knows only ASCII words" : " without the flag u";
      throw unsupported(pattern, spelling + reason);
    },
  });
  if (target === "duckdb") reading(pattern, () => RE2JS.compile(source));
  return { source, groups: groupsOf(tree) };
}

/** Reads `$1`, `${1}`, `$name` and `$$`. A group that does not exist is empty. */
export function readTemplate(template: string, { groups }: Regex): (string | number)[] {
  return [...template.matchAll(/\$(?:\$|\{([^}]*)\}|(\w+))|\$|[^$]+/g)].map(([text, braced, plain]) => {
    const key: string | undefined = braced ?? plain;
    if (key === undefined) return text === "$$" ? "$" : text;
    const index = /^\d+$/.test(key) ? Number(key) : groups.findIndex(({ name }) => name !== "" && name === key);
    return index >= 0 && index < groups.length ? index : "";
  });
}
