import { METRES_PER_NANOSECOND } from "../atmosphere/units.ts";
import { echo } from "../query/echo.ts";
import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import { checkElevationAlone } from "../query/resolve/site.ts";
import type { Data } from "./data.ts";
import { publicSite } from "./public-site.ts";
import type { Answer, Site, Sources } from "./results.ts";
import { type Evaluation, type PreparedSite, prepareSite } from "./site.ts";

/** A result that gains its optional members one by one. Spreading it into a larger object is slow, on Node 20 above all. */
export type Building<T> = { -readonly [Key in keyof T]?: T[Key] };

/** Returns undefined if the query has faults; `fields.faults` then holds them all. */
export function evaluateQuery(fields: Fields, site: PreparedSite | undefined): Evaluation | undefined {
  const { elevation, azimuth } = fields;
  if (!site || elevation === undefined) {
    checkElevationAlone(fields);
    return undefined;
  }
  const result = site.evaluate({ elevation, azimuth });
  return "detail" in result ? fields.fault(result.parameter, result.detail) : result;
}

/** Adds what went into a result beside the model itself: the gradient, the base station and the forecast's run. */
export function addSources(to: Building<Sources>, { modelSite, scale }: PreparedSite, { gradient }: Evaluation): void {
  const { base, forecast } = modelSite;
  if (gradient) to.gradient = { north: scale * gradient.north, east: scale * gradient.east };
  if (base) to.base = { distance: scale * base.distance, weight: base.weight };
  if (forecast) to.forecast = forecast;
}

/** @throws QueryError */
export function answerAt(fields: Fields, site: PreparedSite | undefined): Answer {
  const result = evaluateQuery(fields, site);
  if (!result || !site) throw new QueryError(fields.faults);
  const { scale, place } = site;
  const answer: Building<Answer> = {
    rangeError: result.rangeError,
    sigma: result.sigma,
    delayNs: result.rangeError / scale / METRES_PER_NANOSECOND,
    units: site.units,
    model: site.model.name,
    method: result.method,
  };
  const { level, refractivity, zenith, mapping } = site.modelSite.details(result.elevation);
  if (level) answer.level = level;
  if (refractivity) answer.refractivity = refractivity;
  if (zenith) answer.zenith = { hydrostatic: scale * zenith.hydrostatic, wet: scale * zenith.wet };
  if (mapping) answer.mapping = mapping;
  addSources(answer, site, result);
  const converted = fields.hasAny("ecef") || fields.heightReference === "ellipsoid";
  if (converted && place.latitude !== undefined && place.longitude !== undefined) {
    answer.position = { latitude: place.latitude, longitude: place.longitude, height: scale * place.height };
  }
  answer.input = echo(fields, site.elevationType, site.defaultHeight);
  answer.warnings = result.warnings;
  return answer as Answer;
}

/** @throws QueryError */
export function siteFor(fields: Fields, data: Data): Site {
  if (fields.hasSatellite && !fields.abandoned) {
    const [name, method] = fields.has("elevation") ? ["elevation", "rangeError"] : ["azimuth", "rangeErrorAt"];
    fields.fault(name, `${name} is not part of a site: pass it to the site's ${method}().`);
  }
  const site = prepareSite(fields, data);
  if (!site) throw new QueryError(fields.faults);
  return publicSite(site);
}
