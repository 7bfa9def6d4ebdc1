export function without<Item>(items: readonly Item[], index: number): Item[] {
  return items.toSpliced(index, 1);
}

export function swapped<Item>(items: readonly Item[], a: number, b: number): Item[] {
  return items.with(a, items[b]).with(b, items[a]);
}

export function toggled<Item>(items: readonly Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((other) => other !== item) : [...items, item];
}
