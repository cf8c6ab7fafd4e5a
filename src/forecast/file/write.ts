import type { Degrees } from "../../atmosphere/units.ts";
import { type Area, areaHolds, TURNS } from "../../models/forecast/area.ts";
import type { ForecastRun } from "../../models/forecast/tiles.ts";
import type { Delays, StepValues } from "../delays.ts";
import { checkDelays } from "./check-delays.ts";
import { type EncodedForecast, encodeHeader, type RunPosition, TileEncoder } from "./encode.ts";
import type { TableData, TileData } from "./format.ts";
import { partInTile, TILE_COLUMNS, tilesOver } from "./tile-index.ts";

type Part = "hydrostatic" | "wet";

/** The indices of the fewest nodes, but at least two, that reach from `low` to `high`. */
function covering(nodes: readonly Degrees[], low: Degrees, high: Degrees): number[] {
  let last = 1;
  while (nodes[last] < high) last++;
  let first = last - 1;
  while (nodes[first] > low) first--;
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/**
 * A regional tile reaches one node into its neighbours, so that a gradient does not step at its edge. A global tile
 * does not, because at 1° that would nearly double its size.
 */
function withMargin(part: Area, area: Area | undefined, margin: Degrees): Area {
  if (!area) return part;
  const { south, west, north, east } = part;
  return {
    south: Math.max(south - margin, area.south),
    west: areaHolds(area, south, west - margin) ? west - margin : west,
    north: Math.min(north + margin, area.north),
    east: areaHolds(area, south, east + margin) ? east + margin : east,
  };
}

/** Cuts a run into tiles, one at a time, in memory that it uses again. */
class TileCutter {
  readonly run: ForecastRun;
  private readonly delays: Delays<StepValues>;
  /** How many of the longitudes lie within one turn of the first. */
  private readonly columnsATurn: number;
  /** Several turns of the globe, so that a tile's nodes ascend through 0° and 360°. */
  private readonly longitudes: readonly Degrees[];
  private readonly scratch = { hydrostatic: new Uint16Array(0), wet: new Uint16Array(0) };
  /** Each step's values in the rows of nodes that one row of tiles needs. */
  private readonly band = { row: -1, hydrostatic: [] as Uint16Array[], wet: [] as Uint16Array[] };

  constructor(delays: Delays<StepValues>) {
    const { source, run, area, traits, steps, longitudes } = delays;
    const oneTurn = longitudes.filter((longitude) => longitude < longitudes[0] + 360);
    this.delays = delays;
    this.run = { source, run, times: steps.map((step) => step.time), area, traits };
    this.columnsATurn = oneTurn.length;
    this.longitudes = [...TURNS, 720].flatMap((turn) => oneTurn.map((longitude) => longitude + turn));
  }

  /** The result's values are valid until the next call. */
  cut(index: number): TileData {
    const { area, latitudes, longitudes, ground } = this.delays;
    const part = withMargin(partInTile(area, index) as Area, area, longitudes[1] - longitudes[0]);
    const row = Math.floor(index / TILE_COLUMNS);
    const rows = covering(latitudes, part.south, part.north);
    const columns = covering(this.longitudes, part.west, part.east);
    const firstNode = rows[0] * longitudes.length;
    if (this.band.row !== row) this.readBand(row, firstNode, firstNode + rows.length * longitudes.length);
    const nodes = rows.flatMap((_, y) => columns.map((x) => y * longitudes.length + (x % this.columnsATurn)));
    return {
      ...this.run,
      row,
      column: index % TILE_COLUMNS,
      latitudes: rows.map((y) => latitudes[y]),
      longitudes: columns.map((x) => this.longitudes[x]),
      ground: new Uint8Array(Int16Array.from(nodes, (node) => ground[firstNode + node]).buffer),
      hydrostatic: this.table("hydrostatic", nodes),
      wet: this.table("wet", nodes),
    };
  }

  private readBand(row: number, firstNode: number, endNode: number): void {
    this.band.row = row;
    for (const part of ["hydrostatic", "wet"] as const) {
      const depth = this.delays[part].heights.length;
      this.band[part] = this.delays.steps.map((step) => step[part].subarray(firstNode * depth, endNode * depth));
    }
  }

  /** `nodes` are numbered within the band. */
  private table(part: Part, nodes: readonly number[]): TableData {
    const { heights, scale } = this.delays[part];
    const depth = heights.length;
    const count = this.delays.steps.length * nodes.length * depth;
    if (this.scratch[part].length < count) this.scratch[part] = new Uint16Array(count);
    const values = this.scratch[part];
    let at = 0;
    for (const field of this.band[part]) {
      for (const node of nodes) {
        for (let from = node * depth, end = from + depth; from < end; from++) values[at++] = field[from];
      }
    }
    return { heights, scale, values: new Uint8Array(values.buffer, 0, 2 * count) };
  }
}

/**
 * The same delays always give the same bytes. They must not change until `parts` has been read.
 * @throws ForecastError if the delays do not make a valid file.
 */
export function encodeForecast(delays: Delays<StepValues>, position: RunPosition = "alone"): EncodedForecast {
  checkDelays(delays);
  const cutter = new TileCutter(delays);
  const tiles = tilesOver(delays.area);
  const encoder = new TileEncoder(tiles.length);
  for (const tile of tiles) encoder.list(cutter.cut(tile));
  const [west, next = west + 360] = delays.longitudes;
  const spacing = next - west;
  const { bytes, header } = encodeHeader(encoder.indexOf(cutter.run, spacing), position);
  function* parts(): Iterator<Uint8Array<ArrayBuffer>> {
    yield bytes.slice();
    for (const [i, tile] of tiles.entries()) yield encoder.encode(cutter.cut(tile), i);
  }
  return { header, spacing, parts: { [Symbol.iterator]: parts } };
}
