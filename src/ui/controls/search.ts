/** The items that hold every word typed: exact names first, then names that start so, then the rest. */
export function search<Item extends { label: string; keywords?: string }>(items: Item[], text: string): Item[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === "") return items;
  const words = wanted.split(/\s+/);
  const rankOf = ({ label, keywords = "" }: Item): number => {
    const name = label.toLowerCase();
    const more = keywords.toLowerCase();
    const tests = [
      label === text,
      name === wanted,
      more.split(" ")[0] === wanted,
      name.startsWith(wanted),
      name.includes(wanted),
      words.every((word) => name.includes(word) || more.includes(word)),
    ];
    return tests.indexOf(true);
  };
  return items
    .map((item) => ({ item, rank: rankOf(item) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
