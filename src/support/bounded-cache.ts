/** Keeps values up to a total size. Those that have gone unused for longest are dropped first. */
export class BoundedCache<Key, Value> {
  private readonly maxSize: number;
  private readonly sizeOf: (value: Value) => number;
  /** A Map keeps the order of insertion, and a use inserts anew. */
  private readonly entries = new Map<Key, Value>();
  private size = 0;

  constructor(maxSize: number, sizeOf: (value: Value) => number) {
    this.maxSize = maxSize;
    this.sizeOf = sizeOf;
  }

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    if (value === undefined) return undefined;
    this.entries.delete(key);
    this.entries.set(key, value);
    return value;
  }

  set(key: Key, value: Value): void {
    this.delete(key);
    this.entries.set(key, value);
    this.size += this.sizeOf(value);
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.maxSize) break;
      this.delete(oldest);
    }
  }

  private delete(key: Key): void {
    const value = this.entries.get(key);
    if (value === undefined) return;
    this.entries.delete(key);
    this.size -= this.sizeOf(value);
  }
}
