import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { ForecastRun, ForecastSource, ForecastTile, ZenithDelays } from "../../models/forecast/tiles.ts";
import { joinBytes } from "../../support/bytes.ts";
import { type Axis, axisOf } from "./axis.ts";
import type { TileData } from "./format.ts";
import { TILE_COLUMNS, TILE_SIZE, tileCorner } from "./tile-index.ts";

/** The ground is stored with a sign. */
function signed(word: number): number {
  return (word << 16) >> 16;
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
  private readonly hydrostaticHeight: Axis;
  private readonly wetHeight: Axis;
  private readonly hydrostaticScale: Metres;
  private readonly wetScale: Metres;
  /** The ground, then the hydrostatic delays, then the wet. Each further object would be one more wait for memory. */
  private readonly words: Uint16Array;
  private readonly hydrostaticStart: number;
  private readonly wetStart: number;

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
    const { ground, hydrostatic, wet } = data;
    this.hydrostaticHeight = axisOf("height", hydrostatic.heights);
    this.wetHeight = axisOf("height", wet.heights);
    this.hydrostaticScale = hydrostatic.scale;
    this.wetScale = wet.scale;
    // The copy is aligned, and ours. Every JavaScript engine in use is little-endian, as the file is.
    this.words = new Uint16Array(joinBytes([ground, hydrostatic.values, wet.values]).buffer);
    this.hydrostaticStart = ground.length >> 1;
    this.wetStart = (ground.length + hydrostatic.values.length) >> 1;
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
    this.hydrostaticHeight.locate(height);
    this.wetHeight.locate(height);
    return {
      hydrostatic: this.hydrostaticScale * this.delay(this.hydrostaticStart, this.hydrostaticHeight),
      wet: this.wetScale * this.delay(this.wetStart, this.wetHeight),
      ground: this.terrain(),
    };
  }

  /** The same meridian, within half a turn of the tile. */
  private unwrap(longitude: Degrees): Degrees {
    const offset = longitude - this.west;
    if (offset < -180) return longitude + 360;
    return offset > 180 ? longitude - 360 : longitude;
  }

  private terrain(): Metres {
    const { words, latitude, longitude } = this;
    const at = latitude.index * longitude.length + longitude.index;
    const above = at + longitude.length;
    const south = signed(words[at]) + longitude.fraction * (signed(words[at + 1]) - signed(words[at]));
    const north = signed(words[above]) + longitude.fraction * (signed(words[above + 1]) - signed(words[above]));
    return south + latitude.fraction * (north - south);
  }

  /** In units of its table's scale. */
  private delay(start: number, height: Axis): number {
    const { words: values, time, latitude, longitude } = this;
    const east = height.length;
    const north = east * longitude.length;
    const later = north * latitude.length;
    const northEast = latitude.fraction * longitude.fraction;
    const northWest = latitude.fraction - northEast;
    const southEast = longitude.fraction - northEast;
    const southWest = 1 - latitude.fraction - southEast;
    let at = start + time.index * later + latitude.index * north + longitude.index * east + height.index;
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
    return Math.max(0, lower * Math.exp(height.fraction * Math.log(upper / lower)) - 1);
  }
}
