import { openTile } from "../forecast/file/decode-tile.ts";
import { Queue } from "./queue.ts";
import {
  fromBase64,
  type GridStorage,
  openNewest,
  readRecord,
  type StoredRecord,
  toBase64,
  writeRecord,
} from "./storage.ts";
import type { OpenedTile } from "./tile-download.ts";

interface TileRecord extends StoredRecord {
  /** The tile's number. */
  readonly index: number;
  readonly runId: string;
  /** The tile in base64. It carries its own checksum. */
  readonly tile: string;
}

/** Storage cannot remove a key, so all tiles share this many. Full of a default run, they take 0.7 MB. */
export const TILE_SLOTS = 16;
const SLOTS = Array.from({ length: TILE_SLOTS }, (_, slot) => slot);

/** The slots that any client is writing. Each steps around the others', so that none waits for a write that hangs. */
const BUSY_SLOTS = new WeakMap<GridStorage, Set<number>>();

function keyOf(slot: number): string {
  return `tropo-delay-tile-${slot}`;
}

function open(record: TileRecord): OpenedTile & { readonly record: TileRecord } {
  const bytes = fromBase64(record.tile);
  const tile = openTile(bytes);
  if (tile.index !== record.index || typeof record.runId !== "string") throw new Error("The record is mislabelled.");
  return { runId: record.runId, tile, bytes, record };
}

/** Tiles in a fixed set of keys. A tile is never written over its own last good copy. */
export class TileStore {
  private readonly storage: GridStorage;
  private readonly busy: Set<number>;
  private readonly writes = new Queue();
  /** By slot, as last read. */
  private records: readonly (TileRecord | undefined)[] = [];

  constructor(storage: GridStorage) {
    this.storage = storage;
    this.busy = BUSY_SLOTS.get(storage) ?? new Set();
    BUSY_SLOTS.set(storage, this.busy);
  }

  /** Another client may have written since the last time. */
  async load(): Promise<void> {
    this.records = await Promise.all(SLOTS.map((slot) => readRecord<TileRecord>(this.storage, keyOf(slot))));
  }

  /** The newest good copy of a tile, among those loaded. */
  find(index: number): OpenedTile | undefined {
    return openNewest(this.copiesOf(index), open);
  }

  /**
   * Resolves to whether the tile can now be read back, and the number of any tile that lost its place.
   * @param used The tiles in use, the latest last.
   */
  write({ runId, tile, bytes }: OpenedTile, used: readonly number[]): Promise<{ stored: boolean; dropped?: number }> {
    return this.writes.run(async () => {
      // A try fails only because another client's write took the slot, so few are ever needed.
      for (let tries = 0; tries < TILE_SLOTS; tries++) {
        await this.load();
        const { records } = this;
        const { slot, dropped } = this.chooseSlot(tile.index, used);
        if (slot === undefined) break;
        const sequence = 1 + Math.max(-1, ...records.map((record) => record?.sequence ?? -1));
        const record: TileRecord = { storageVersion: 1, sequence, index: tile.index, runId, tile: toBase64(bytes) };
        this.busy.add(slot);
        try {
          const there = await readRecord(this.storage, keyOf(slot));
          if (there?.sequence !== records[slot]?.sequence) continue;
          const stored = await writeRecord(this.storage, keyOf(slot), record);
          await this.load();
          return { stored, dropped: dropped !== undefined && !this.find(dropped) ? dropped : undefined };
        } finally {
          this.busy.delete(slot);
        }
      }
      return { stored: false };
    });
  }

  private copiesOf(index: number): TileRecord[] {
    return this.records.flatMap((record) => (record && record.index === index ? [record] : []));
  }

  /** A copy that has been replaced, so that one place takes two keys; else an empty key; else the least used tile's. */
  private chooseSlot(index: number, used: readonly number[]): { slot: number | undefined; dropped?: number } {
    const free = SLOTS.filter((slot) => !this.busy.has(slot));
    const filled = free.flatMap((slot) => {
      const record = this.records[slot];
      return record ? [{ slot, record }] : [];
    });
    const spare =
      filled.find(({ record }) => this.isReplaced(record))?.slot ?? free.find((slot) => !this.records[slot]);
    if (spare !== undefined) return { slot: spare };
    const [least] = filled
      .filter(({ record }) => record.index !== index)
      .sort(({ record: a }, { record: b }) => used.indexOf(a.index) - used.indexOf(b.index) || a.sequence - b.sequence);
    return { slot: least?.slot, dropped: least?.record.index };
  }

  /** A tile's only copy is not opened to be judged: hashing every slot would hold up a phone. */
  private isReplaced(record: TileRecord): boolean {
    const copies = this.copiesOf(record.index);
    return copies.length > 1 && openNewest(copies, open)?.record !== record;
  }
}
