/** Keeps values up to a total size in bytes, and lets go of the least recently used. */
export class BudgetCache<Item> {
  readonly budget: number;
  private readonly entries = new Map<string, { item: Item; bytes: number }>();
  private total = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  get(key: string): Item | undefined {
    const entry = this.entries.get(key);
    if (entry) this.set(key, entry.item, entry.bytes);
    return entry?.item;
  }

  set(key: string, item: Item, bytes: number): void {
    this.delete(key);
    this.entries.set(key, { item, bytes });
    this.total += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.total <= this.budget) break;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    this.total -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
