import { climate } from "../../models/climate/climate.ts";
import type { ForecastOrigin, Warning } from "../../models/model.ts";
import type { ModelName } from "../../models/registry.ts";
import { echo, queryKey } from "../../query/echo.ts";
import { type Fault, QueryError } from "../../query/errors.ts";
import type { Fields } from "../../query/fields.ts";
import { PARAMETERS } from "../../query/parameters.ts";
import { type Request, readPairs } from "../../query/text/pairs.ts";
import { listed, show } from "../../support/wording.ts";
import { type Data, type Need, needOf } from "../data.ts";
import { type PreparedSite, prepareSite } from "../site.ts";
import { epochAt } from "./epoch.ts";
import { epochsOf, formatStep, readSpan, SPAN_NAMES, type Span, type SpanName } from "./span.ts";
import { INSTANT_PARAMETERS, type Series, type SeriesEpoch, type SeriesQuery } from "./types.ts";

/** Over HTTP: a month at steps of 30 minutes, or a day at steps of 1. */
export const MAX_SERVED_EPOCHS = 1500;
/** In the command and the library, which build a series whole: a year at steps of 5 minutes. */
export const MAX_LOCAL_EPOCHS = 110_000;

/** Their delay is a hydrostatic and a wet part, each mapped by a continued fraction or very nearly so. */
export const SERIES_MODELS: readonly ModelName[] = ["auto", "forecast", "climate", "unb3m", "saastamoinen"];

const SATELLITE_PARAMETERS = PARAMETERS.filter(({ role }) => role === "satellite").map(({ name }) => name);
/** The parameters of a query that a series refuses. */
export const NOT_IN_A_SERIES = [...SATELLITE_PARAMETERS, ...INSTANT_PARAMETERS];

/** A series' inputs, checked as far as they can be before any data is loaded. */
export interface SeriesPlan {
  /** The place and the options, with no date. */
  readonly fields: Fields;
  readonly span: Span;
  /** Of the epochs, in Unix milliseconds. */
  readonly dates: readonly number[];
}

function checkParameters(fields: Fields): void {
  for (const name of SATELLITE_PARAMETERS.filter((each) => fields.has(each))) {
    fields.fault(name, `A series serves every satellite, and takes no ${name}.`);
  }
  for (const name of INSTANT_PARAMETERS.filter((each) => fields.has(each))) {
    const isTime = name === "date" || name === "month" || name === "season";
    const detail = isTime
      ? `A series takes from and to, not ${name}.`
      : `A series takes no ${name}, which is measured at one time only.`;
    fields.fault(name, detail);
  }
  if (fields.has("baseDelay") && !fields.has("baseDate")) {
    fields.fault("baseDate", "baseDate is missing: a series needs to know when baseDelay was measured.");
  }
  if (fields.elevationType === "apparent") {
    fields.fault("elevationType", "elevationType is apparent, but a series is for geometric elevations.");
  }
  if (fields.model && !SERIES_MODELS.includes(fields.model)) {
    const reason = "whose mapping the formula of a series cannot give";
    fields.fault("model", `model is ${show(fields.model)}, ${reason}. Use ${listed(SERIES_MODELS, "or")}.`);
  }
}

/** @throws QueryError, for more than `maxEpochs` before any of them is allocated. */
export function planSeries(request: Request<SpanName>, maxEpochs: number): SeriesPlan {
  const fields = request.fields.has("model") ? request.fields : request.fields.with("model", "auto");
  checkParameters(fields);
  const span = readSpan(request, maxEpochs);
  if (!span || fields.faults.length > 0) throw new QueryError(fields.faults);
  return { fields, span, dates: epochsOf(span) };
}

export function needsOfSeries({ fields, dates }: SeriesPlan): Need[] {
  return dates.map((date) => needOf(fields.with("date", date)));
}

/** Equal for plans that give equal series from the same data. */
export function seriesKey({ fields, span }: SeriesPlan): unknown {
  return [queryKey(fields, "geometric"), span];
}

/** `auto` turns to a model that has no two parts when it lacks a latitude, or the height is beyond the others. */
function unsuitedChoice(fields: Fields, { model, place }: PreparedSite): Fault {
  if (!fields.has("latitude") && !fields.hasAny("ecef")) {
    return { parameter: "latitude", detail: "latitude is missing: a series needs a place." };
  }
  const detail = `auto would answer from ${model.name} here, whose mapping the formula of a series cannot give.`;
  if (place.longitude === undefined) return { parameter: "longitude", detail: `${detail} Give the longitude too.` };
  return { parameter: "height", detail: `${detail} A series reaches a height of ${climate.height[1]} m.` };
}

/** The user gave no `date`, so a fault in one belongs to the end of the span that must move. */
function inTermsOfSpan(fault: Fault, isFirst: boolean): Fault {
  if (fault.parameter !== "date") return fault;
  return { parameter: isFirst ? "from" : "to", detail: fault.detail.replace(/^date is/, "An epoch is") };
}

/** The numbers are not rounded. @throws QueryError, or ForecastError if the model cannot do without the forecast. */
export function computeSeries({ fields, span, dates }: SeriesPlan, data: Data): Series {
  const epochs: SeriesEpoch[] = [];
  const forecasts = new Map<string, ForecastOrigin>();
  const warnings = new Map<string, Warning>();
  for (const date of dates) {
    const dated = fields.with("date", date);
    const site = prepareSite(dated, data);
    if (!site) throw new QueryError(fields.faults.map((fault) => inTermsOfSpan(fault, date === span.from)));
    if (!SERIES_MODELS.includes(site.model.name)) throw new QueryError([unsuitedChoice(fields, site)]);
    const epoch = epochAt(date, dated, site, data);
    epochs.push(epoch);
    const { forecast } = site.modelSite;
    if (forecast) forecasts.set(`${forecast.source} ${forecast.run}`, forecast);
    for (const warning of site.warnings) {
      if (warnings.has(warning.code)) continue;
      const since = date === span.from ? "" : `First at ${epoch.date}: `;
      warnings.set(warning.code, { ...warning, detail: since + warning.detail });
    }
  }
  const [from, to] = [epochs[0].date, epochs[epochs.length - 1].date];
  return {
    units: fields.units ?? "m",
    epochs,
    forecasts: [...forecasts.values()],
    input: { ...echo(fields, "geometric"), from, to, step: formatStep(span.step) },
    warnings: [...warnings.values()],
  };
}

/** For the library, whose data is already loaded. @throws QueryError, or ForecastError if a tile is damaged. */
export function seriesFor(query: SeriesQuery, data: Data): Series {
  if (typeof query !== "object" || query === null || Array.isArray(query)) {
    const detail = `A series' query must be an object with a place, from and to, not ${show(query)}.`;
    throw new QueryError([{ parameter: "query", detail }]);
  }
  return computeSeries(planSeries(readPairs(Object.entries(query), SPAN_NAMES), MAX_LOCAL_EPOCHS), data);
}
