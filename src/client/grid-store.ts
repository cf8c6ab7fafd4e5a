/** Anything that keeps strings by key: `localStorage`, React Native's `AsyncStorage`, or two lines over files. */
export interface GridStorage {
  getItem(key: string): string | null | undefined | Promise<string | null | undefined>;
  setItem(key: string, value: string): unknown;
}

/** What a slot holds, as JSON. docs/mobile.md describes it; every later release must read it. */
interface StoredRecord {
  readonly storageVersion: 1;
  /** Higher is newer. */
  readonly sequence: number;
  /** The grid file in base64. It carries its own checksum. */
  readonly grid: string;
}

export interface Stored<T> {
  readonly value: T;
  readonly sequence: number;
}

/** Updates alternate between two slots, so a write that is cut short never touches the grid in use. */
function keyOf(model: string, sequence: number): string {
  return `tropo-delay-grid-${model}-${sequence % 2}`;
}

/** The newest stored grid that `open` accepts. A slot that cannot be read or opened counts as empty. */
export async function readStored<T>(
  storage: GridStorage,
  model: string,
  open: (bytes: Uint8Array) => T,
): Promise<Stored<T> | undefined> {
  let newest: Stored<T> | undefined;
  for (const slot of [0, 1]) {
    try {
      const { storageVersion, sequence, grid }: StoredRecord = JSON.parse(
        (await storage.getItem(keyOf(model, slot))) ?? "",
      );
      if (storageVersion !== 1 || sequence % 2 !== slot || (newest && newest.sequence > sequence)) continue;
      newest = { sequence, value: open(Uint8Array.from(atob(grid), (char) => char.charCodeAt(0))) };
    } catch {
      // The other slot, or the service, has a good copy.
    }
  }
  return newest;
}

/** Whether the grid can now be read back. */
export async function writeStored(
  storage: GridStorage,
  model: string,
  sequence: number,
  bytes: Uint8Array,
): Promise<boolean> {
  const grid = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const text = JSON.stringify({ storageVersion: 1, sequence, grid } satisfies StoredRecord);
  try {
    await storage.setItem(keyOf(model, sequence), text);
    return (await storage.getItem(keyOf(model, sequence))) === text;
  } catch {
    return false;
  }
}
