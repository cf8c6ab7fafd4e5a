// From what an app gives the client, to the tiles that it needs.
import { type Degrees, RADIANS_PER_DEGREE } from "../atmosphere/units.ts";
import { tileIndexAt } from "../forecast/file/tile-index.ts";
import type { Position } from "../models/forecast/tiles.ts";
import { QueryError } from "../query/errors.ts";
import type { Query } from "../query/query.ts";
import { eastOfMinus180 } from "../query/resolve/position.ts";
import { readObject } from "../query/text/read.ts";
import { show } from "../support/wording.ts";

/** Any other property is ignored, so a device's fix will do. */
export interface Coordinates {
  readonly latitude: NonNullable<Query["latitude"]>;
  readonly longitude: NonNullable<Query["longitude"]>;
}

/** With a base station, the tile of that is included too. */
export interface ForecastPlace extends Coordinates, Readonly<Pick<Query, "date" | "baseLatitude" | "baseLongitude">> {}

export interface Wanted {
  /** The receiver's, then any base station's. */
  readonly positions: readonly Position[];
  /** Their tiles, each once. */
  readonly indices: readonly number[];
  /** Unix milliseconds. */
  readonly date: number | undefined;
}

/** @throws QueryError */
export function readPlace(place: ForecastPlace | undefined): Wanted {
  const fields = readObject({ latitude: place?.latitude, longitude: place?.longitude });
  // A device's fix may have a `date` of its own kind, such as NMEA's, and releases up to 0.2 passed over it. So a
  // value that cannot be read selects no tile here, and is refused when a query uses it.
  const { date, baseLatitude, baseLongitude } = readObject({
    date: place?.date,
    baseLatitude: place?.baseLatitude,
    baseLongitude: place?.baseLongitude,
  });
  for (const name of ["latitude", "longitude"] as const) {
    if (!fields.has(name)) fields.fault(name, `${name} is missing, and a forecast's tile is chosen by it.`);
  }
  const { latitude, longitude, faults } = fields;
  if (latitude === undefined || longitude === undefined || faults.length > 0) throw new QueryError(faults);
  const positions = [{ latitude, longitude: eastOfMinus180(longitude) }];
  if (baseLatitude !== undefined && baseLongitude !== undefined) {
    positions.push({ latitude: baseLatitude, longitude: eastOfMinus180(baseLongitude) });
  }
  const indices = new Set(positions.map((position) => tileIndexAt(position.latitude, position.longitude)));
  return { positions, indices: [...indices], date };
}

/** In Earth radii: about 6 km. Over this, a great circle strays from a parallel by a metre or so. */
const LONGEST_STEP = 1e-3;
/** Under a metre. A leg that cuts less off a tile's corner does not count as passing through it. */
const SHORTEST_STEP = 1e-7;

/** A point on the unit sphere. */
interface Waypoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly index: number;
}

function waypointAt({ latitude, longitude }: Position): Waypoint {
  const [north, east] = [latitude * RADIANS_PER_DEGREE, longitude * RADIANS_PER_DEGREE];
  const cos = Math.cos(north);
  return {
    x: cos * Math.cos(east),
    y: cos * Math.sin(east),
    z: Math.sin(north),
    index: tileIndexAt(latitude, longitude),
  };
}

/** Rounded, so that a leg along a tile's edge stays on one side of it. */
function toDegrees(radians: number): Degrees {
  return Math.round((radians / RADIANS_PER_DEGREE) * 1e9) / 1e9;
}

function midway(from: Waypoint, to: Waypoint): Waypoint {
  const [x, y, z] = [from.x + to.x, from.y + to.y, from.z + to.z];
  const length = Math.hypot(x, y, z);
  const index = tileIndexAt(toDegrees(Math.atan2(z, Math.hypot(x, y))), toDegrees(Math.atan2(y, x)));
  return { x: x / length, y: y / length, z: z / length, index };
}

function chord(from: Waypoint, to: Waypoint): number {
  return Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z);
}

function addLeg(indices: Set<number>, from: Waypoint, to: Waypoint): void {
  if (chord(from, to) < (from.index === to.index ? LONGEST_STEP : SHORTEST_STEP)) {
    indices.add(to.index);
    return;
  }
  const middle = midway(from, to);
  addLeg(indices, from, middle);
  addLeg(indices, middle, to);
}

function routeError(detail: string): QueryError {
  return new QueryError([{ parameter: "places", detail }]);
}

function readWaypoint(place: Coordinates | undefined, position: number): Waypoint {
  try {
    return waypointAt(readPlace(place && { latitude: place.latitude, longitude: place.longitude }).positions[0]);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new QueryError(
      error.errors.map((fault) => ({ ...fault, detail: `In places[${position}]: ${fault.detail}` })),
    );
  }
}

/** The tiles that the great circles from each place to the next pass through, in order. @throws QueryError */
export function tilesAlong(places: readonly Coordinates[]): number[] {
  if (!Array.isArray(places) || places.length === 0) {
    throw routeError(`places is ${show(places)}, but must be a list of at least one place.`);
  }
  const waypoints = Array.from(places, readWaypoint);
  const indices = new Set([waypoints[0].index]);
  for (let i = 1; i < waypoints.length; i++) {
    if (chord(waypoints[i - 1], waypoints[i]) > 2 - SHORTEST_STEP) {
      throw routeError(
        `places[${i - 1}] and places[${i}] are on opposite sides of the Earth. Add a place between them.`,
      );
    }
    addLeg(indices, waypoints[i - 1], waypoints[i]);
  }
  return [...indices];
}
