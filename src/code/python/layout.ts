// Python as a tree that knows where it may break, laid out as ruff would.

const WIDTH = 88;
const INDENT = "    ";

/** `flat` is the code on one line, or null if it holds a comment. */
export type Code =
  | string
  | ({ flat: string | null } & (
      | { kind: "brackets"; open: string; items: Code[]; close: string; commas: boolean }
      | { kind: "sequence"; parts: Code[]; isChain: boolean }
      | { kind: "joined"; parts: Code[] }
      | { kind: "directive"; marker: string; code: Code }
    ));

function flatOf(code: Code): string | null {
  return typeof code === "string" ? code : code.flat;
}

function flatten(parts: Code[], separator: string): string | null {
  const flats = parts.map(flatOf);
  return flats.includes(null) ? null : flats.join(separator);
}

function enclose(open: string, items: Code[], close: string, commas: boolean): Code {
  const inside = flatten(items, commas ? ", " : " ");
  return { kind: "brackets", open, items, close, commas, flat: inside === null ? null : open + inside + close };
}

export function invoke(callee: string, ...args: Code[]): Code {
  return apply(callee, args);
}

export function apply(callee: string, args: Code[]): Code {
  return enclose(`${callee}(`, args, ")", true);
}

export function list(items: Code[]): Code {
  return enclose("[", items, "]", true);
}

export function dict(entries: Code[]): Code {
  return enclose("{", entries, "}", true);
}

export function parenthesize(code: Code): Code {
  return enclose("(", [code], ")", false);
}

export function comprehension(element: Code, clauses: Code[]): Code {
  return enclose("[", [element, ...clauses], "]", false);
}

/** Parts that follow one another with no break between them. */
export function joined(...parts: Code[]): Code {
  return { kind: "joined", parts, flat: flatten(parts, "") };
}

export function keyword(name: string, value: Code): Code {
  return joined(`${name}=`, value);
}

/** A receiver and the `.method(...)` calls on it. */
export function chain(receiver: Code, ...links: Code[]): Code {
  if (links.length === 0) return receiver;
  const isChain = typeof receiver !== "string" && receiver.kind === "sequence" && receiver.isChain;
  const parts = [...(isChain ? receiver.parts : [receiver]), ...links];
  return { kind: "sequence", parts, isChain: true, flat: flatten(parts, "") };
}

/**
 * With `continues`, a left operand of the same precedence is flattened into this one, so that a long sum breaks evenly.
 */
export function operation(left: Code, operator: string, right: Code, continues = false): Code {
  const before =
    continues && typeof left !== "string" && left.kind === "sequence" && !left.isChain ? left.parts : [left];
  const parts = [...before, joined(`${operator} `, right)];
  return { kind: "sequence", parts, isChain: false, flat: flatten(parts, " ") };
}

/** Code on comment lines of its own, which Floe reads and Python does not. It must stand within brackets. */
export function directive(code: Code, marker = ""): Code {
  return { kind: "directive", marker: `# floe: ${marker === "" ? "" : `${marker} `}`, code, flat: null };
}

function isAside(code: Code): boolean {
  return typeof code !== "string" && code.kind === "directive";
}

function openingOf(code: Code): string {
  return typeof code === "string" ? code : code.kind === "brackets" ? code.open : "";
}

/** ruff breaks a chain of two calls inside its brackets, and a longer one before each dot. */
function breaksInside(code: Code): boolean {
  if (typeof code === "string" || code.kind !== "sequence") return true;
  return code.isChain && linesOfChain(code.parts).length <= 2 && !code.parts.some(isAside);
}

/** The lines of `before`, `code` and `after`, unindented, in `width` columns where that can be done. */
function lay(code: Code, width: number, before = "", after = ""): string[] {
  if (typeof code === "string") return [before + code + after];
  if (code.flat !== null && before.length + code.flat.length + after.length <= width)
    return [before + code.flat + after];
  switch (code.kind) {
    case "directive":
      return lay(code.code, width - code.marker.length, before, after).map((line) => code.marker + line);
    case "joined": {
      const lines = [before];
      code.parts.forEach((part, index) => {
        const next = code.parts.at(index + 1);
        // What must follow on the same line counts against its width.
        const tail = next === undefined ? after : openingOf(next);
        for (const line of lay(part, width, lines.pop() ?? "", tail)) lines.push(line);
        if (next !== undefined && tail !== "") lines.push((lines.pop() ?? "").slice(0, -tail.length));
      });
      return lines;
    }
    case "brackets":
      return layBrackets(code, width, before, after);
    case "sequence":
      return laySequence(code, width, before, after);
  }
}

function layBrackets(
  code: Extract<Code, { kind: "brackets" }>,
  width: number,
  before: string,
  after: string,
): string[] {
  const { open, items, close, commas } = code;
  if (items.length === 0) return [before + open + close + after];
  const inner = width - INDENT.length;
  const isCollection = commas && !open.endsWith("(");
  const together = isCollection ? null : flatten(items, commas ? ", " : " ");
  const comma = commas && (items.length > 1 || isCollection) ? "," : "";
  const lines =
    together !== null && together.length <= inner ? [together] : items.flatMap((item) => lay(item, inner, "", comma));
  return [before + open, ...lines.map((line) => INDENT + line), close + after];
}

/** The parts that start a line: a bare name, and an attribute after it, keep their first call. */
function linesOfChain(parts: Code[]): Code[] {
  const [first, second] = parts;
  const isName = typeof first === "string" && !first.endsWith(")");
  return isName && !isAside(second) ? [joined(first, second), ...parts.slice(2)] : parts;
}

function laySequence(
  code: Extract<Code, { kind: "sequence" }>,
  width: number,
  before: string,
  after: string,
): string[] {
  const parts = code.isChain ? linesOfChain(code.parts) : code.parts;
  if (breaksInside(code)) return lay(joined(...parts), width, before, after);
  const last = parts.length - 1;
  const endsInComment = isAside(parts[last]) && after !== "";
  const lines = parts.flatMap((part, index) =>
    lay(part, width, index === 0 ? before : "", index === last && !endsInComment ? after : ""),
  );
  return endsInComment ? [...lines, after] : lines;
}

/** `before` and `code` as one statement, with brackets added if it must break where Python allows no break. */
export function statement(before: string, code: Code, depth = 0): string {
  const width = WIDTH - depth * INDENT.length;
  const flat = flatOf(code);
  const fits = flat !== null && before.length + flat.length <= width;
  const lines = lay(fits || breaksInside(code) ? code : parenthesize(code), width, before);
  return lines.map((line) => INDENT.repeat(depth) + line).join("\n");
}

export function oneLine(code: Code): string {
  return lay(code, Infinity).join("\n");
}
