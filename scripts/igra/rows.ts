/** A sounding as rows for `npm run validate -- --ascents`: the weather and the zenith delays at each level it reached. */
import { geometricHeight, geopotentialHeight, relativeGravity } from "../../src/atmosphere/air-column.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import { cosTwiceLatitude } from "../../src/atmosphere/zenith.ts";
import { hydrostaticPerHectopascal, wetGravityRatio } from "../../src/forecast/gfs/refractivity.ts";
import { GROUND } from "../../src/soundings/ascent-air.ts";
import { interpolate } from "../../src/soundings/slices.ts";
import { ASCENT_LEVELS } from "../validate/measurements.ts";
import { type DelaySlice, profileOf } from "./profile.ts";
import { type Reason, screen } from "./screening.ts";
import type { Sounding } from "./soundings.ts";

export const COLUMNS =
  "source,site,level,lat_deg,lon_deg,height_msl_m,time_utc,pressure_hpa,temperature_c,vapour_pressure_hpa,zhd_m,zwd_m";
/** One for all stations, which are then scored together. */
const SOURCE = "igra";

export interface Ascent {
  /** The station and the time, as USM00072201-2015012312. Any minutes follow. */
  readonly site: string;
  readonly rows: readonly string[];
}

/** The cells from pressure_hpa on, at a true height above sea level. */
function cellsAt(profile: readonly DelaySlice[], cos2Latitude: number, height: Metres): string[] {
  const heights = profile.map((slice) => slice.height);
  const level = geopotentialHeight(height, relativeGravity(cos2Latitude));
  const here = (quantity: (slice: DelaySlice) => number): number => interpolate(heights, profile.map(quantity), level);
  const pressure = Math.exp(here((slice) => Math.log(slice.pressure)));
  return [
    pressure.toFixed(2),
    here((slice) => slice.temperature).toFixed(1),
    here((slice) => slice.vapourPressure).toFixed(4),
    (pressure * hydrostaticPerHectopascal(cos2Latitude, height)).toFixed(5),
    (here((slice) => slice.wet) * wetGravityRatio(cos2Latitude, height)).toFixed(5),
  ];
}

export function ascentOf(sounding: Sounding, stationHeight?: Metres): Ascent | Reason {
  const { station, day, clock, latitude, longitude, levels } = sounding;
  const cos2Latitude = cosTwiceLatitude(latitude);
  const gravity = relativeGravity(cos2Latitude);
  const readings = screen(levels, stationHeight === undefined ? undefined : geopotentialHeight(stationHeight, gravity));
  if (typeof readings === "string") return readings;
  if (clock === undefined) return "neither a nominal hour nor a time of release";
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) return "no position";
  const profile = profileOf(readings);
  if (typeof profile === "string") return profile;

  const [ground, top] = [profile[0], profile[profile.length - 1]].map(({ height }) => geometricHeight(height, gravity));
  if (ground < GROUND[0] || ground > GROUND[1]) return "a surface height that no station has";
  const site = `${station}-${`${day}${clock.replace(":00", "")}`.replace(/\D/g, "")}`;
  const rows = ASCENT_LEVELS.flatMap((level) => {
    const height = level === "surface" ? ground : Number(level);
    if (height < ground || height > top) return [];
    const where = [SOURCE, site, level, latitude, longitude, height.toFixed(1), `${day}T${clock}:00Z`];
    return [[...where, ...cellsAt(profile, cos2Latitude, height)].join()];
  });
  return { site, rows };
}
