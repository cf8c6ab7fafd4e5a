import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Degrees } from "../../atmosphere/units.ts";
import type { Area } from "../../models/forecast/area.ts";
import type { ForecastSource, SourceTraits } from "../../models/forecast/tiles.ts";
import { BoundedCache } from "../../support/bounded-cache.ts";
import { checksumOf } from "../../support/checksum.ts";
import { countUpTo } from "../catalogue/catalogue.ts";
import type { RunSource } from "../catalogue/run-source.ts";
import { faultsOf } from "./checks.ts";
import { type EncodedForecast, encodeHeader, type RunPosition } from "./encode.ts";
import { MAX_STEPS, type TableData, type TileData } from "./format.ts";
import { decodeTileOf, FILE_FAULTS, type ForecastHeader, openTileOf } from "./header.ts";
import { Tile } from "./tile.ts";
import { TILE_COUNT } from "./tile-index.ts";

/** Gives fewer bytes than asked only at the end of the file. They need stay valid only until the next call. */
export type ReadBytes = (offset: number, length: number) => Uint8Array;

export type TileCache = BoundedCache<number, Tile>;

/** By default it holds every tile of a default run, so that rows scattered over the globe open each tile once. */
export function tileCache(maxBytes = 100_000_000): TileCache {
  return new BoundedCache(maxBytes, (tile) => tile.byteLength);
}

/**
 * A run with more intervals between steps than this is opened in windows of this many. Whole tiles of a month would
 * not fit in the cache, and rows in order of time would read and hash each again and again.
 */
const WINDOW_INTERVALS = 12;

/** Where a table's values are in the run. */
interface TablePlace extends Omit<TableData, "values"> {
  readonly offset: number;
  readonly stepBytes: number;
}

/** A tile that has been checked whole, without its values. */
interface CheckedTile extends Omit<TileData, "hydrostatic" | "wet"> {
  readonly hydrostatic: TablePlace;
  readonly wet: TablePlace;
}

/** Runs are numbered so that those of several files can share a cache. */
let runsOpened = 0;

/** One run of a forecast file, whose tiles are read and checked when they are first needed. */
export class FileRun implements RunSource {
  readonly header: ForecastHeader;
  readonly source: ForecastSource;
  readonly run: number;
  readonly times: readonly number[];
  readonly area: Area | undefined;
  readonly traits: SourceTraits | undefined;
  /** From the run's first byte. */
  readonly read: ReadBytes;
  private readonly cache: TileCache;
  private readonly number = runsOpened++;
  /** Only for a run that is opened in windows. */
  private readonly checked = new Map<number, CheckedTile>();

  constructor(header: ForecastHeader, read: ReadBytes, cache: TileCache) {
    this.header = header;
    this.source = header.source;
    this.run = header.run;
    this.times = header.times;
    this.area = header.area;
    this.traits = header.traits;
    this.read = read;
    this.cache = cache;
  }

  /** In version 1 only the tiles say, so this reads one. */
  get spacing(): Degrees {
    return this.header.spacing ?? this.loadedTile(0, this.times[0]).spacing;
  }

  loadedTile(index: number, date: number): Tile {
    const { header, times } = this;
    const isLong = times.length - 1 > WINDOW_INTERVALS;
    const interval = isLong ? Math.min(countUpTo(times, date), times.length - 1) - 1 : 0;
    const firstStep = interval - (interval % WINDOW_INTERVALS);
    const key = (this.number * TILE_COUNT + index) * MAX_STEPS + firstStep;
    let tile = this.cache.get(key);
    if (!tile) {
      tile = isLong ? this.openWindow(index, firstStep) : openTileOf(header, index, this.tileBytes(index));
      this.cache.set(key, tile);
    }
    return tile;
  }

  /** The stored bytes of a tile, unchecked. */
  tileBytes(index: number): Uint8Array {
    const { offset, length } = this.header.rangeOf(index);
    return this.read(offset, length);
  }

  /** Checks every tile, and keeps none. @throws ForecastError at the first that is damaged. */
  verify(): void {
    const digest = sha256.create();
    for (const index of this.header.tiles) digest.update(checksumOf(this.checkedBytes(index)));
    if (bytesToHex(digest.digest()) !== this.header.digest) throw FILE_FAULTS.damaged("its digest does not match");
  }

  /** The run as a file of its own, or as part of another. Each tile is checked as `parts` gives it. */
  encoded(position: RunPosition = "alone"): EncodedForecast {
    const { spacing } = this;
    const { bytes, header } = encodeHeader({ ...this.header, spacing }, position);
    return { header, spacing, parts: { [Symbol.iterator]: () => this.partsAfter(bytes) } };
  }

  private *partsAfter(headerBytes: Uint8Array<ArrayBuffer>): Iterator<Uint8Array<ArrayBuffer>> {
    yield headerBytes.slice();
    for (const index of this.header.tiles) yield new Uint8Array(this.checkedBytes(index));
  }

  private checkedBytes(index: number): Uint8Array {
    const bytes = this.tileBytes(index);
    decodeTileOf(this.header, index, bytes);
    return bytes;
  }

  private check(index: number): CheckedTile {
    const bytes = this.tileBytes(index);
    const tile = decodeTileOf(this.header, index, bytes);
    const placeOf = ({ heights, scale, values }: TableData): TablePlace => ({
      heights,
      scale,
      offset: this.header.rangeOf(index).offset + values.byteOffset - bytes.byteOffset,
      stepBytes: values.length / this.times.length,
    });
    const tables = { hydrostatic: placeOf(tile.hydrostatic), wet: placeOf(tile.wet) };
    const checked = { ...tile, times: this.times, ground: new Uint8Array(tile.ground), ...tables };
    this.checked.set(index, checked);
    return checked;
  }

  private openWindow(index: number, firstStep: number): Tile {
    const tile = this.checked.get(index) ?? this.check(index);
    const times = this.times.slice(firstStep, firstStep + WINDOW_INTERVALS + 1);
    const [hydrostatic, wet] = [tile.hydrostatic, tile.wet].map(({ heights, scale, offset, stepBytes }) => {
      const values = new Uint8Array(this.read(offset + firstStep * stepBytes, times.length * stepBytes));
      if (values.length === times.length * stepBytes) return { heights, scale, values };
      throw faultsOf(`Tile ${index} of the forecast`).damaged("it has been cut short since it was opened");
    });
    return new Tile({ ...tile, times, hydrostatic, wet }, hydrostatic.values.length + wet.values.length);
  }
}
