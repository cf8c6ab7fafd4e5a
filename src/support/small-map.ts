/** A map that usually holds one entry, and only makes a `Map` for a second. Neither keys nor values are undefined. */
export class SmallMap<Key, Value> {
  private firstKey: Key | undefined = undefined;
  private firstValue: Value | undefined = undefined;
  private others: Map<Key, Value> | undefined = undefined;

  get size(): number {
    return this.firstKey === undefined ? 0 : 1 + (this.others?.size ?? 0);
  }

  get(key: Key): Value | undefined {
    return key === this.firstKey ? this.firstValue : this.others?.get(key);
  }

  set(key: Key, value: Value): void {
    this.firstKey ??= key;
    if (key === this.firstKey) this.firstValue = value;
    else {
      this.others ??= new Map();
      this.others.set(key, value);
    }
  }
}
