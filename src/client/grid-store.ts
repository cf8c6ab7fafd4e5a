import {
  fromBase64,
  type GridStorage,
  openNewest,
  readRecord,
  type StoredRecord,
  toBase64,
  writeRecord,
} from "./storage.ts";

interface GridRecord extends StoredRecord {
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
  const slots = await Promise.all([0, 1].map((slot) => readRecord<GridRecord>(storage, keyOf(model, slot))));
  const records = slots.flatMap((record, slot) => (record && record.sequence % 2 === slot ? [record] : []));
  return openNewest(records, ({ sequence, grid }) => ({ sequence, value: open(fromBase64(grid)) }));
}

/** Whether the grid can now be read back. */
export async function writeStored(
  storage: GridStorage,
  model: string,
  sequence: number,
  bytes: Uint8Array,
): Promise<boolean> {
  const record: GridRecord = { storageVersion: 1, sequence, grid: toBase64(bytes) };
  return (await writeRecord(storage, keyOf(model, sequence), record)) === "written";
}
