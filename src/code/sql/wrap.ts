// Breaks a statement's long lines. Only white space outside quotes changes.

const WIDTH = 100;
/** The least width of a line, however deeply it is indented. */
const LEAST_WIDTH = 50;
/** Brackets round less than this are not worth opening. */
const SHORTEST_OPENED = 24;
const INDENT = "  ";

const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\w+|\|\||[^]/g;

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["CASE", "END"],
]);

/** What a new line may start with, the loosest first. */
const BREAKS = [["THEN", "ON"], ["OR"], ["AND"], ["||", "+"]];

interface Group {
  open: string;
  parts: Part[];
  close: string;
  flat: string;
}

type Part = string | Group;

function flatten(parts: Part[]): string {
  return parts.map((part) => (typeof part === "string" ? part : part.flat)).join("");
}

/** A bracket whose partner is on another line stays a plain token. */
function nest(tokens: string[]): Part[] {
  const parts: Part[] = [];
  const opened: { open: string; at: number }[] = [];
  for (const token of tokens) {
    const last = opened.at(-1);
    if (last && token === CLOSERS.get(last.open)) {
      opened.pop();
      const inside = parts.splice(last.at).slice(1);
      parts.push({ open: last.open, parts: inside, close: token, flat: last.open + flatten(inside) + token });
      continue;
    }
    if (CLOSERS.has(token)) opened.push({ open: token, at: parts.length });
    parts.push(token);
  }
  return parts;
}

/** Splits at the spaces that `isBreak` picks by their neighbours. */
function split(parts: Part[], isBreak: (before: Part, after: Part) => boolean): Part[][] {
  const pieces: Part[][] = [[]];
  parts.forEach((part, at) => {
    if (part === " " && at > 0 && isBreak(parts[at - 1], parts[at + 1])) pieces.push([]);
    else pieces[pieces.length - 1].push(part);
  });
  return pieces;
}

/** As many items on a line as fit. */
function fill(items: string[], width: number): string[] {
  const lines = items.slice(0, 1);
  for (const item of items.slice(1)) {
    if (lines[lines.length - 1].length + item.length < width) lines[lines.length - 1] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}

function layInside(parts: Part[], width: number, hangs = false): string[] {
  return lay(parts, Math.max(width - INDENT.length, LEAST_WIDTH), hangs).map((line) => INDENT + line);
}

/** Where it `hangs`, the lines after the first are indented. */
function lay(parts: Part[], width: number, hangs: boolean): string[] {
  const flat = flatten(parts).trim();
  if (flat.length <= width) return [flat];
  const stack = (pieces: Part[][], isHanging: boolean): string[] =>
    pieces.flatMap((piece, at) => (isHanging && at > 0 ? layInside(piece, width) : lay(piece, width, true)));

  const items = split(parts, (before) => before === ",");
  const groups = parts.filter((part) => typeof part !== "string");
  if (items.length > 1 && groups.length > 0) return stack(items, hangs);
  if (items.length > 1)
    return fill(items.map(flatten), width).map((line, at) => (hangs && at > 0 ? INDENT : "") + line);
  for (const words of BREAKS) {
    const pieces = split(parts, (_, after) => words.some((word) => word === after));
    if (pieces.length > 1) return stack(pieces, hangs);
  }
  const widest = groups.toSorted((a, b) => b.flat.length - a.flat.length).at(0);
  if (widest === undefined || widest.flat.length < SHORTEST_OPENED) return [flat];
  const at = parts.indexOf(widest);
  const branches = split(widest.parts, (_, after) => after === "WHEN" || after === "ELSE");
  return [
    ...lay([...parts.slice(0, at), widest.open], width, true),
    ...branches.flatMap((branch) => layInside(branch, width, widest.open === "CASE")),
    ...lay([widest.close, ...parts.slice(at + 1)], width, true),
  ];
}

export function wrap(statement: string): string {
  // A quoted name can hold a line break, so lines are found among the tokens.
  const lines: string[][] = [[]];
  for (const [token] of statement.matchAll(TOKEN)) {
    if (token === "\n") lines.push([]);
    else lines[lines.length - 1].push(token);
  }
  const wrapped = lines.flatMap((tokens) => {
    const depth = tokens.findIndex((token) => token !== " ");
    const margin = " ".repeat(Math.max(depth, 0));
    const width = Math.max(WIDTH - margin.length, LEAST_WIDTH);
    return lay(nest(tokens.slice(margin.length)), width, true).map((line) => margin + line);
  });
  return wrapped.join("\n");
}
