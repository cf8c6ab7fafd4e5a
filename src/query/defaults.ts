import type { Fields } from "./fields.ts";
import {
  bitOf,
  ECEF,
  firstIn,
  GEODETIC,
  HEIGHT_REFERENCE,
  IN_QUERY_UNITS,
  LATITUDE,
  LONGITUDE,
  type Mask,
  MOISTURE,
  REFRACTIVITY,
  TIME,
  WEATHER,
  withoutFirst,
} from "./masks.ts";
import { inMetres } from "./resolve/position.ts";

/** A row that has any of the first set overrides every default of the second: its date replaces a default season. */
const OVERRIDES: readonly (readonly [Mask, Mask])[] = [
  [TIME, TIME],
  [MOISTURE, MOISTURE],
  [ECEF, GEODETIC],
  [LATITUDE | LONGITUDE, ECEF],
  [REFRACTIVITY, WEATHER],
  [WEATHER, REFRACTIVITY],
];

/** Fills in what a row leaves out. */
export function applyDefaults(row: Fields, defaults: Fields): void {
  let wanted = defaults.given & ~row.given;
  if (wanted === 0) return;
  for (const [own, replaced] of OVERRIDES) if (row.given & own) wanted &= ~replaced;
  // ECEF coordinates conflict with a reference of sea level. The ellipsoid is kept, since it applies to baseHeight too.
  if (row.given & ECEF && defaults.heightReference === "msl") wanted &= ~HEIGHT_REFERENCE;
  row.given |= wanted;
  row.stated |= wanted & (defaults.stated | IN_QUERY_UNITS);
  for (let rest = wanted; rest !== 0; rest = withoutFirst(rest)) {
    const parameter = firstIn(rest);
    const value = defaults.values[parameter.index];
    // A default height keeps the defaults' units, whatever the row's are.
    const isLength = bitOf(parameter) & IN_QUERY_UNITS && typeof value === "number";
    row.values[parameter.index] = isLength ? inMetres(defaults, value, bitOf(parameter)) : value;
  }
}
