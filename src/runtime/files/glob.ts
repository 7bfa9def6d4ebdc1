// Python's and Polars' globs: `*`, `?` and `[...]` within a name, `**` for any folders. Matched without a regular
// expression, since a pattern may come from a stranger's link and must not be able to stall the engine.

type Token = "any" | ((item: string) => boolean);

function matchTokens(tokens: Token[], items: string[]): boolean {
  let retryToken = -1;
  let retryItem = 0;
  let at = 0;
  for (let item = 0; item < items.length;) {
    const token = tokens.at(at);
    if (token === "any") {
      retryToken = ++at;
      retryItem = item;
    } else if (token?.(items[item])) {
      at++;
      item++;
    } else if (retryToken >= 0) {
      at = retryToken;
      item = ++retryItem;
    } else {
      return false;
    }
  }
  return tokens.slice(at).every((token) => token === "any");
}

function setToken(body: string): Token {
  const isNegated = body.startsWith("!");
  const ranges = [...body.slice(isNegated ? 1 : 0).matchAll(/(.)(?:-(.))?/gsu)];
  return (char) => ranges.some(([, low, high = low]) => char >= low && char <= high) !== isNegated;
}

export function nameMatcher(pattern: string): (name: string) => boolean {
  const tokens = [...pattern.matchAll(/\[(!?.[^\]]{0,255})\]|./gsu)].map(([text, set]): Token => {
    if (text === "*") return "any";
    return set === undefined ? (char) => text === "?" || char === text : setToken(set);
  });
  return (name) => matchTokens(tokens, Array.from(name));
}

export function pathMatcher(pattern: string): (path: string) => boolean {
  const tokens = pattern.split("/").map((part): Token => (part === "**" ? "any" : nameMatcher(part)));
  return (path) => matchTokens(tokens, path.split("/"));
}

export function isGlob(source: string): boolean {
  return /[*?[]/.test(source);
}

function escapeGlob(text: string): string {
  return text.replace(/[*?[]/g, "[$&]");
}

/** The glob for every file below a folder. */
export function folderGlob(folder: string): string {
  return `${escapeGlob(folder.replace(/(?<!\/)\/+$/, ""))}/**/*`;
}

/** By code point, as Polars and Python's `sorted` order paths. */
export function comparePaths(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function commonLength(names: string[], charAt: (name: string, at: number) => string | undefined): number {
  let length = 0;
  while (length < names[0].length && names.every((name) => charAt(name, length) === charAt(names[0], length))) length++;
  return length;
}

/** Sources for a scan of `paths`: the broadest tidy glob that matches none of `others`, or else the paths. */
export function sourcesFor(paths: string[], others: string[]): string[] {
  if (paths.length === 1) return paths;
  const head = paths[0].slice(
    0,
    commonLength(paths, (name, at) => name[at]),
  );
  const rests = paths.map((path) => path.slice(head.length));
  const tail = rests[0].slice(rests[0].length - commonLength(rests, (name, at) => name.at(-1 - at)));
  const tidyHead = head.replace(/\d[\d_.-]*$/, "").replace(/(^|\/)\p{L}$/u, "$1");
  const extension = /\.[^./]+(\.gz)?$/i.exec(tail)?.[0] ?? "";
  const folder = head.slice(0, head.lastIndexOf("/") + 1);
  const patterns = [
    `${escapeGlob(tidyHead)}*${escapeGlob(extension)}`,
    `${escapeGlob(head)}*${escapeGlob(tail)}`,
    `${escapeGlob(folder)}**/*${escapeGlob(extension)}`,
  ];
  const fitting = patterns.find((pattern) => {
    const matches = pathMatcher(pattern);
    return paths.every(matches) && !others.some(matches);
  });
  return fitting === undefined ? paths : [fitting];
}
