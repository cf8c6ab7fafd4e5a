import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { ForecastRun, ForecastSource, ForecastTile, ZenithDelays } from "../../models/forecast/tiles.ts";
import { type Axis, axisOf } from "./axis.ts";
import type { TableData, TileData } from "./format.ts";
import { TILE_COLUMNS, TILE_SIZE, tileCorner } from "./tile-index.ts";

interface Table {
  readonly height: Axis;
  readonly scale: Metres;
  readonly values: Uint16Array;
}

/** The copy is aligned, and ours. Every JavaScript engine in use is little-endian, as the file is. */
function copyOf(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

function tableOf({ heights, scale, values }: TableData): Table {
  return { height: axisOf("height", heights), scale, values: new Uint16Array(copyOf(values)) };
}

/** One tile, ready to interpolate. It keeps no view of the bytes that it was opened from. */
export class Tile implements ForecastTile, ForecastRun {
  readonly source: ForecastSource;
  readonly run: number;
  readonly times: readonly number[];
  readonly index: number;
  readonly spacing: Degrees;
  /** Of the tile as it is stored, which is about what it takes in memory. */
  readonly byteLength: number;
  private readonly south: Degrees;
  private readonly west: Degrees;
  private readonly time: Axis;
  private readonly latitude: Axis;
  private readonly longitude: Axis;
  private readonly ground: Int16Array;
  private readonly hydrostatic: Table;
  private readonly wet: Table;

  constructor(data: TileData, byteLength: number) {
    this.source = data.source;
    this.run = data.run;
    this.times = data.times;
    this.index = data.row * TILE_COLUMNS + data.column;
    this.spacing = data.longitudes[1] - data.longitudes[0];
    this.byteLength = byteLength;
    const { south, west } = tileCorner(this.index);
    this.south = south;
    this.west = west;
    this.time = axisOf("date", data.times);
    this.latitude = axisOf("latitude", data.latitudes);
    this.longitude = axisOf("longitude", data.longitudes);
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

  /** @throws RangeError rather than extrapolate beyond the tile's nodes. */
  zenithAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): ZenithDelays {
    this.time.locate(date);
    this.latitude.locate(latitude);
    this.longitude.locate(this.unwrap(longitude));
    this.hydrostatic.height.locate(height);
    this.wet.height.locate(height);
    return { hydrostatic: this.delay(this.hydrostatic), wet: this.delay(this.wet), ground: this.terrain() };
  }

  /** The same meridian, within half a turn of the tile. */
  private unwrap(longitude: Degrees): Degrees {
    const offset = longitude - this.west;
    if (offset < -180) return longitude + 360;
    return offset > 180 ? longitude - 360 : longitude;
  }

  private terrain(): Metres {
    const { ground, latitude, longitude } = this;
    const at = latitude.index * longitude.length + longitude.index;
    const above = at + longitude.length;
    const south = ground[at] + longitude.fraction * (ground[at + 1] - ground[at]);
    const north = ground[above] + longitude.fraction * (ground[above + 1] - ground[above]);
    return south + latitude.fraction * (north - south);
  }

  private delay({ height, scale, values }: Table): Metres {
    const { time, latitude, longitude } = this;
    const east = height.length;
    const north = east * longitude.length;
    const later = north * latitude.length;
    const northEast = latitude.fraction * longitude.fraction;
    const northWest = latitude.fraction - northEast;
    const southEast = longitude.fraction - northEast;
    const southWest = 1 - latitude.fraction - southEast;
    let at = time.index * later + latitude.index * north + longitude.index * east + height.index;
    // One is added before the exponential and taken off after it, which keeps it continuous where a delay reaches 0.
    let lower = 1;
    let upper = 1;
    let weight = 1 - time.fraction;
    for (let steps = time.length > 1 ? 2 : 1; steps > 0; steps--) {
      const above = at + north;
      const lowerSouth = southWest * values[at] + southEast * values[at + east];
      const upperSouth = southWest * values[at + 1] + southEast * values[at + east + 1];
      lower += weight * (lowerSouth + northWest * values[above] + northEast * values[above + east]);
      upper += weight * (upperSouth + northWest * values[above + 1] + northEast * values[above + east + 1]);
      at += later;
      weight = time.fraction;
    }
    // Rounding alone can take the result under 0.
    return scale * Math.max(0, lower * Math.exp(height.fraction * Math.log(upper / lower)) - 1);
  }
}
