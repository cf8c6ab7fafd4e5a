// A total zenith delay measured at a station nearby. docs/forecast.md has the method.
import { groundDistance } from "../atmosphere/geodesy.ts";
import type { Gradient } from "../atmosphere/gradient.ts";
import type { Profile } from "../atmosphere/profiles.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import { type Located, withoutWeather } from "./climate/weather.ts";
import { missingGradient } from "./gradient-error.ts";
import type { Base, Place } from "./inputs.ts";
import { type Covariance, SiteError, totalVariance } from "./measured-error.ts";
import type { BaseUse, Components, Details, ForecastOrigin, ModelSite, Warning } from "./model.ts";
import type { TwoPartSite } from "./two-part-site.ts";
import { doubtTotal } from "./zenith-delay.ts";

/** How far a model's errors are alike. At a tenth of one scale their correlation is 0.9, and at the whole of it 0.14. */
export interface ErrorScales {
  readonly distance: Metres;
  readonly height: Metres;
  /** Milliseconds. */
  readonly age: number;
}

/** The error of a GNSS zenith delay that a station beside it does not share. */
const STATION_ERROR: Metres = 0.002;

/**
 * Of a model's errors at two places and times. It starts as an exponential, as turbulence makes it, and then falls
 * faster, since weather systems end. With an exponential's tail, a distant base does slight harm.
 */
export function correlation(scales: ErrorScales, distance: Metres, rise: Metres, age: number): number {
  const apart = Math.sqrt((distance / scales.distance) ** 2 + (rise / scales.height) ** 2 + (age / scales.age) ** 2);
  return Math.exp(-apart * (1 + apart));
}

/** Something of one model, at each of the places that a correction needs. */
interface Three<Value> {
  readonly antenna: Value;
  /** At the antenna too, but without its measured weather. */
  readonly unmeasured: Value;
  readonly base: Value;
}

type Sites = Three<TwoPartSite>;

/**
 * The least-squares weight of the base's offset, and the share of the antenna's variance that it removes.
 * Where the model errs more at the antenna than at the base, the excess is taken to be unrelated to the base.
 */
export function weigh(
  variances: Three<number>,
  correlation: number,
): { readonly weight: number; readonly explained: number } {
  const { antenna, unmeasured, base } = variances;
  const shared = correlation * Math.sqrt(base * Math.min(unmeasured, base));
  // The share of the model's error that the antenna's own weather has not removed already.
  const left = Math.min(antenna / unmeasured, 1);
  const weight = Math.min((left * shared) / (base + (1 - left) * (unmeasured - 2 * shared)), 1);
  return { weight, explained: Math.max((weight * shared) / unmeasured - (weight * STATION_ERROR) ** 2 / antenna, 0) };
}

function total({ zenith }: TwoPartSite): Metres {
  return zenith.hydrostatic + zenith.wet;
}

class CorrectedSite implements ModelSite {
  readonly base: BaseUse;
  private readonly sites: Sites;
  private readonly place: Located;
  private readonly measurement: Base;
  private readonly zenith: Components;
  private readonly explained: number;
  private readonly error: SiteError;

  constructor(sites: Sites, place: Located, measurement: Base, scales: ErrorScales) {
    const { antenna } = sites;
    const station = measurement.place as Located;
    const distance = groundDistance(place, station);
    const age = place.date === undefined || station.date === undefined ? 0 : place.date - station.date;
    const before = antenna.zenithCovariance();
    const variance = totalVariance(before);
    const { weight, explained } = weigh(
      {
        antenna: variance,
        unmeasured: sites.unmeasured === antenna ? variance : totalVariance(sites.unmeasured.zenithCovariance()),
        base: totalVariance(sites.base.zenithCovariance()),
      },
      correlation(scales, distance, place.height - station.height, age),
    );
    // What the antenna's own weather has corrected already is not corrected again.
    const offset = measurement.delay - total(sites.base) - (total(antenna) - total(sites.unmeasured));

    // Each part takes the correction in proportion to its covariance with the total, as in a Kalman filter.
    const dry = (before.hydrostatic + before.cross) / variance;
    const moist = 1 - dry;
    const after: Covariance = {
      hydrostatic: before.hydrostatic - explained * variance * dry * dry,
      wet: before.wet - explained * variance * moist * moist,
      cross: before.cross - explained * variance * dry * moist,
    };
    this.base = { distance, weight };
    this.sites = sites;
    this.place = place;
    this.measurement = measurement;
    this.zenith = {
      hydrostatic: antenna.zenith.hydrostatic + dry * weight * offset,
      wet: antenna.zenith.wet + moist * weight * offset,
    };
    this.explained = explained;
    this.error = new SiteError(after, antenna.mappingError());
  }

  get forecast(): ForecastOrigin | undefined {
    return this.sites.antenna.forecast;
  }

  get warnings(): readonly Warning[] {
    const { sites, measurement } = this;
    return [...sites.antenna.warnings, ...doubtTotal(sites.base, measurement.place, measurement.delay, "baseDelay")];
  }

  gradient(): Gradient | undefined {
    return this.sites.antenna.gradient?.();
  }

  rangeError(elevation: Degrees): Metres {
    const factors = this.sites.antenna.mapping(elevation);
    return this.zenith.hydrostatic * factors.hydrostatic + this.zenith.wet * factors.wet;
  }

  sigma(elevation: Degrees, withGradient = false): Metres {
    const { antenna } = this.sites;
    // A model without gradients leaves them out of its own sigma, where the zenith's error hides them. They come in as
    // the base removes that error, so that a base too far away to help does not raise the sigma.
    const share = antenna.gradient ? 1 : Math.sqrt(this.explained);
    const gradient = share * missingGradient(antenna, this.place.height, withGradient);
    return this.error.sigmaWithGradient(antenna.mapping(elevation), elevation, gradient);
  }

  details(elevation: Degrees): Details {
    return { zenith: { ...this.zenith }, mapping: this.sites.antenna.mapping(elevation) };
  }

  profile(): Profile {
    return this.sites.antenna.profile();
  }
}

/** A model at `place`, corrected by its error at `base`. `siteAt` gives the model's own site for a place and its data. */
export function correctedByBase<Data>(
  siteAt: (place: Place, data: Data) => TwoPartSite,
  place: Place,
  data: Data,
  base: Base,
  scales: ErrorScales,
): ModelSite {
  const antenna = siteAt(place, data);
  const unmeasured = place.pressure === undefined ? antenna : siteAt(withoutWeather(place), data);
  const sites = { antenna, unmeasured, base: siteAt(base.place, base.data as Data) };
  return new CorrectedSite(sites, place as Located, base, scales);
}
