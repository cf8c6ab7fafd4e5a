import { localMonth, SEASONS, type TimeOfYear } from "../atmosphere/calendar.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import { CubicAxis } from "./cubic-axis.ts";
import type { TableData } from "./format.ts";

/** All that a grid has axes for, besides the elevation. */
export interface GridPoint extends TimeOfYear {
  readonly latitude?: Degrees | undefined;
  readonly height: Metres;
}

function timeIndex(place: TimeOfYear, latitude: Degrees): number | undefined {
  if (place.season !== undefined) return SEASONS.indexOf(place.season);
  const month = localMonth(place, latitude);
  return month === undefined ? undefined : SEASONS.length + month - 1;
}

/** One table of a grid, ready to interpolate. */
export class GridTable {
  readonly latitude: CubicAxis;
  readonly height: CubicAxis;
  readonly elevation: CubicAxis;
  readonly elevationOffset: number;
  /** Room for a value at each elevation node. A plain array, which is far cheaper to copy than a typed one. */
  readonly scratch: number[];
  private readonly stored: Uint16Array;
  private readonly scale: number;
  private readonly offset: number;
  private readonly latitudeWeights = new Float64Array(4);
  private readonly heightWeights = new Float64Array(4);

  constructor(data: TableData) {
    this.latitude = new CubicAxis(data.axes.latitude);
    this.height = new CubicAxis(data.axes.height);
    this.elevation = new CubicAxis(data.axes.elevation);
    this.elevationOffset = data.elevationOffset;
    this.scratch = data.axes.elevation.nodes.map(() => Number.NaN);
    // The copy is aligned, and ours. Every JavaScript engine in use is little-endian, as the file is.
    this.stored = new Uint16Array(new Uint8Array(data.values).buffer);
    this.scale = data.scale;
    this.offset = data.offset;
  }

  /** Undefined unless the place has a latitude and a time of year, and lies within the axes. */
  slice(place: GridPoint): Slice | undefined {
    const { latitude, height } = place;
    if (latitude === undefined) return undefined;
    const time = timeIndex(place, latitude);
    const poleward = Math.abs(latitude);
    if (time === undefined || height < this.height.min || height > this.height.max) return undefined;
    if (poleward < this.latitude.min || poleward > this.latitude.max) return undefined;
    return new Slice(this, time, poleward, height);
  }

  /** Interpolates over latitude and height, for `count` elevation nodes from `first`, into `values`. */
  collapse(slice: Slice, first: number, count: number, values: number[]): number[] {
    const { stored, scale, offset, latitudeWeights, heightWeights } = this;
    const firstLatitude = this.latitude.weigh(slice.poleward, latitudeWeights);
    const firstHeight = this.height.weigh(slice.height, heightWeights);
    const row = this.elevation.length;
    const plane = this.height.length * row;
    const corner = (slice.time * this.latitude.length + firstLatitude) * plane + firstHeight * row;
    const h0 = heightWeights[0];
    const h1 = heightWeights[1];
    const h2 = heightWeights[2];
    const h3 = heightWeights[3];
    for (let e = first; e < first + count; e++) {
      let sum = 0;
      for (let l = 0, at = corner + e; l < 4; l++, at += plane) {
        sum +=
          latitudeWeights[l] *
          (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      }
      values[e] = offset + scale * sum;
    }
    return values;
  }
}

/** A table at one site: a function of elevation alone. */
export class Slice {
  readonly time: number;
  readonly poleward: Degrees;
  readonly height: Metres;
  private readonly table: GridTable;
  private used = false;
  private values: readonly number[] | undefined = undefined;

  constructor(table: GridTable, time: number, poleward: Degrees, height: Metres) {
    this.time = time;
    this.poleward = poleward;
    this.height = height;
    this.table = table;
  }

  at(elevation: Degrees): number {
    const { table } = this;
    return (
      table.elevation.interpolate(elevation, this.values ?? this.valuesFor(elevation)) /
      (elevation + table.elevationOffset)
    );
  }

  /** Most sites of a service are asked once, and need four nodes. One that is asked again gets them all. */
  private valuesFor(elevation: Degrees): readonly number[] {
    const { table } = this;
    if (this.used) return this.allValues();
    this.used = true;
    return table.collapse(this, table.elevation.first(elevation), 4, table.scratch);
  }

  private allValues(): readonly number[] {
    const { table } = this;
    this.values ??= table.collapse(this, 0, table.elevation.length, table.scratch.slice());
    return this.values;
  }

  /** Lets a slice of the range-error table stand in for a model. */
  rangeError(elevation: Degrees): number {
    return this.at(elevation);
  }

  fill(elevations: ArrayLike<Degrees>, out: Float64Array): void {
    const { elevation: axis, elevationOffset } = this.table;
    const values = this.allValues();
    for (let i = 0; i < elevations.length; i++)
      out[i] = axis.interpolate(elevations[i], values) / (elevations[i] + elevationOffset);
  }
}
