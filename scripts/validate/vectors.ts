/** Readers for the weather models' own delays, worked out by other code. docs/accuracy.md lists their columns. */
import { join } from "node:path";
import type { Degrees, Metres } from "../../src/atmosphere/units.ts";
import type { Components } from "../../src/models/model.ts";
import {
  ASCENT_LEVELS,
  type AscentLevel,
  type Measurement,
  type Position,
  positionOf,
  readPosition,
  ZENITH,
} from "./measurements.ts";
import { readTable } from "./table.ts";

export const SLANT_ELEVATION = 5;
const HIGHEST: Metres = 30_000;

export interface ColumnDelay extends Measurement {
  readonly level: AscentLevel;
}

export function readVmf3Slants(directory: string): Measurement[] {
  const columns = ["latitude", "longitude", "height_ellipsoid_m", "date", "elevation", "expectedrangeerror"] as const;
  return readTable(join(directory, "vmf3-slant.csv"), columns).map((line) => ({
    position: positionOf(
      line.number("latitude", -90, 90),
      line.number("longitude", -180, 360),
      line.number("height_ellipsoid_m", -500, HIGHEST),
      "height_ellipsoid_m",
      line.instant("date"),
    ),
    elevation: line.number("elevation", SLANT_ELEVATION, SLANT_ELEVATION),
    // The file has none, and the models that are scored on it ask for none.
    apparentElevation: Number.NaN,
    delay: line.number("expectedrangeerror", 0.1, 60),
  }));
}

export function readGfsColumns(directory: string): ColumnDelay[] {
  const columns = ["level", "lat_deg", "lon_deg", "height_msl_m", "time_utc", "zhd_m", "zwd_m"] as const;
  return readTable(join(directory, "gfs-2011011012-f120-columns.csv"), columns).map((line) => ({
    ...ZENITH,
    position: readPosition(line, "height_msl_m"),
    level: line.oneOf("level", ASCENT_LEVELS),
    delay: line.number("zhd_m", 0, 3) + line.number("zwd_m", 0, 1),
  }));
}

/** Mapping factors from a ray traced through all of GFS's levels. */
export interface TracedMapping {
  readonly position: Position;
  readonly level: AscentLevel;
  readonly elevation: Degrees;
  readonly factors: Components;
}

export function readGfsMappings(directory: string): TracedMapping[] {
  const place = ["level", "lat_deg", "lon_deg", "height_msl_m", "time_utc"] as const;
  const columns = [...place, "elevation_deg", "hydrostatic_mapping", "wet_mapping"] as const;
  return readTable(join(directory, "gfs-2011011012-f120-mapping.csv"), columns).map((line) => ({
    position: readPosition(line, "height_msl_m"),
    level: line.oneOf("level", ASCENT_LEVELS),
    elevation: line.number("elevation_deg", 3, 90),
    factors: { hydrostatic: line.number("hydrostatic_mapping", 1, 20), wet: line.number("wet_mapping", 1, 20) },
  }));
}
