import { openTile } from "../forecast/file/decode-tile.ts";
import {
  emptyKey,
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

/** With a default run, this many take 0.7 MB. */
export const DEFAULT_MAX_TILES = 16;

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

function sizeOf(record: TileRecord | undefined): number {
  return record ? JSON.stringify(record).length : 0;
}

/** What decides which tile gives up its place. */
interface Priorities {
  /** The tiles that are being stored together. None of them displaces another. */
  readonly together: readonly number[];
  /** The tiles in use, the latest last. */
  readonly used: readonly number[];
}

/** Tiles in a fixed set of keys, because storage can neither list nor remove one. */
export class TileStore {
  private readonly storage: GridStorage;
  private readonly maxTiles: number;
  /** Those past `maxTiles` are only read: they hold what was stored before the app lowered it. */
  private readonly slots: readonly number[];
  private readonly busy: Set<number>;
  /** The end of the last call of `write`. Calls take turns. */
  private writing: Promise<unknown> = Promise.resolve();
  /** By slot, as last read or written. */
  private records: (TileRecord | undefined)[] = [];

  constructor(storage: GridStorage, maxTiles: number) {
    this.storage = storage;
    this.maxTiles = maxTiles;
    this.slots = Array.from({ length: Math.max(maxTiles, DEFAULT_MAX_TILES) }, (_, slot) => slot);
    this.busy = BUSY_SLOTS.get(storage) ?? new Set();
    BUSY_SLOTS.set(storage, this.busy);
  }

  /** Another client may have written since the last time. */
  async load(): Promise<void> {
    this.records = await Promise.all(this.slots.map((slot) => readRecord<TileRecord>(this.storage, keyOf(slot))));
  }

  /** The newest good copy of a tile, among those loaded. */
  find(index: number): OpenedTile | undefined {
    return openNewest(this.copiesOf(index), open);
  }

  /** Whether any key is labelled with the tile. Unlike `find`, it opens nothing. */
  lists(index: number): boolean {
    return this.copiesOf(index).length > 0;
  }

  /**
   * Resolves to whether each tile can now be read back.
   * @param used The tiles in use, the latest last.
   */
  write(tiles: readonly OpenedTile[], used: readonly number[]): Promise<boolean[]> {
    const priorities = { together: tiles.map(({ tile }) => tile.index), used };
    const written = this.writing.then(async () => {
      await this.load();
      const stored: boolean[] = [];
      for (const opened of tiles) {
        stored.push(this.find(opened.tile.index)?.runId === opened.runId || (await this.writeOne(opened, priorities)));
      }
      return stored;
    });
    this.writing = written.catch(() => {});
    return written;
  }

  private async writeOne({ runId, tile, bytes }: OpenedTile, priorities: Priorities): Promise<boolean> {
    const text = toBase64(bytes);
    let isFull = false;
    /** What the keys that refused the tile held. Once that is as much as the tile, room is not what storage lacks. */
    let offered = 0;
    // A try is repeated because another client took the slot, or because storage is full. Few are ever needed.
    for (let tries = 0; tries < this.slots.length; tries++) {
      const slot = this.chooseSlot(tile.index, priorities, isFull);
      if (slot === undefined) break;
      const sequence = 1 + Math.max(-1, ...this.records.map((record) => record?.sequence ?? -1));
      const record: TileRecord = { storageVersion: 1, sequence, index: tile.index, runId, tile: text };
      const displaced = this.records[slot];
      this.busy.add(slot);
      try {
        if ((await readRecord(this.storage, keyOf(slot)))?.sequence !== displaced?.sequence) {
          await this.load();
          continue;
        }
        const outcome = await writeRecord(this.storage, keyOf(slot), record);
        if (outcome !== "refused") this.records[slot] = outcome === "written" ? record : undefined;
        if (outcome === "written") return true;
        offered += sizeOf(displaced);
        if (offered >= sizeOf(record)) break;
        // Storage that cannot even empty a key is broken and not full, and would only spoil another tile.
        if ((displaced || outcome === "spoiled") && !(await emptyKey(this.storage, keyOf(slot)))) break;
        this.records[slot] = undefined;
        isFull = true;
      } finally {
        this.busy.delete(slot);
      }
    }
    return false;
  }

  private copiesOf(index: number): TileRecord[] {
    return this.records.flatMap((record) => (record && record.index === index ? [record] : []));
  }

  /**
   * A copy that has been replaced, so that one place takes two keys; else an empty key; else the least used tile's.
   * The tile's own last good copy comes last, because a write that is cut short would lose it.
   */
  private chooseSlot(index: number, { together, used }: Priorities, isFull: boolean): number | undefined {
    const free = this.slots.filter((slot) => slot < this.maxTiles && !this.busy.has(slot));
    const filled = free.flatMap((slot) => {
      const record = this.records[slot];
      return record ? [{ slot, record }] : [];
    });
    const [leastUsed] = filled
      .filter(({ record }) => !together.includes(record.index))
      .sort(({ record: a }, { record: b }) => used.indexOf(a.index) - used.indexOf(b.index) || a.sequence - b.sequence);
    return (
      filled.find(({ record }) => this.isReplaced(record))?.slot ??
      free.find((slot) => !isFull && !this.records[slot]) ??
      leastUsed?.slot ??
      filled.find(({ record }) => record.index === index)?.slot
    );
  }

  /** A tile's only copy is not opened to be judged: hashing every slot would hold up a phone. */
  private isReplaced(record: TileRecord): boolean {
    const copies = this.copiesOf(record.index);
    return copies.length > 1 && openNewest(copies, open)?.record !== record;
  }
}
