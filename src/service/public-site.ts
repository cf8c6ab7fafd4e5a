import { gradientDelay } from "../atmosphere/gradient.ts";
import type { Degrees } from "../atmosphere/units.ts";
import { QueryError } from "../query/errors.ts";
import { show } from "../support/wording.ts";
import type { Site } from "./results.ts";
import type { PreparedSite } from "./site.ts";

/**
 * A site as the library hands it out. Its functions need no `this`, so they can be passed around. From `lowest` up, an
 * elevation goes straight to one curve; any other goes through the site's checks.
 */
export function publicSite(site: PreparedSite): Site {
  const converting = site.convertingCurve();
  const curve = converting ?? site.curve;
  const lowest = converting?.lowest ?? site.unconvertedFrom;

  const rangeError = (elevation: number): number =>
    isWithin(elevation, lowest) ? site.scale * curve.rangeError(elevation) : site.rangeError(elevation);

  return {
    warnings: site.warnings,
    rangeError,
    rangeErrorAt(elevation, azimuth) {
      checkAzimuth(azimuth);
      const { gradient } = site;
      if (!gradient || !isWithin(elevation, site.unconvertedFrom)) return site.rangeError(elevation, azimuth);
      return site.scale * (curve.rangeError(elevation) + gradientDelay(gradient, elevation, azimuth));
    },
    rangeErrors(elevations, out = new Float64Array(lengthOf(elevations))) {
      const count = lengthOf(elevations);
      checkRoom(out, count);
      if (!curve.fill || !allWithin(elevations, lowest)) return fillEach(rangeError, elevations, out);
      curve.fill(elevations, out);
      if (site.scale !== 1) for (let i = 0; i < count; i++) out[i] *= site.scale;
      return out;
    },
    sigma: (elevation) => site.sigma(elevation),
  };
}

function checkAzimuth(azimuth: number): void {
  if (typeof azimuth === "number" && Math.abs(azimuth) <= 360) return;
  throw new QueryError([
    { parameter: "azimuth", detail: `azimuth is ${show(azimuth)}, but must be -360 to 360 degrees.` },
  ]);
}

function fillEach(rangeError: Site["rangeError"], elevations: ArrayLike<number>, out: Float64Array): Float64Array {
  const { length } = elevations;
  let i = 0;
  try {
    for (; i < length; i++) out[i] = rangeError(elevations[i]);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new QueryError(
      error.errors.map(({ parameter, detail }) => ({ parameter, detail: `At index ${i}: ${detail}` })),
    );
  }
  return out;
}

function isWithin(elevation: number, lowest: Degrees): boolean {
  return typeof elevation === "number" && elevation >= lowest && elevation <= 90;
}

function allWithin(elevations: ArrayLike<number>, lowest: Degrees): boolean {
  for (let i = 0, { length } = elevations; i < length; i++) if (!isWithin(elevations[i], lowest)) return false;
  return true;
}

function lengthOf(elevations: ArrayLike<number>): number {
  if (typeof elevations === "object" && typeof elevations?.length === "number") return elevations.length;
  throw new QueryError([
    { parameter: "elevations", detail: `elevations is ${show(elevations)}, but must be an array.` },
  ]);
}

function checkRoom(out: Float64Array, count: number): void {
  if (!(out instanceof Float64Array)) {
    throw new QueryError([{ parameter: "out", detail: `out is ${show(out)}, but must be a Float64Array.` }]);
  }
  if (out.length < count) {
    throw new QueryError([
      { parameter: "out", detail: `out holds ${out.length} values, but there are ${count} elevations.` },
    ]);
  }
}
