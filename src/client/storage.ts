/** Anything that keeps strings by key: `localStorage`, React Native's `AsyncStorage`, or two lines over files. */
export interface GridStorage {
  getItem(key: string): string | null | undefined | Promise<string | null | undefined>;
  setItem(key: string, value: string): unknown;
}

/** What every key holds, as JSON. docs/mobile.md describes it; every later release must read it. */
export interface StoredRecord {
  readonly storageVersion: 1;
  /** Higher is newer. */
  readonly sequence: number;
}

async function readText(storage: GridStorage, key: string): Promise<string> {
  try {
    return (await storage.getItem(key)) ?? "";
  } catch {
    return "";
  }
}

async function writeText(storage: GridStorage, key: string, text: string): Promise<boolean> {
  try {
    await storage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/** Undefined if the key is empty or cannot be read, or its record was cut short. Only the common fields are checked. */
export async function readRecord<T extends StoredRecord>(storage: GridStorage, key: string): Promise<T | undefined> {
  try {
    const record: T = JSON.parse(await readText(storage, key));
    return record.storageVersion === 1 && Number.isSafeInteger(record.sequence) ? record : undefined;
  } catch {
    return undefined;
  }
}

/** `refused` leaves the key as it was, as `localStorage` does when it is full. `spoiled` leaves neither old nor new. */
export type WriteOutcome = "written" | "refused" | "spoiled";

/** The outcome is judged by reading the key back. */
export async function writeRecord(storage: GridStorage, key: string, record: StoredRecord): Promise<WriteOutcome> {
  const [before, text] = [await readText(storage, key), JSON.stringify(record)];
  const accepted = await writeText(storage, key, text);
  const after = await readText(storage, key);
  if (accepted && after === text) return "written";
  return after === before ? "refused" : "spoiled";
}

/** Frees a key's room. Resolves to whether storage allowed it. */
export function emptyKey(storage: GridStorage, key: string): Promise<boolean> {
  return writeText(storage, key, "");
}

/** What `open` makes of the newest record that it does not throw at. A damaged record counts as absent. */
export function openNewest<T extends StoredRecord, Opened>(
  records: readonly T[],
  open: (record: T) => Opened,
): Opened | undefined {
  for (const record of [...records].sort((a, b) => b.sequence - a.sequence)) {
    try {
      return open(record);
    } catch {
      // An older record, or the service, has a good copy.
    }
  }
  return undefined;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
}
