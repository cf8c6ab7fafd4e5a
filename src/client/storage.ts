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

/** Undefined if the key is empty or cannot be read, or its record was cut short. Only the common fields are checked. */
export async function readRecord<T extends StoredRecord>(storage: GridStorage, key: string): Promise<T | undefined> {
  try {
    const record: T = JSON.parse((await storage.getItem(key)) ?? "");
    return record.storageVersion === 1 && Number.isSafeInteger(record.sequence) ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the record can now be read back. */
export async function writeRecord(storage: GridStorage, key: string, record: StoredRecord): Promise<boolean> {
  const text = JSON.stringify(record);
  try {
    await storage.setItem(key, text);
    return (await storage.getItem(key)) === text;
  } catch {
    return false;
  }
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
