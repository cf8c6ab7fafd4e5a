import type { Query, SiteQuery } from "./query/query.ts";
import { readObject } from "./query/text/read.ts";
import { answerAt, siteFor } from "./service/answer.ts";
import { NO_DATA } from "./service/data.ts";
import type { Answer, Site } from "./service/results.ts";
import { prepareSite } from "./service/site.ts";

export type { Warning } from "./models/model.ts";
export type { ModelName } from "./models/registry.ts";
export { type Fault, QueryError } from "./query/errors.ts";
export type { Answer, Query, Site, SiteQuery };

/**
 * How much the lower atmosphere lengthens the range to one satellite, computed exactly.
 *
 * @example
 * rangeError({ elevation: 5, latitude: 45, season: "summer" }).rangeError; // 25.8486 m
 *
 * @throws QueryError listing everything that is wrong with the query.
 */
export function rangeError(query: Query): Answer {
  const fields = readObject(query);
  return answerAt(fields, prepareSite(fields, NO_DATA));
}

/**
 * Does the work for a place and time once, so that each satellite then costs nanoseconds.
 *
 * @example
 * const site = createSite({ model: "climate", latitude: 48.2, longitude: 16.4, height: 156, date: new Date() });
 * site.rangeError(12.5);
 *
 * @throws QueryError listing everything that is wrong with the place.
 */
export function createSite(place: SiteQuery = {}): Site {
  return siteFor(readObject(place), NO_DATA);
}
