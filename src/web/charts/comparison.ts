import type { Degrees } from "../../atmosphere/units.ts";
import { QueryError, type Site } from "../../index.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { Model } from "../../models/model.ts";
import { MODELS, type ModelName, STANDALONE_MODELS } from "../../models/registry.ts";
import type { Units } from "../../query/query.ts";
import { tracedConversion } from "../../service/elevation-conversion.ts";
import { listed } from "../../support/wording.ts";
import { type Subject, siteWith } from "../check.ts";
import type { Figure, Line } from "./figure.ts";
import { ELEVATIONS, LISTED_ELEVATIONS, orGap } from "./sample.ts";

/** A model at the form's elevation, or why it has no value there. */
export type Standing = { readonly rangeError: number; readonly sigma: number; readonly difference: number } | string;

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

function geometricElevation({ site, elevation }: Subject): Degrees {
  if (site.elevationType === "geometric") return elevation;
  const toGeometric = tracedConversion(
    { ...site.model, elevationType: "geometric" },
    site.modelSite,
    site.place.height,
  );
  return Math.min(toGeometric(elevation), 90);
}

function siteOf(model: Model<ModelName>, subject: Subject): Site | string {
  const { place } = subject;
  const missing = model.needs.filter((name) => place[name as keyof typeof place] === undefined);
  if (missing.length > 0) return `needs a ${listed(missing, "and")}`;
  if (place.zenithDelay !== undefined && !model.optional.includes("zenithDelay")) return "takes no zenith delay";
  try {
    return siteWith(subject, { ...place, model: model.name, elevationType: "geometric" });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const beyond = error.errors.find(({ parameter }) => parameter === "height" || parameter === "date");
    return beyond ? `does not cover this ${beyond.parameter}` : "cannot use this weather";
  }
}

/** Every model on the same straight line to the satellite: their own elevation types differ by up to a degree. */
export function compareModels(subject: Subject): Comparison {
  const { scale, units, model } = subject.site;
  const elevation = geometricElevation(subject);
  const own = subject.site.rangeError(subject.elevation);
  const { forecast } = subject.data;
  const models = forecast && !(forecast instanceof ForecastError) ? MODELS : STANDALONE_MODELS;
  const sites = models.map((each) => siteOf(each, subject));

  const standings = sites.map((site): Standing => {
    if (typeof site === "string") return site;
    const metres = orGap(() => site.rangeError(elevation));
    if (metres === null) return "does not cover this elevation";
    return { rangeError: scale * metres, sigma: scale * site.sigma(elevation), difference: scale * metres - own };
  });
  const lines = sites.flatMap((site, style): Line[] =>
    typeof site === "string"
      ? []
      : [
          {
            label: models[style].name,
            style,
            values: X.map((x) => orGap(() => scale * site.rangeError(x))),
          },
        ],
  );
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
