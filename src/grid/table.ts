import { localMonth, SEASONS } from "../atmosphere/calendar.ts";
import type { Degrees } from "../atmosphere/units.ts";
import type { Curve, Place } from "../models/model.ts";
import { CubicAxis } from "./cubic-axis.ts";
import type { TableData } from "./format.ts";

/** A table at one site: a function of elevation alone. */
export class Slice implements Curve {
  private readonly axis: CubicAxis;
  private readonly values: readonly number[];
  private readonly elevationOffset: number;

  constructor(axis: CubicAxis, values: readonly number[], elevationOffset: number) {
    this.axis = axis;
    this.values = values;
    this.elevationOffset = elevationOffset;
  }

  at(elevation: Degrees): number {
    return this.axis.interpolate(elevation, this.values) / (elevation + this.elevationOffset);
  }

  /** Lets a slice of the range-error table stand in for a model. */
  rangeError(elevation: Degrees): number {
    return this.at(elevation);
  }

  fill(elevations: ArrayLike<Degrees>, out: Float64Array): void {
    for (let i = 0; i < elevations.length; i++) out[i] = this.rangeError(elevations[i]);
  }
}

function timeIndex(place: Place, latitude: Degrees): number | undefined {
  if (place.season !== undefined) return SEASONS.indexOf(place.season);
  const month = localMonth(place, latitude);
  return month === undefined ? undefined : SEASONS.length + month - 1;
}

/** One table of a grid, ready to interpolate. */
export class GridTable {
  readonly latitude: CubicAxis;
  readonly height: CubicAxis;
  readonly elevation: CubicAxis;
  private readonly stored: Uint16Array;
  private readonly scale: number;
  private readonly offset: number;
  private readonly elevationOffset: number;
  private readonly latitudeWeights = new Float64Array(4);
  private readonly heightWeights = new Float64Array(4);
  /** Copied to start each slice: a plain array is far cheaper to make than a typed one. */
  private readonly blank: number[];

  constructor(data: TableData) {
    this.latitude = new CubicAxis(data.axes.latitude);
    this.height = new CubicAxis(data.axes.height);
    this.elevation = new CubicAxis(data.axes.elevation);
    this.scale = data.scale;
    this.offset = data.offset;
    this.elevationOffset = data.elevationOffset;
    this.blank = data.axes.elevation.nodes.map(() => 0.5);
    // The copy is aligned, and ours. Every JavaScript engine in use is little-endian, as the file is.
    this.stored = new Uint16Array(new Uint8Array(data.values).buffer);
  }

  /** Undefined unless the place is one that latitude, height and time of year describe, within the axes. */
  slice(place: Place): Slice | undefined {
    const { latitude, height } = place;
    if (latitude === undefined || place.groundHeight !== undefined || place.refractivity !== undefined)
      return undefined;
    const time = timeIndex(place, latitude);
    const poleward = Math.abs(latitude);
    if (time === undefined || height < this.height.min || height > this.height.max) return undefined;
    if (poleward < this.latitude.min || poleward > this.latitude.max) return undefined;

    const { stored, scale, offset, latitudeWeights, heightWeights } = this;
    const firstLatitude = this.latitude.weigh(poleward, latitudeWeights);
    const firstHeight = this.height.weigh(height, heightWeights);
    const row = this.elevation.length;
    const plane = this.height.length * row;
    const corner = (time * this.latitude.length + firstLatitude) * plane + firstHeight * row;
    const h0 = heightWeights[0];
    const h1 = heightWeights[1];
    const h2 = heightWeights[2];
    const h3 = heightWeights[3];
    const values = this.blank.slice();
    for (let e = 0; e < row; e++) {
      let sum = 0;
      for (let l = 0, at = corner + e; l < 4; l++, at += plane) {
        sum +=
          latitudeWeights[l] *
          (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      }
      values[e] = offset + scale * sum;
    }
    return new Slice(this.elevation, values, this.elevationOffset);
  }
}
