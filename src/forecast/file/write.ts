import { sha256 } from "@noble/hashes/sha2.js";
import { Packr, RESET_BUFFER_MODE } from "msgpackr/pack";
import type { Degrees } from "../../atmosphere/units.ts";
import { joinBytes } from "../../support/bytes.ts";
import { CHECKSUM_BYTES, checksumOf, seal } from "../../support/checksum.ts";
import type { Delays } from "../delays.ts";
import { checkDelays, unwritable } from "./check-delays.ts";
import {
  FILE_FORMAT,
  FORMAT_VERSION,
  INDEX_ENTRY_BYTES,
  INDEX_LENGTH_BYTES,
  MAX_TILE_BYTES,
  type TableData,
  TILE_FORMAT,
  TILES_ARRAY,
  TILES_KEY,
  type TileData,
} from "./format.ts";
import { type ForecastHeader, readHeader } from "./header.ts";
import { TILE_COLUMNS, TILE_COUNT, TILE_SIZE, tileCorner } from "./tile-index.ts";

const UNSEALED = new Uint8Array(CHECKSUM_BYTES);
const packr = new Packr({ useRecords: false, variableMapSize: true });

/** The result is valid until anything else is packed: its memory is used again, so that it leaves no garbage. */
function pack(value: unknown): Uint8Array {
  return packr.pack(value, RESET_BUFFER_MODE);
}

/** The indices of the fewest nodes that reach over one side of a tile. */
function covering(nodes: readonly Degrees[], start: Degrees): number[] {
  let first = 0;
  while (nodes[first + 1] <= start) first++;
  const indices = [first];
  for (let i = first; nodes[i] < start + TILE_SIZE; i++) indices.push(i + 1);
  return indices;
}

/** Cuts a run into tiles, one at a time, in memory that it uses again. */
class TileCutter {
  readonly times: readonly number[];
  private readonly delays: Delays;
  /** Three turns of the globe, so that a tile's nodes ascend through 0° and 360°. */
  private readonly longitudes: readonly Degrees[];
  private readonly scratch = { hydrostatic: new Uint16Array(0), wet: new Uint16Array(0) };

  constructor(delays: Delays) {
    this.delays = delays;
    this.times = delays.steps.map((step) => step.time);
    this.longitudes = [-360, 0, 360].flatMap((turn) => delays.longitudes.map((longitude) => longitude + turn));
  }

  /** With room for its checksum, and valid as long as what `pack` gives. */
  cut(index: number): Uint8Array {
    const { source, run, latitudes, longitudes, ground } = this.delays;
    const { south, west } = tileCorner(index);
    const rows = covering(latitudes, south);
    const columns = covering(this.longitudes, west);
    const nodes = rows.flatMap((row) =>
      columns.map((column) => row * longitudes.length + (column % longitudes.length)),
    );
    const tile: TileData = {
      source,
      run,
      times: this.times,
      row: Math.floor(index / TILE_COLUMNS),
      column: index % TILE_COLUMNS,
      latitudes: rows.map((row) => latitudes[row]),
      longitudes: columns.map((column) => this.longitudes[column]),
      ground: new Uint8Array(Int16Array.from(nodes, (node) => ground[node]).buffer),
      hydrostatic: this.table("hydrostatic", nodes),
      wet: this.table("wet", nodes),
    };
    return pack({ format: TILE_FORMAT, formatVersion: FORMAT_VERSION, ...tile, checksum: UNSEALED });
  }

  private table(part: "hydrostatic" | "wet", nodes: readonly number[]): TableData {
    const { steps } = this.delays;
    const { heights, scale } = this.delays[part];
    const depth = heights.length;
    const count = steps.length * nodes.length * depth;
    if (this.scratch[part].length < count) this.scratch[part] = new Uint16Array(count);
    const values = this.scratch[part];
    let at = 0;
    for (const step of steps) {
      const field = step[part];
      for (const node of nodes) {
        for (let from = node * depth, end = from + depth; from < end; from++) values[at++] = field[from];
      }
    }
    return { heights, scale, values: new Uint8Array(values.buffer, 0, 2 * count) };
  }
}

/** Everything before the first tile. */
function encodeHeader(entries: object): Uint8Array {
  const empty = pack({ format: FILE_FORMAT, formatVersion: FORMAT_VERSION, ...entries, checksum: UNSEALED, tiles: [] });
  // An empty array is one byte. The head of the full one takes its place.
  const sealed = seal(empty.subarray(0, -(TILES_KEY.length + 1)));
  return joinBytes([sealed, Uint8Array.from([...TILES_KEY, ...TILES_ARRAY])]);
}

export interface EncodedForecast {
  readonly header: ForecastHeader;
  /** The header's bytes, then each tile's. They are made as they are asked for, and are the caller's to keep. */
  readonly parts: Iterable<Uint8Array<ArrayBuffer>>;
}

/**
 * The same delays always give the same bytes. The header lists every tile, so the tiles are cut twice rather than held:
 * here for their checksums, and again in `parts`. The delays must not change in between.
 * @throws ForecastError if the delays do not make a valid file.
 */
export function encodeForecast(delays: Delays): EncodedForecast {
  checkDelays(delays);
  const cutter = new TileCutter(delays);
  const checksums = new Uint8Array(TILE_COUNT * CHECKSUM_BYTES);
  const index = new Uint8Array(TILE_COUNT * INDEX_ENTRY_BYTES);
  const entries = new DataView(index.buffer);
  for (let tile = 0; tile < TILE_COUNT; tile++) {
    const bytes = cutter.cut(tile);
    if (bytes.length > MAX_TILE_BYTES) throw unwritable("it has too many steps for its spacing");
    const checksum = checksumOf(seal(bytes));
    checksums.set(checksum, tile * CHECKSUM_BYTES);
    entries.setUint32(tile * INDEX_ENTRY_BYTES, bytes.length, true);
    index.set(
      checksum.subarray(0, INDEX_ENTRY_BYTES - INDEX_LENGTH_BYTES),
      tile * INDEX_ENTRY_BYTES + INDEX_LENGTH_BYTES,
    );
  }
  const { source, run } = delays;
  const header = encodeHeader({ source, run, times: cutter.times, index, digest: sha256(checksums) });
  function* parts(): Iterator<Uint8Array<ArrayBuffer>> {
    yield header.slice();
    for (let tile = 0; tile < TILE_COUNT; tile++) {
      const bytes = new Uint8Array(cutter.cut(tile));
      checksumOf(bytes).set(checksums.subarray(tile * CHECKSUM_BYTES, (tile + 1) * CHECKSUM_BYTES));
      yield bytes;
    }
  }
  return { header: readHeader(header), parts: { [Symbol.iterator]: parts } };
}
