import { ForecastError } from "../models/forecast/tiles.ts";
import { echo } from "../query/echo.ts";
import { type Fault, QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import { namesOf } from "../query/parameters.ts";
import type { ParameterName, SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { evaluateQuery } from "../service/answer.ts";
import type { Data } from "../service/data.ts";
import type { Direction } from "../service/direction.ts";
import { type Evaluation, type PreparedSite, prepareSite } from "../service/site.ts";
import { type Inputs, LENGTHS } from "./inputs.ts";

/** A site without faults. Charts and downloads work from this, and never from the form's text. */
export interface Receiver {
  readonly site: PreparedSite;
  /**
   * The site as the library understood it: with the model that answers, without the weather that was left out, and by
   * latitude, longitude and metres above sea level, however it was given.
   */
  readonly query: SiteQuery;
  readonly data: Data;
}

/** A whole query without faults. */
export interface Subject extends Receiver {
  readonly direction: Direction;
  readonly result: Evaluation;
}

export interface Checked {
  readonly fields: Fields;
  readonly faults: readonly Fault[];
  /** Undefined if the site has faults, or the model needs a forecast that has not been loaded. */
  readonly receiver: Receiver | undefined;
  /** Undefined then too, or if the satellite has faults. */
  readonly subject: Subject | undefined;
}

export function without<Query extends object>(query: Query, names: readonly ParameterName[]): Query {
  return Object.fromEntries(Object.entries(query).filter(([name]) => !names.includes(name as ParameterName))) as Query;
}

/** Only the service has the grids, so only it can judge `method=grid`. */
export function withoutGrid(inputs: Inputs): Inputs {
  return inputs.method === "grid" ? without(inputs, ["method"]) : inputs;
}

/** Another site, with the same data and units. The lengths in `query` are metres. @throws QueryError */
export function siteWith({ data, site: { units } }: Receiver, query: SiteQuery): PreparedSite {
  const values = Object.entries(query).map(([name, value]) =>
    value !== undefined && LENGTHS.includes(name as ParameterName) ? [name, `${value}m`] : [name, value],
  );
  const fields = readObject({ ...Object.fromEntries(values), units });
  const site = prepareSite(fields, data);
  if (!site) throw new QueryError(fields.faults);
  return site;
}

function siteIfLoaded(fields: Fields, data: Data): PreparedSite | undefined {
  try {
    return prepareSite(fields, data);
  } catch (error) {
    if (error instanceof ForecastError) return undefined;
    throw error;
  }
}

function understood(fields: Fields, { model, place, elevationType }: PreparedSite): SiteQuery {
  const leftOut = namesOf("weather").filter((name) => place[name as keyof typeof place] === undefined);
  const replaced = ["elevation", "azimuth", "x", "y", "z", "heightReference"] as const;
  const { latitude, longitude, height, groundHeight, zenithDelay, base } = place;
  return {
    ...without(echo(fields, elevationType), [...replaced, ...leftOut]),
    ...{ model: model.name, latitude, longitude, height, groundHeight, zenithDelay },
    ...{ baseDelay: base?.delay, baseHeight: base?.place.height },
  };
}

/** Runs the service's own checks here, so that a fault shows at once and costs no request. */
export function check(inputs: Inputs, data: Data): Checked {
  const fields = readObject(withoutGrid(inputs));
  const { elevation, azimuth, faults } = fields;
  // An elevation that cannot be read is no fault of the site.
  const ofSite = readObject(without(withoutGrid(inputs), ["elevation", "azimuth"]));
  const site = siteIfLoaded(ofSite, data);
  const receiver = site && { site, query: understood(ofSite, site), data };
  const result = evaluateQuery(fields, site && faults.length === 0 ? site : siteIfLoaded(fields, data));
  const isWhole = receiver && result && elevation !== undefined;
  return {
    fields,
    faults,
    receiver,
    subject: isWhole ? { ...receiver, direction: { elevation, azimuth }, result } : undefined,
  };
}
