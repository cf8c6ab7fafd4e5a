import type { ElevationType, Metres } from "../../atmosphere/units.ts";
import type { Place } from "../../models/inputs.ts";
import { DataGap, type Model, type ModelData, type SiteData, type Warning } from "../../models/model.ts";
import { DEFAULT_MODEL, type ModelName } from "../../models/registry.ts";
import type { Fields } from "../fields.ts";
import { BASE, ELEVATION, MODEL, ZENITH_DELAY } from "../masks.ts";
import { dataAtBase, noBaseWarning, refuseBase, resolveBase } from "./base.ts";
import { chooseModel, withUsableWeather } from "./choice.ts";
import { checkConflicts } from "./conflicts.ts";
import { inputsOf, type ModelInputs, soundingInputs } from "./inputs.ts";
import { checkHeights, placeAtLaunch, resolvePosition } from "./position.ts";
import { beyondReach, elevationFault } from "./ranges.ts";
import { humidityOf, resolveWeather } from "./weather.ts";
import { resolveZenithDelay, withPressureAlone } from "./zenith-delay.ts";

/** A query's site, with its values checked against each other and against the model. */
export interface ResolvedSite {
  readonly model: Model<ModelName>;
  /** Of the elevations that the query gives. */
  readonly elevationType: ElevationType;
  readonly place: Place;
  readonly siteData: SiteData | undefined;
  readonly warnings: readonly Warning[];
  readonly inputs: ModelInputs;
  /** What a query that gives no height is taken to mean. */
  readonly defaultHeight: Metres;
}

/** Undefined if the model's name could not be read: ranges and needs are then unknown. */
export function modelInputsOf(fields: Fields, { sounding }: ModelData = {}): ModelInputs | undefined {
  if (sounding && fields.model === sounding.name) return soundingInputs(sounding);
  if (fields.model !== undefined) return inputsOf(fields.model);
  return fields.given & MODEL ? undefined : inputsOf(DEFAULT_MODEL.name);
}

/**
 * Returns undefined if there are faults, which are then in `query.faults`.
 * @throws ForecastError if the model cannot do without a forecast that is damaged or out of reach.
 */
export function resolveSite(query: Fields, data: ModelData): ResolvedSite | undefined {
  if (query.abandoned) return undefined;
  checkConflicts(query);
  const named = modelInputsOf(query, data);
  if (!named) return undefined;

  const warnings: Warning[] = [];
  const position = resolvePosition(query);
  const launch = named.model === data.sounding ? placeAtLaunch(query, data.sounding, position) : undefined;
  const { candidates } = named;
  const model = candidates.length === 1 ? candidates[0] : chooseModel(candidates, query, position, data, warnings);
  let inputs = model === named.model ? named : inputsOf(model.name);
  inputs.checkNeeds(query);
  const { latitude, longitude, height, groundHeight } = checkHeights(query, named.model, position);
  let fields = query;
  let zenithDelay: Metres | undefined;
  if (query.given & ZENITH_DELAY) {
    zenithDelay = resolveZenithDelay(query, inputs, height);
    inputs = inputs.besideZenithDelay;
    fields = withPressureAlone(query, inputs, warnings);
  }
  const base = query.given & BASE ? resolveBase(query, inputs) : undefined;
  if (model !== named.model) fields = withUsableWeather(fields, inputs, position, warnings);
  const measuredAt = height !== undefined && inputs.airIsAtGround(fields) ? (groundHeight ?? height) : height;
  const weather = inputs.takesWeather(fields) ? resolveWeather(fields, inputs, measuredAt, warnings) : undefined;
  if (height === undefined || fields.faults.length > 0) return undefined;

  const { season, month, date, pressure, temperature, dewPoint } = fields;
  // It does not compile without every input that a model may read.
  const place: { -readonly [Name in keyof Required<Place>]: Place[Name] } = {
    height,
    heightIsZero: fields.x === undefined && !fields.height && launch === undefined,
    groundHeight,
    latitude,
    longitude,
    // Of several times of year, which agree, a model gets the most exact.
    season: month === undefined && date === undefined ? season : undefined,
    month: date === undefined ? month : undefined,
    date,
    refractivity: weather?.refractivity ?? fields.refractivity,
    pressure,
    temperature,
    vapourPressure: weather?.vapourPressure,
    humidity: humidityOf(fields),
    dewPoint,
    zenithDelay,
    base,
  };
  const siteData = model.dataAt?.(place, data);
  if (siteData instanceof DataGap) return fields.fault(siteData.parameter, siteData.detail);
  const baseData = base && dataAtBase(model, base.place, data);
  if (baseData instanceof DataGap) return fields.fault(baseData.parameter, baseData.detail);
  if (base && baseData) place.base = { ...base, data: baseData };
  if (data.stations && !(query.given & (BASE | ZENITH_DELAY))) {
    if (!named.uses("baseDelay")) return refuseBase(fields, model);
    place.base = inputs.uses("baseDelay") ? data.stations.bestFor(model, place, siteData, data) : undefined;
    if (!place.base) warnings.push(noBaseWarning(model, place));
  }
  const unused = inputs.unusedWarning(fields, place);
  if (unused) warnings.push(unused);
  const elevationType = fields.elevationType ?? named.model.elevationType;
  return { model, elevationType, place, siteData, warnings, inputs, defaultHeight: launch ?? 0 };
}

/**
 * Adds the fault of an elevation that is missing, or out of range whatever the site. It lets a query with a
 * bad site report all its faults at once; with a good one, the site checks the elevation after conversion.
 */
export function checkElevationAlone(fields: Fields): void {
  const { elevation, elevationType } = fields;
  const model = modelInputsOf(fields)?.model;
  if (!(fields.given & ELEVATION)) {
    fields.fault("elevation", "elevation is missing: give the satellite's angle above the horizon, in degrees.");
  } else if (model && elevation !== undefined && beyondReach(model, elevationType, elevation)) {
    fields.fault("elevation", elevationFault(model, elevation).detail);
  }
}
