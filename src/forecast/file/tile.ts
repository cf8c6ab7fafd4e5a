import { MEAN_RADIUS } from "../../atmosphere/air-column.ts";
import { type DelayColumn, type DelayProfile, fallingBetween } from "../../atmosphere/delay-column.ts";
import type { Gradient } from "../../atmosphere/gradient.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../../atmosphere/units.ts";
import type { Area } from "../../models/forecast/area.ts";
import type { ForecastSource, ForecastTile, SourceTraits } from "../../models/forecast/tiles.ts";
import type { ZenithDelays } from "../../models/forecast/weather-field.ts";
import { BoundedCache } from "../../support/bounded-cache.ts";
import type { DelayLevels } from "../delays.ts";
import { type AxisPosition, locate } from "./axis.ts";
import type { TableData, TileData } from "./format.ts";
import { TILE_COLUMNS, TILE_SIZE, tileCorner } from "./tile-index.ts";

const METRES_PER_DEGREE = MEAN_RADIUS * RADIANS_PER_DEGREE;
/** A pole has no east. Its gradient is the one this close to it, on the meridian that was asked for. */
const LAST_PARALLEL: Degrees = 89.999;

interface Table extends DelayLevels {
  /** Indexed [time][latitude][longitude][height]. */
  readonly values: Uint16Array | Float32Array;
}

/** The four nodes around a place, at the two steps around a date, and how much each counts. */
interface Cell {
  /** The south-western node's number within a step. */
  readonly node: number;
  readonly southWest: number;
  readonly southEast: number;
  readonly northWest: number;
  readonly northEast: number;
  /** The numbers of the two steps' first nodes. */
  readonly earlier: number;
  readonly later: number;
  readonly laterWeight: number;
}

/** The copy is aligned, and ours. Every JavaScript engine in use is little-endian, as the file is. */
function copyOf(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

function tableOf({ heights, scale, values }: TableData): Table {
  return { heights, scale, values: new Uint16Array(copyOf(values)) };
}

/** ∫ delay dh from each height to the top, by trapezoids. */
function areasOf({ heights, scale, values }: Table): Table {
  const areas = new Float32Array(values.length);
  for (let node = 0; node < values.length; node += heights.length) {
    for (let level = heights.length - 2; level >= 0; level--) {
      const at = node + level;
      areas[at] = areas[at + 1] + ((heights[level + 1] - heights[level]) * (values[at] + values[at + 1])) / 2;
    }
  }
  return { heights, scale, values: areas };
}

/** A tile whose areas are larger is kept alone. */
const MAX_AREA_BYTES = 4_000_000;
/**
 * Areas make a gradient three times as fast, but take twice the memory of a tile's delays. So they are kept for the
 * last few tiles only, and not in each tile, whose size the caches of tiles rely on.
 */
const AREAS = new BoundedCache<Tile, readonly Table[]>(MAX_AREA_BYTES, ([dry, wet]) =>
  Math.min(dry.values.byteLength + wet.values.byteLength, MAX_AREA_BYTES),
);

/** `value` ± `reach`, as far as the nodes go. */
function around(nodes: readonly Degrees[], value: Degrees, reach: Degrees): [Degrees, Degrees] {
  return [Math.max(value - reach, nodes[0]), Math.min(value + reach, nodes[nodes.length - 1])];
}

/**
 * One tile, ready to interpolate. It keeps no view of the bytes that it was opened from.
 * Each look-up throws a RangeError rather than extrapolate beyond the tile's nodes.
 */
export class Tile implements ForecastTile {
  readonly source: ForecastSource;
  readonly run: number;
  readonly times: readonly number[];
  readonly area: Area | undefined;
  readonly traits: SourceTraits | undefined;
  readonly index: number;
  readonly spacing: Degrees;
  /** Of the tile as it is stored, which is about what it takes in memory. */
  readonly byteLength: number;
  private readonly south: Degrees;
  private readonly west: Degrees;
  private readonly latitudes: readonly Degrees[];
  private readonly longitudes: readonly Degrees[];
  private readonly ground: Int16Array;
  private readonly hydrostatic: Table;
  private readonly wet: Table;

  constructor(data: TileData, byteLength: number) {
    this.source = data.source;
    this.run = data.run;
    this.times = data.times;
    this.area = data.area;
    this.traits = data.traits;
    this.index = data.row * TILE_COLUMNS + data.column;
    this.spacing = data.longitudes[1] - data.longitudes[0];
    this.byteLength = byteLength;
    const { south, west } = tileCorner(this.index);
    this.south = south;
    this.west = west;
    this.latitudes = data.latitudes;
    this.longitudes = data.longitudes;
    this.ground = new Int16Array(copyOf(data.ground));
    this.hydrostatic = tableOf(data.hydrostatic);
    this.wet = tableOf(data.wet);
  }

  /** Whether the place is in the tile or on its edge. */
  holds(latitude: Degrees, longitude: Degrees): boolean {
    const { south, west } = this;
    const east = this.unwrap(longitude);
    return latitude >= south && latitude <= south + TILE_SIZE && east >= west && east <= west + TILE_SIZE;
  }

  zenithAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): ZenithDelays {
    const cell = this.cellAt(latitude, longitude, date);
    return {
      hydrostatic: this.delay(this.hydrostatic, cell, height),
      wet: this.delay(this.wet, cell, height),
      ground: this.terrain(cell),
    };
  }

  columnAt(latitude: Degrees, longitude: Degrees, date: number): DelayColumn {
    const cell = this.cellAt(latitude, longitude, date);
    return {
      ground: this.terrain(cell),
      hydrostatic: this.profile(this.hydrostatic, cell),
      wet: this.profile(this.wet, cell),
    };
  }

  /**
   * G = ∫ ∂delay/∂x dh above the site, with the derivative at constant height. The difference is taken over one node
   * spacing on the ground, centred on the site, so it does not step between cells. At the last node it is one-sided.
   */
  gradientAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): Gradient {
    const { latitudes, longitudes } = this;
    const [dry, wet] = this.areas();
    const dryLevel = locate(dry.heights, height, "height");
    const wetLevel = locate(wet.heights, height, "height");
    const area = (y: Degrees, x: Degrees): number => {
      const cell = this.cellAt(y, x, date);
      return this.linear(dry, cell, dryLevel) + this.linear(wet, cell, wetLevel);
    };
    const parallel = Math.min(Math.max(latitude, -LAST_PARALLEL), LAST_PARALLEL);
    const cos = sinDegrees(90 - Math.abs(parallel));
    const [south, north] = around(latitudes, latitude, (latitudes[1] - latitudes[0]) / 2);
    const [west, east] = around(longitudes, this.unwrap(longitude), this.spacing / 2 / cos);
    return {
      north: (area(north, longitude) - area(south, longitude)) / ((north - south) * METRES_PER_DEGREE),
      east: (area(parallel, east) - area(parallel, west)) / ((east - west) * METRES_PER_DEGREE * cos),
    };
  }

  private areas(): readonly Table[] {
    let areas = AREAS.get(this);
    if (!areas) {
      areas = [areasOf(this.hydrostatic), areasOf(this.wet)];
      AREAS.set(this, areas);
    }
    return areas;
  }

  /** The same meridian, within half a turn of the tile. */
  private unwrap(longitude: Degrees): Degrees {
    const offset = longitude - this.west;
    if (offset < -180) return longitude + 360;
    return offset > 180 ? longitude - 360 : longitude;
  }

  private cellAt(latitude: Degrees, longitude: Degrees, date: number): Cell {
    const time = locate(this.times, date, "date");
    const y = locate(this.latitudes, latitude, "latitude");
    const x = locate(this.longitudes, this.unwrap(longitude), "longitude");
    const nodes = this.ground.length;
    return {
      node: y.index * this.longitudes.length + x.index,
      southWest: (1 - y.fraction) * (1 - x.fraction),
      southEast: (1 - y.fraction) * x.fraction,
      northWest: y.fraction * (1 - x.fraction),
      northEast: y.fraction * x.fraction,
      earlier: time.index * nodes,
      later: Math.min(time.index + 1, this.times.length - 1) * nodes,
      laterWeight: time.fraction,
    };
  }

  private terrain({ node, southWest, southEast, northWest, northEast }: Cell): Metres {
    const { ground } = this;
    const north = node + this.longitudes.length;
    return (
      southWest * ground[node] +
      southEast * ground[node + 1] +
      northWest * ground[north] +
      northEast * ground[north + 1]
    );
  }

  /** At one of a table's heights, times its scale. */
  private atLevel({ heights, scale, values }: Table, cell: Cell, level: number): number {
    const { southWest, southEast, northWest, northEast } = cell;
    const east = heights.length;
    const north = east * this.longitudes.length;
    const a = (cell.earlier + cell.node) * east + level;
    const b = (cell.later + cell.node) * east + level;
    const earlier =
      southWest * values[a] +
      southEast * values[a + east] +
      northWest * values[a + north] +
      northEast * values[a + north + east];
    const later =
      southWest * values[b] +
      southEast * values[b + east] +
      northWest * values[b + north] +
      northEast * values[b + north + east];
    return scale * (earlier + cell.laterWeight * (later - earlier));
  }

  private linear(table: Table, cell: Cell, { index, fraction }: AxisPosition): number {
    return (1 - fraction) * this.atLevel(table, cell, index) + fraction * this.atLevel(table, cell, index + 1);
  }

  private delay(table: Table, cell: Cell, height: Metres): Metres {
    const { index, fraction } = locate(table.heights, height, "height");
    return fallingBetween(
      this.atLevel(table, cell, index),
      this.atLevel(table, cell, index + 1),
      fraction,
      table.scale,
    );
  }

  private profile(table: Table, cell: Cell): DelayProfile {
    const { heights } = table;
    const delays = new Array<Metres>(heights.length);
    for (let level = 0; level < heights.length; level++) delays[level] = this.atLevel(table, cell, level);
    return { heights, delays };
  }
}
