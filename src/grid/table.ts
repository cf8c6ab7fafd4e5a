import { localMonth, SEASONS, type TimeOfYear } from "../atmosphere/calendar.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import { CubicAxis } from "./cubic-axis.ts";
import { type TableData, type TableLayout, TIMES } from "./format.ts";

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

/**
 * A table's values at one time of year, indexed [latitude][height][elevation], each times its elevation plus the
 * `elevationOffset`. Undefined if it has none.
 */
type ValuesAt = (time: number) => Float64Array | undefined;

/** A table as the file stores it. */
export function storedTable(data: TableData): GridTable {
  const { scale, offset } = data;
  // A copy is aligned, and does not change with the caller's bytes. Every JavaScript engine in use is little-endian, as the file is.
  const stored = new Uint16Array(new Uint8Array(data.values).buffer);
  const count = stored.length / TIMES.length;
  return new GridTable(data, (time) => {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = offset + scale * stored[time * count + i];
    return values;
  });
}

/** One table of a grid, ready to interpolate. */
export class GridTable {
  readonly axes: TableLayout["axes"];
  readonly latitude: CubicAxis;
  readonly height: CubicAxis;
  readonly elevation: CubicAxis;
  readonly elevationOffset: number;
  /** Room for a value at each elevation node. A plain array, which is far cheaper to copy than a typed one. */
  readonly scratch: number[];
  private readonly valuesAt: ValuesAt;
  /** Each is worked out on first use: a receiver needs one of the sixteen. */
  private readonly byTime: (Float64Array | undefined)[] = TIMES.map(() => undefined);
  private readonly latitudeWeights = new Float64Array(4);
  private readonly heightWeights = new Float64Array(4);

  constructor(data: TableLayout, valuesAt: ValuesAt) {
    this.axes = data.axes;
    this.latitude = new CubicAxis(data.axes.latitude);
    this.height = new CubicAxis(data.axes.height);
    this.elevation = new CubicAxis(data.axes.elevation);
    this.elevationOffset = data.elevationOffset;
    this.scratch = data.axes.elevation.nodes.map(() => Number.NaN);
    this.valuesAt = valuesAt;
  }

  /** Undefined unless the place has a latitude and a time of year, and lies within the axes. */
  slice(place: GridPoint): Slice | undefined {
    const { latitude, height } = place;
    if (latitude === undefined) return undefined;
    const time = timeIndex(place, latitude);
    return time === undefined ? undefined : this.sliceAt(time, Math.abs(latitude), height);
  }

  /** `time` is a position in `TIMES`. */
  sliceAt(time: number, poleward: Degrees, height: Metres): Slice | undefined {
    if (height < this.height.min || height > this.height.max) return undefined;
    if (poleward < this.latitude.min || poleward > this.latitude.max) return undefined;
    this.byTime[time] ??= this.valuesAt(time);
    const stored = this.byTime[time];
    return stored && new Slice(this, stored, poleward, height);
  }

  /** Interpolates over latitude and height, for `count` elevation nodes from `first`, into `values`. */
  collapse(slice: Slice, first: number, count: number, values: number[]): number[] {
    const { latitudeWeights, heightWeights } = this;
    const { stored } = slice;
    const firstLatitude = this.latitude.weigh(slice.poleward, latitudeWeights);
    const firstHeight = this.height.weigh(slice.height, heightWeights);
    const row = this.elevation.length;
    const plane = this.height.length * row;
    const corner = firstLatitude * plane + firstHeight * row;
    const h0 = heightWeights[0];
    const h1 = heightWeights[1];
    const h2 = heightWeights[2];
    const h3 = heightWeights[3];
    const l0 = latitudeWeights[0];
    const l1 = latitudeWeights[1];
    const l2 = latitudeWeights[2];
    const l3 = latitudeWeights[3];
    // The four latitudes are written out, because Node 20 takes 50 % longer with a loop.
    for (let e = first; e < first + count; e++) {
      let at = corner + e;
      let sum = l0 * (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      at += plane;
      sum += l1 * (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      at += plane;
      sum += l2 * (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      at += plane;
      sum += l3 * (h0 * stored[at] + h1 * stored[at + row] + h2 * stored[at + 2 * row] + h3 * stored[at + 3 * row]);
      values[e] = sum;
    }
    return values;
  }
}

/** A table at one site: a function of elevation alone. */
export class Slice {
  /** The table's values at the site's time of year. */
  readonly stored: Float64Array;
  readonly poleward: Degrees;
  readonly height: Metres;
  private readonly table: GridTable;
  private used = false;
  private values: readonly number[] | undefined = undefined;

  constructor(table: GridTable, stored: Float64Array, poleward: Degrees, height: Metres) {
    this.stored = stored;
    this.poleward = poleward;
    this.height = height;
    this.table = table;
  }

  get lowest(): Degrees {
    return this.table.elevation.min;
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
    for (let i = 0, { length } = elevations; i < length; i++) {
      const elevation = elevations[i];
      out[i] = axis.interpolate(elevation, values) / (elevation + elevationOffset);
    }
  }
}
