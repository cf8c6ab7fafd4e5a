/** A weather model's file, which may be too large to hold in memory. */
export interface InputBytes {
  readonly size: number;
  /** Gives fewer bytes than asked only at the end of the file. They need stay valid only until the next call. */
  readonly read: (offset: number, length: number) => Uint8Array;
}

/** A search reads little at first, since what it looks for is usually near, and doubles that up to the most. */
const FIRST_READ = 64;
const MAX_READ = 1 << 20;

/** A few bytes as Latin-1, in which each is one character. */
export function textAt({ read }: InputBytes, offset: number, length: number): string {
  return String.fromCharCode(...read(offset, length));
}

/** Where a short ASCII text next occurs, from `offset` on. */
export function findText({ read, size }: InputBytes, text: string, offset: number): number | undefined {
  const [first, ...rest] = Array.from(text, (character) => character.charCodeAt(0));
  for (let at = offset, length = FIRST_READ; at < size; at += length, length = Math.min(2 * length, MAX_READ)) {
    const bytes = read(at, Math.min(length + rest.length, size - at));
    for (let i = bytes.indexOf(first); i >= 0; i = bytes.indexOf(first, i + 1)) {
      if (rest.every((code, j) => bytes[i + 1 + j] === code)) return at + i;
    }
  }
  return undefined;
}
