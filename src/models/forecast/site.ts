import type { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees, Hectopascals, Metres } from "../../atmosphere/units.ts";
import { show } from "../../support/wording.ts";
import { climateAt } from "../climate/climate.ts";
import { belowTerrain, type ClimateSite, HIGH_GROUND } from "../climate/site.ts";
import type { Located } from "../climate/weather.ts";
import { type Covariance, SiteError } from "../measured-error.ts";
import { type Components, type Details, type ForecastOrigin, NO_WARNINGS, type Warning } from "../model.ts";
import type { TwoPartSite } from "../zenith-delay.ts";
import { forecastCovariance } from "./sigma.ts";
import { climateShare } from "./sources.ts";
import type { ForecastRun, ForecastTile, ZenithDelays } from "./tiles.ts";

export interface Dated extends Located {
  readonly date: number;
}

/** A measured pressure is doubted if it is further from the forecast's than both this share and this many sigmas. */
const PRESSURE_SLACK = 0.003;
const DOUBTED_SIGMAS = 4;

/** Rows of a batch share a run, and spelling its instant costs more than the rest of a site. */
let lastRun = { run: Number.NaN, text: "" };

function originOf({ source, run }: ForecastRun): ForecastOrigin {
  if (lastRun.run !== run) lastRun = { run, text: new Date(run).toISOString() };
  return { source, run: lastRun.text };
}

/** A weather model's zenith delays, carried to the satellite by the mapping functions of `climate`. */
export class ForecastSite implements TwoPartSite {
  private readonly place: Dated;
  private readonly tile: ForecastTile;
  private readonly delays: ZenithDelays;
  private readonly climate: ClimateSite;
  private readonly hydrostatic: Metres;
  private readonly wet: Metres;
  private readonly hydrostaticMapping: ContinuedFraction;
  private readonly wetMapping: ContinuedFraction;
  /** Worked out on first use: a receiver that wants only delays never pays for it. */
  private error: SiteError | undefined = undefined;

  constructor(place: Dated, tile: ForecastTile) {
    const { latitude, longitude, height, date, pressure } = place;
    // A hygrometer knows less of the column above it than the weather model does.
    const climate = climateAt(place.vapourPressure === undefined ? place : { ...place, vapourPressure: undefined });
    const delays = tile.zenithAt(latitude, longitude, height, date);
    const share = climateShare(tile.source, height - delays.ground);
    const { air } = climate;
    this.place = place;
    this.tile = tile;
    this.delays = delays;
    this.climate = climate;
    this.hydrostatic =
      pressure === undefined ? delays.hydrostatic + share * (air.hydrostatic - delays.hydrostatic) : air.hydrostatic;
    this.wet = delays.wet + share * (air.wet - delays.wet);
    this.hydrostaticMapping = climate.hydrostatic;
    this.wetMapping = climate.wet;
  }

  get warnings(): readonly Warning[] {
    const { place, delays } = this;
    // The rarer condition is last: V8 drops the compiled code on first reaching a test that it has not seen.
    const terrain = delays.ground >= HIGH_GROUND && place.heightIsZero ? [belowTerrain(delays.ground)] : NO_WARNINGS;
    return place.pressure === undefined ? terrain : terrain.concat(this.doubtPressure(place.pressure) ?? []);
  }

  /** The forecast knows the station's pressure to a few hPa, and so sees one reduced to sea level even in lowland. */
  private doubtPressure(pressure: Hectopascals): Warning | undefined {
    const { place, tile, delays } = this;
    const apart = Math.abs(this.hydrostatic - delays.hydrostatic);
    if (apart <= PRESSURE_SLACK * this.hydrostatic) return undefined;
    const unmeasured = { ...place, pressure: undefined, vapourPressure: undefined };
    const { hydrostatic } = forecastCovariance(unmeasured, tile, delays, climateAt(unmeasured).zenithCovariance());
    if (apart <= DOUBTED_SIGMAS * Math.sqrt(hydrostatic)) return undefined;
    const expected = Number(((pressure * delays.hydrostatic) / this.hydrostatic).toPrecision(4));
    const found = `pressure is ${show(pressure)} hPa, but the forecast has ${expected} at a height of ${Math.round(place.height)} m`;
    return {
      code: "pressure-unusual",
      detail: `${found}. Check the height, and that the pressure is not reduced to sea level.`,
    };
  }

  get forecast(): ForecastOrigin {
    return originOf(this.tile);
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
    return this.climate.mapping(elevation);
  }

  private zenithCovariance(): Covariance {
    return forecastCovariance(this.place, this.tile, this.delays, this.climate.zenithCovariance());
  }

  hydrostaticVariance(): number {
    return this.zenithCovariance().hydrostatic;
  }

  mappingError(): Metres {
    return this.climate.mappingError();
  }

  sigma(elevation: Degrees): Metres {
    this.error ??= new SiteError(this.zenithCovariance(), this.mappingError());
    const sin = sinDegrees(elevation);
    return this.error.sigma(this.hydrostaticMapping.at(sin), this.wetMapping.at(sin));
  }

  details(elevation: Degrees): Details {
    return { zenith: this.zenith, mapping: this.mapping(elevation) };
  }

  profile(): Profile {
    return this.climate.profile(this.zenith);
  }
}
