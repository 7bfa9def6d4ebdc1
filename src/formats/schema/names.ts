/** Trimmed, with a name made up for an empty cell and a suffix for a repeat, as Polars gives them. */
export function uniqueNames(header: (string | null)[]): string[] {
  const names = header.map((cell) => cell?.trim() ?? "");
  const written = new Set(names);
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((given, index) => {
    const base = given || `column_${index + 1}`;
    let name = base;
    while (taken.has(name) || (name !== given && written.has(name))) {
      const repeat = repeats.get(base) ?? 0;
      repeats.set(base, repeat + 1);
      name = `${base}_duplicated_${repeat}`;
    }
    taken.add(name);
    return name;
  });
}

/** Names with the same key are one column across files. */
export function nameKey(name: string): string {
  return name.normalize().toLowerCase();
}
