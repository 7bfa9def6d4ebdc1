/** Keeps values up to a total size, in bytes or by count, and lets go of the least recently used. */
export class LruCache<Item, Key = string> {
  readonly budget: number;
  private readonly entries = new Map<Key, { item: Item; bytes: number }>();
  private total = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  get(key: Key): Item | undefined {
    const entry = this.entries.get(key);
    if (entry) this.set(key, entry.item, entry.bytes);
    return entry?.item;
  }

  /** The item under `key`, made if it is not there. */
  obtain(key: Key, make: () => Item, size = 1): Item {
    const item = this.entries.get(key)?.item ?? make();
    this.set(key, item, size);
    return item;
  }

  set(key: Key, item: Item, bytes: number): void {
    this.delete(key);
    this.entries.set(key, { item, bytes });
    this.total += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.total <= this.budget) break;
      this.delete(oldest);
    }
  }

  private delete(key: Key): void {
    this.total -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
