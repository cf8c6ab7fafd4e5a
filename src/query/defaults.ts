import type { Fields } from "./fields.ts";
import {
  ECEF,
  GEODETIC,
  GROUND_HEIGHT,
  HEIGHT,
  HEIGHT_REFERENCE,
  LATITUDE,
  LONGITUDE,
  MOISTURE,
  REFRACTIVITY,
  TIME,
  WEATHER,
} from "./masks.ts";
import { PARAMETERS } from "./parameters.ts";
import { inMetres } from "./resolve/position.ts";

/** A row that has any of the first set overrides every default of the second: its date replaces a default season. */
const OVERRIDES: readonly (readonly [number, number])[] = [
  [TIME, TIME],
  [MOISTURE, MOISTURE],
  [ECEF, GEODETIC | HEIGHT_REFERENCE],
  [LATITUDE | LONGITUDE, ECEF],
  [REFRACTIVITY, WEATHER],
  [WEATHER, REFRACTIVITY],
];

/** Fills in what a row leaves out. */
export function applyDefaults(row: Fields, defaults: Fields): void {
  let wanted = defaults.given & ~row.given;
  if (wanted === 0) return;
  for (const [own, replaced] of OVERRIDES) if (row.given & own) wanted &= ~replaced;
  row.given |= wanted;
  row.stated |= wanted & (defaults.stated | HEIGHT | GROUND_HEIGHT);
  for (let rest = wanted; rest !== 0; rest &= rest - 1) {
    const { name, bit } = PARAMETERS[31 - Math.clz32(rest & -rest)];
    const value = defaults[name];
    // A default height keeps the defaults' units, whatever the row's are.
    row.store(
      name,
      bit & (HEIGHT | GROUND_HEIGHT) && typeof value === "number" ? inMetres(defaults, value, bit) : value,
    );
  }
}
