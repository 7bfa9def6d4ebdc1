/** A small seeded generator (mulberry32), so that a seed names the same queries everywhere. */
export class Random {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  int(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.int(0, items.length - 1)];
  }

  /** From `low` to `high` different items, in any order. */
  some<Item>(items: readonly Item[], low: number, high: number): Item[] {
    const left = [...items];
    const length = Math.min(this.int(low, high), items.length);
    return Array.from({ length }, () => left.splice(this.int(0, left.length - 1), 1)[0]);
  }

  /** Makes each choice in a template, written `«one¦another»`. Choices nest. */
  choose(template: string): string {
    let text = template;
    while (text.includes("«")) text = text.replace(/«([^«»]*)»/, (_, choices) => this.pick(choices.split("¦")));
    return text;
  }
}
