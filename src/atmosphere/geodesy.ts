import { MEAN_RADIUS } from "./air-column.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "./units.ts";

/** WGS 84. */
const SEMI_MAJOR: Metres = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const SEMI_MINOR: Metres = SEMI_MAJOR * (1 - FLATTENING);
const FOCUS_SQUARED = SEMI_MAJOR * SEMI_MAJOR - SEMI_MINOR * SEMI_MINOR;

export interface Geodetic {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  /** Above the ellipsoid. */
  readonly height: Metres;
}

type Point = Pick<Geodetic, "latitude" | "longitude">;

/** Along a great circle, by the haversine. The Earth is taken as a sphere, which errs by up to 0.6 %. */
export function groundDistance(from: Point, to: Point): Metres {
  const haversine = (angle: Degrees): number => Math.sin((angle * RADIANS_PER_DEGREE) / 2) ** 2;
  const cosines = Math.cos(from.latitude * RADIANS_PER_DEGREE) * Math.cos(to.latitude * RADIANS_PER_DEGREE);
  const sum = haversine(to.latitude - from.latitude) + cosines * haversine((to.longitude - from.longitude) % 360);
  return 2 * MEAN_RADIUS * Math.asin(Math.sqrt(Math.min(sum, 1)));
}

/** Bowring's (1976) closed form: good to 0.1 mm within 100 km of the surface, the poles included. */
export function ecefToGeodetic(x: Metres, y: Metres, z: Metres): Geodetic {
  const axial = Math.sqrt(x * x + y * y);
  const reduced = Math.sqrt((z * SEMI_MAJOR) ** 2 + (axial * SEMI_MINOR) ** 2);
  const sinReduced = (z * SEMI_MAJOR) / reduced;
  const cosReduced = (axial * SEMI_MINOR) / reduced;
  const north = z + (FOCUS_SQUARED / SEMI_MINOR) * sinReduced * sinReduced * sinReduced;
  const outward = axial - (FOCUS_SQUARED / SEMI_MAJOR) * cosReduced * cosReduced * cosReduced;
  const length = Math.sqrt(north * north + outward * outward);
  const sin = north / length;
  return {
    latitude: Math.atan2(north, outward) / RADIANS_PER_DEGREE,
    longitude: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    height: (axial * outward) / length + z * sin - Math.sqrt(SEMI_MAJOR * SEMI_MAJOR - FOCUS_SQUARED * sin * sin),
  };
}
