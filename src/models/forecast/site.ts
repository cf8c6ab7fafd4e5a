import { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import type { Gradient } from "../../atmosphere/gradient.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees, Hectopascals, Metres } from "../../atmosphere/units.ts";
import { show } from "../../support/wording.ts";
import { climateAt } from "../climate/climate.ts";
import { fractionFor } from "../climate/mapping.ts";
import { belowTerrain, type ClimateSite, HIGH_GROUND } from "../climate/site.ts";
import { withoutWeather } from "../climate/weather.ts";
import { usualGradient } from "../gradient-error.ts";
import type { Place } from "../inputs.ts";
import { type Covariance, SiteError } from "../measured-error.ts";
import { type Components, type Details, type ForecastOrigin, NO_WARNINGS, type Warning } from "../model.ts";
import type { TwoPartSite } from "../two-part-site.ts";
import { FORECAST_MAPPING } from "./mapping.generated.ts";
import { columnShapes } from "./mapping.ts";
import { acrossRuns, blendNumbers, type Dated } from "./runs.ts";
import { climateShare, type ForecastErrors, forecastErrors } from "./sigma.ts";
import { traitsOf } from "./sources.ts";
import type { ForecastAt, ForecastRun, ForecastTile } from "./tiles.ts";
import type { ZenithDelays } from "./weather-field.ts";

/** A measured pressure is doubted if it is further from the forecast's than both this share and this many sigmas. */
const PRESSURE_SLACK = 0.003;
const DOUBTED_SIGMAS = 4;

/** Sites in a row nearly always share a run, and formatting its date would take a fifth of an epoch. */
let lastRun = { run: Number.NaN, text: "" };

function originOf({ source, run }: ForecastRun): ForecastOrigin {
  if (lastRun.run !== run) lastRun = { run, text: new Date(run).toISOString() };
  return { source, run: lastRun.text };
}

/** What the weather model has above the antenna. */
interface Air {
  readonly delays: ZenithDelays;
  /** From `climateShare`. */
  readonly handover: number;
  readonly hydrostaticMapping: ContinuedFraction;
  readonly wetMapping: ContinuedFraction;
}

function blendFractions(from: ContinuedFraction, to: ContinuedFraction, share: number): ContinuedFraction {
  const { a, b, c } = blendNumbers<Record<"a" | "b" | "c", number>>(from, to, share);
  return new ContinuedFraction(a, b, c);
}

function blendAir(from: Air, to: Air, share: number): Air {
  return {
    delays: blendNumbers(from.delays, to.delays, share),
    handover: from.handover + share * (to.handover - from.handover),
    hydrostaticMapping: blendFractions(from.hydrostaticMapping, to.hydrostaticMapping, share),
    wetMapping: blendFractions(from.wetMapping, to.wetMapping, share),
  };
}

/** A weather model's zenith delays, mapping functions and gradient at one place and time. */
export class ForecastSite implements TwoPartSite {
  readonly hydrostaticMapping: ContinuedFraction;
  readonly wetMapping: ContinuedFraction;
  private readonly place: Dated;
  private readonly data: ForecastAt;
  private readonly air: Air;
  private readonly hydrostatic: Metres;
  private readonly wet: Metres;
  // These are worked out on first use: a receiver that wants only delays never pays for them.
  private knownClimate: ClimateSite | undefined = undefined;
  private knownErrors: ForecastErrors | undefined = undefined;

  constructor(place: Dated, data: ForecastAt) {
    this.place = place;
    this.data = data;
    this.air = acrossRuns(data, place.date, (tile, date) => this.airIn(tile, date), blendAir);
    const { delays, handover } = this.air;
    const usual = handover > 0 ? this.climate.air : delays;
    this.hydrostatic =
      place.pressure === undefined
        ? delays.hydrostatic + handover * (usual.hydrostatic - delays.hydrostatic)
        : this.climate.air.hydrostatic;
    this.wet = delays.wet + handover * (usual.wet - delays.wet);
    this.hydrostaticMapping = this.air.hydrostaticMapping;
    this.wetMapping = this.air.wetMapping;
  }

  /** Without any measured moisture: a hygrometer knows less of the column above it than the weather model does. */
  private get climate(): ClimateSite {
    const { place } = this;
    this.knownClimate ??= climateAt(
      place.vapourPressure === undefined ? place : { ...place, vapourPressure: undefined },
    );
    return this.knownClimate;
  }

  private airIn(tile: ForecastTile, date: number): Air {
    const { latitude, longitude, height } = this.place;
    const delays = tile.zenithAt(latitude, longitude, height, date);
    const handover = climateShare(tile, height - delays.ground);
    // Without upper air, a tile's heights are the climate's own, and have nothing to add to its mapping.
    if (!traitsOf(tile).upperAir) {
      return { delays, handover, hydrostaticMapping: this.climate.hydrostatic, wetMapping: this.climate.wet };
    }
    const shapes = columnShapes(tile.columnAt(latitude, longitude, date), height, delays);
    return {
      delays,
      handover,
      hydrostaticMapping: fractionFor(shapes.hydrostatic, FORECAST_MAPPING.hydrostatic),
      wetMapping: fractionFor(shapes.wet, FORECAST_MAPPING.wet),
    };
  }

  get warnings(): readonly Warning[] {
    const { heightIsZero, pressure } = this.place;
    const { ground } = this.air.delays;
    const terrain = heightIsZero && ground >= HIGH_GROUND ? [belowTerrain(ground)] : NO_WARNINGS;
    return pressure === undefined ? terrain : terrain.concat(this.doubtPressure(pressure) ?? []);
  }

  /** The forecast knows the station's pressure to a few hPa, and so sees one reduced to sea level even in lowland. */
  private doubtPressure(pressure: Hectopascals): Warning | undefined {
    const { place } = this;
    const forecast = this.air.delays.hydrostatic;
    const apart = Math.abs(this.hydrostatic - forecast);
    if (apart <= PRESSURE_SLACK * this.hydrostatic) return undefined;
    const { hydrostatic } = new ForecastSite(withoutWeather(place), this.data).zenithCovariance();
    if (apart <= DOUBTED_SIGMAS * Math.sqrt(hydrostatic)) return undefined;
    const expected = Number(((pressure * forecast) / this.hydrostatic).toPrecision(4));
    const found = `pressure is ${show(pressure)} hPa, but the forecast has ${expected} at a height of ${Math.round(place.height)} m`;
    return {
      code: "pressure-unusual",
      detail: `${found}. Check the height, and that the pressure is not reduced to sea level.`,
      parameter: "pressure",
    };
  }

  get forecast(): ForecastOrigin {
    return originOf(this.data.tile);
  }

  get zenith(): Components {
    return { hydrostatic: this.hydrostatic, wet: this.wet };
  }

  rangeError(elevation: Degrees): Metres {
    const sin = sinDegrees(elevation);
    return this.hydrostatic * this.hydrostaticMapping.at(sin) + this.wet * this.wetMapping.at(sin);
  }

  fill(elevations: ArrayLike<Degrees>, out: Float64Array): void {
    for (let i = 0; i < elevations.length; i++) out[i] = this.rangeError(elevations[i]);
  }

  mapping(elevation: Degrees): Components {
    const sin = sinDegrees(elevation);
    return { hydrostatic: this.hydrostaticMapping.at(sin), wet: this.wetMapping.at(sin) };
  }

  /** It fades to 0 where `climate`, which has none, takes over. */
  gradient(): Gradient {
    const { latitude, longitude, height, date } = this.place;
    const { north, east } = acrossRuns(
      this.data,
      date,
      (tile, at) => tile.gradientAt(latitude, longitude, height, at),
      blendNumbers,
    );
    const kept = 1 - this.air.handover;
    return { north: kept * north, east: kept * east };
  }

  private get errors(): ForecastErrors {
    const { place } = this;
    this.knownErrors ??= acrossRuns(
      this.data,
      place.date,
      (tile, date) => forecastErrors(place, tile, date, this.climate),
      blendNumbers,
    );
    return this.knownErrors;
  }

  zenithCovariance(): Covariance {
    return this.errors;
  }

  mappingError(): Metres {
    return this.errors.mapping;
  }

  gradientError(): Metres {
    return this.errors.gradient;
  }

  sigma(elevation: Degrees, withGradient = false): Metres {
    const { errors } = this;
    // Where `climate` takes over, so does its sigma, which leaves the gradient out.
    const gradient = (1 - this.air.handover) * (withGradient ? errors.gradient : usualGradient(this.place.height));
    return new SiteError(errors, errors.mapping).sigmaWithGradient(this.mapping(elevation), elevation, gradient);
  }

  details(elevation: Degrees): Details {
    return { zenith: this.zenith, mapping: this.mapping(elevation) };
  }

  profile(): Profile {
    return this.climate.profile(this.zenith);
  }
}

export function forecastSiteAt(place: Place, data: ForecastAt): ForecastSite {
  return new ForecastSite(place as Dated, data);
}
