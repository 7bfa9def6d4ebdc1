/**
 * Turns a function of many items into a function of one. Calls that are made together go on together, `most` at a time,
 * which pays where each trip has a fixed cost.
 */
export function bundling<Item, Result>(
  most: number,
  doAll: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  let open: { items: Item[]; results: Promise<Result[]> } | null = null;
  return async (item) => {
    if (open === null || open.items.length === most) {
      const items: Item[] = [];
      const results = Promise.resolve().then(() => {
        if (open?.items === items) open = null;
        return doAll(items);
      });
      open = { items, results };
    }
    const place = open.items.push(item) - 1;
    return (await open.results)[place];
  };
}
