import type { Degrees } from "../../atmosphere/units.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { Model } from "../../models/model.ts";
import { MODELS, type ModelName, STANDALONE_MODELS } from "../../models/registry.ts";
import { QueryError } from "../../query/errors.ts";
import { namesOf } from "../../query/parameters.ts";
import type { SiteQuery, Units } from "../../query/query.ts";
import { tracedConversion } from "../../service/elevation-conversion.ts";
import type { PreparedSite } from "../../service/site.ts";
import { listed } from "../../support/wording.ts";
import { type Subject, siteWith, without } from "../check.ts";
import type { Figure, Line } from "./figure.ts";
import { ELEVATIONS, LISTED_ELEVATIONS, pointAt } from "./sample.ts";

/** A model at the form's elevation, or why it has no value there. */
export type Standing =
  | {
      readonly rangeError: number;
      readonly sigma: number;
      readonly difference: number;
      /** Set if it would have misread the weather, and so answers without it. */
      readonly withoutWeather: boolean;
    }
  | string;

export interface Comparison {
  /** Geometric. */
  readonly elevation: Degrees;
  readonly units: Units;
  readonly chosen: ModelName;
  readonly models: readonly Model<ModelName>[];
  /** One for each of `models`. */
  readonly standings: readonly Standing[];
  readonly values: Figure;
  readonly differences: Figure;
}

/** Where every model has a value. */
const LOWEST: Degrees = Math.max(...MODELS.map((model) => model.elevation[0]));
const X = ELEVATIONS.filter((elevation) => elevation >= LOWEST);

/** By the parameter that a model refuses. */
const NOT_COVERED: Readonly<Record<string, string | undefined>> = {
  height: "this height",
  date: "this date",
  latitude: "this place",
  baseHeight: "the base station",
  baseDate: "the base station",
  baseLatitude: "the base station",
};

function geometricElevation({ site, direction: { elevation } }: Subject): Degrees {
  if (site.elevationType === "geometric") return elevation;
  const toGeometric = tracedConversion(
    { ...site.model, elevationType: "geometric" },
    site.modelSite,
    site.place.height,
  );
  return Math.min(toGeometric(elevation), 90);
}

/** Above the ground, some models take weather as the ground's and the others as the antenna's. */
function misreadsWeather(model: Model, { site, query }: Subject): boolean {
  const { height, groundHeight = height } = site.place;
  const fromGround = ({ optional }: Model): boolean => optional.includes("groundHeight");
  const takesWeather = model.weather.length > 0 && namesOf("weather").some((name) => name in query);
  return takesWeather && groundHeight < height && fromGround(model) !== fromGround(site.model);
}

/** The model's site for the subject's query, or why it has none. */
function siteOf(model: Model<ModelName>, subject: Subject): PreparedSite | string {
  const query = misreadsWeather(model, subject) ? without(subject.query, namesOf("weather")) : subject.query;
  const missing = model.needs.filter((name) => query[name as keyof SiteQuery] === undefined);
  if (missing.length > 0) return `needs a ${listed(missing, "and")}`;
  if (query.zenithDelay !== undefined && !model.optional.includes("zenithDelay")) return "takes no zenith delay";
  if (query.baseDelay !== undefined && !model.optional.includes("baseDelay")) return "takes no base station";
  try {
    return siteWith(subject, { ...query, model: model.name, elevationType: "geometric" });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const beyond = error.errors.map(({ parameter }) => NOT_COVERED[parameter]).find((what) => what !== undefined);
    return beyond ? `does not cover ${beyond}` : "cannot use this weather";
  }
}

/** Every model on the same straight line to the satellite: their own elevation types differ by up to a degree. */
export function compareModels(subject: Subject): Comparison {
  const { site: chosen, direction, result: own } = subject;
  const { units, model } = chosen;
  const elevation = geometricElevation(subject);
  const { forecast } = subject.data;
  const models = forecast && !(forecast instanceof ForecastError) ? MODELS : STANDALONE_MODELS;
  const sites = models.map((each) => siteOf(each, subject));

  const standings = sites.map((site, i): Standing => {
    if (typeof site === "string") return site;
    const point = models[i].name === model.name ? own : pointAt(site, { ...direction, elevation });
    if (!point) return "does not cover this elevation";
    const { rangeError, sigma } = point;
    const withoutWeather = misreadsWeather(models[i], subject);
    return { rangeError, sigma, difference: rangeError - own.rangeError, withoutWeather };
  });
  const lines = sites.flatMap((site, style): Line[] => {
    if (typeof site === "string") return [];
    const values = X.map((x) => pointAt(site, { ...direction, elevation: x })?.rangeError ?? null);
    return [{ label: models[style].name, style, values }];
  });
  const base = lines.find((line) => line.label === model.name)?.values ?? [];
  const apart = lines.map((line) => ({
    ...line,
    values: line.values.map((value, i) => (value === null || base[i] == null ? null : value - base[i])),
  }));
  const axis = {
    across: { name: "Elevation, geometric", unit: "°" },
    x: X,
    listed: LISTED_ELEVATIONS,
    stretched: true,
  };
  return {
    elevation,
    units,
    chosen: model.name,
    models,
    standings,
    values: { ...axis, up: { name: "Range error", unit: units }, lines, note: "Point at a chart to read its values." },
    differences: {
      ...axis,
      up: { name: "Difference", unit: units },
      lines: apart,
      note: `Each model’s range error minus that of ${model.name}.`,
    },
  };
}
