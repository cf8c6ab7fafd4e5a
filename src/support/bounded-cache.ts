/** An entry in a list that runs from the least recently used to the most. */
interface Entry<Key, Value> {
  readonly key: Key;
  readonly value: Value;
  readonly size: number;
  older?: Entry<Key, Value> | undefined;
  newer?: Entry<Key, Value> | undefined;
}

/** Keeps values up to a total size. The least recently used are dropped first. */
export class BoundedCache<Key, Value> {
  private readonly maxSize: number;
  private readonly sizeOf: (value: Value) => number;
  private readonly entries = new Map<Key, Entry<Key, Value>>();
  private oldest: Entry<Key, Value> | undefined = undefined;
  private newest: Entry<Key, Value> | undefined = undefined;
  private size = 0;

  /** Without `sizeOf`, `maxSize` is a count of values. */
  constructor(maxSize: number, sizeOf: (value: Value) => number = () => 1) {
    this.maxSize = maxSize;
    this.sizeOf = sizeOf;
  }

  /** Counts as a use. */
  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.unlink(entry);
    this.append(entry);
    return entry.value;
  }

  /** Does not count as a use. */
  peek(key: Key): Value | undefined {
    return this.entries.get(key)?.value;
  }

  has(key: Key): boolean {
    return this.entries.has(key);
  }

  set(key: Key, value: Value): void {
    this.delete(key);
    const entry = { key, value, size: this.sizeOf(value) };
    this.entries.set(key, entry);
    this.append(entry);
    this.size += entry.size;
    while (this.oldest && this.size > this.maxSize) this.delete(this.oldest.key);
  }

  delete(key: Key): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.unlink(entry);
    this.size -= entry.size;
  }

  /** The least recently used first. */
  keys(): Key[] {
    const keys: Key[] = [];
    for (let entry = this.oldest; entry; entry = entry.newer) keys.push(entry.key);
    return keys;
  }

  /** The least recently used first. */
  values(): Value[] {
    return this.keys().map((key) => this.peek(key) as Value);
  }

  private append(entry: Entry<Key, Value>): void {
    entry.older = this.newest;
    entry.newer = undefined;
    if (this.newest) this.newest.newer = entry;
    else this.oldest = entry;
    this.newest = entry;
  }

  private unlink({ older, newer }: Entry<Key, Value>): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
  }
}
