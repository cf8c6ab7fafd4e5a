import type { Degrees } from "../atmosphere/units.ts";
import type { Warning } from "../models/model.ts";
import { echo } from "../query/echo.ts";
import type { Fault } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import type { SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { evaluateQuery } from "../service/answer.ts";
import { NO_DATA } from "../service/data.ts";
import { type PreparedSite, prepareSite } from "../service/site.ts";
import type { Inputs } from "./inputs.ts";

/** A query without faults, in the form that the charts vary. */
export interface Subject {
  readonly site: PreparedSite;
  /** The same site by latitude, longitude and metres above sea level, however it was given. */
  readonly place: SiteQuery;
  readonly elevation: Degrees;
}

export interface Checked {
  readonly fields: Fields;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Warning[];
  readonly subject: Subject | undefined;
}

/** The grids are the service's, so it alone can judge `method=grid`. */
export function withoutGrid(inputs: Inputs): Inputs {
  return inputs.method === "grid" ? { ...inputs, method: undefined } : inputs;
}

/** Runs the service's own checks here, so that a fault shows at once and costs no request. */
export function check(inputs: Inputs): Checked {
  const fields = readObject(withoutGrid(inputs));
  const site = prepareSite(fields, NO_DATA);
  const result = evaluateQuery(fields, site);
  if (!site || !result || fields.elevation === undefined) {
    return { fields, faults: fields.faults, warnings: [], subject: undefined };
  }
  const { elevation, x, y, z, heightReference, ...given } = echo(fields, site.elevationType);
  const { latitude, longitude, height, groundHeight } = site.place;
  const place = { ...given, model: site.model.name, latitude, longitude, height, groundHeight };
  return { fields, faults: [], warnings: result.warnings, subject: { site, place, elevation: fields.elevation } };
}
