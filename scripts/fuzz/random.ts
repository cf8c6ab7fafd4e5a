/** A seeded xorshift generator, with the mutations that the targets share. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Up to three cuts, insertions and repeats. None at all is common, so that good input is exercised too. */
  mutate<T>(items: readonly T[], fragment: () => readonly T[]): T[] {
    const result = [...items];
    for (let edits = this.below(4); edits > 0; edits--) {
      const at = this.below(result.length + 1);
      const kind = this.below(8);
      if (kind === 0) result.length = at;
      else if (kind === 1) result.splice(at, 0, ...result.slice(this.below(at), at));
      else result.splice(at, this.below(3), ...(kind === 2 ? [] : fragment()));
    }
    return result;
  }

  mutateText(text: string, fragments: readonly string[]): string {
    const fragment = (): string[] => [this.oneIn(10) ? String.fromCharCode(this.below(0x10000)) : this.pick(fragments)];
    return this.mutate([...text], fragment).join("");
  }

  mutateBytes(bytes: Uint8Array, fragments: readonly (readonly number[])[]): Uint8Array {
    return Uint8Array.from(this.mutate([...bytes], () => (this.oneIn(3) ? [this.below(256)] : this.pick(fragments))));
  }
}
