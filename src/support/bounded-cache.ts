interface Entry<Value> {
  readonly value: Value;
  /** The cache's count of uses, when this was last used. */
  usedAt: number;
}

/**
 * Keeps values up to a total size. Those that have gone unused for longest are dropped first. Dropping one looks
 * through them all, so that reading one need not reorder them.
 */
export class BoundedCache<Key, Value> {
  private readonly maxSize: number;
  private readonly sizeOf: (value: Value) => number;
  private readonly entries = new Map<Key, Entry<Value>>();
  private size = 0;
  private uses = 0;

  constructor(maxSize: number, sizeOf: (value: Value) => number) {
    this.maxSize = maxSize;
    this.sizeOf = sizeOf;
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.usedAt = ++this.uses;
    return entry?.value;
  }

  set(key: Key, value: Value): void {
    this.delete(key);
    this.entries.set(key, { value, usedAt: ++this.uses });
    this.size += this.sizeOf(value);
    while (this.size > this.maxSize) {
      const [stalest] = [...this.entries].reduce((one, other) => (one[1].usedAt < other[1].usedAt ? one : other));
      this.delete(stalest);
    }
  }

  private delete(key: Key): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.size -= this.sizeOf(entry.value);
  }
}
