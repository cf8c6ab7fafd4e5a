// A total zenith delay that the user has measured. A model only splits it in two, and maps the parts.
import type { Gradient } from "../atmosphere/gradient.ts";
import type { Profile } from "../atmosphere/profiles.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import { cosTwiceLatitude, gravityFactor, hydrostaticDelay } from "../atmosphere/zenith.ts";
import { missingGradient } from "./gradient-error.ts";
import type { Place } from "./inputs.ts";
import { atLevel, SiteError } from "./measured-error.ts";
import {
  type Components,
  type Details,
  type ForecastOrigin,
  type ModelSite,
  NO_WARNINGS,
  type Warning,
} from "./model.ts";
import type { TwoPartSite } from "./two-part-site.ts";
import { ZONAL_SPREAD } from "./zonal/spread.generated.ts";

/** The last digit of a reply. At the zenith no other error is left, and a sigma of zero would be an infinite weight. */
const LEAST_SIGMA: Metres = 1e-4;
/** A total is doubted beyond a receiver's own error and this many of the model's sigmas. Humidity has the heavier tails. */
const RECEIVER_ERROR: Metres = 0.03;
const HYDROSTATIC_SIGMAS = 3;
const TOTAL_SIGMAS = 5;

/** From the measured pressure, or else the model's own. */
function hydrostaticPart(site: TwoPartSite, { pressure, latitude, height }: Place): Metres {
  if (pressure === undefined) return site.zenith.hydrostatic;
  return hydrostaticDelay(pressure, gravityFactor(cosTwiceLatitude(latitude as Degrees), height));
}

function hydrostaticVariance(site: TwoPartSite, place: Place): number {
  if (place.pressure === undefined) return site.zenithCovariance().hydrostatic;
  return (hydrostaticPart(site, place) * atLevel(ZONAL_SPREAD.barometer, place.height)) ** 2;
}

/** Worded to follow the delay's name. */
function faultOfTotal(site: TwoPartSite, place: Place, total: Metres): string | undefined {
  const wet = total - hydrostaticPart(site, place);
  const lacking = -wet - RECEIVER_ERROR;
  if (lacking > 0 && lacking > HYDROSTATIC_SIGMAS * Math.sqrt(hydrostaticVariance(site, place))) {
    return `leaves a wet part of ${wet.toFixed(2)} m, which no air has`;
  }
  const expected = site.rangeError(90);
  const apart = Math.abs(total - expected) - RECEIVER_ERROR;
  if (apart <= 0 || apart <= TOTAL_SIGMAS * site.sigma(90)) return undefined;
  return `is far from the model's own ${expected.toFixed(2)} m`;
}

/** A warning if a total zenith delay that was measured at the site is hard to believe. */
export function doubtTotal(
  site: TwoPartSite,
  place: Place,
  total: Metres,
  parameter: "zenithDelay" | "baseDelay",
): readonly Warning[] {
  const fault = faultOfTotal(site, place, total);
  if (fault === undefined) return NO_WARNINGS;
  const [height, antenna] = parameter === "baseDelay" ? ["baseHeight", "the base's"] : ["the height", "this"];
  const check = `Check ${height}${place.pressure === undefined ? "" : " and the pressure"}`;
  const detail = `At a height of ${Math.round(place.height)} m, ${parameter} ${fault}. ${check}, and that the delay is the total above ${antenna} antenna.`;
  return [{ code: "zenith-delay-unusual", detail, parameter }];
}

class GivenDelaySite implements ModelSite {
  private readonly site: TwoPartSite;
  private readonly place: Place;
  private readonly total: Metres;
  /** In dry air, the hydrostatic part's error can leave the wet part below zero. */
  private readonly zenith: Components;
  private error: SiteError | undefined = undefined;

  constructor(site: TwoPartSite, place: Place, total: Metres) {
    const hydrostatic = hydrostaticPart(site, place);
    this.site = site;
    this.place = place;
    this.total = total;
    this.zenith = { hydrostatic, wet: total - hydrostatic };
  }

  get forecast(): ForecastOrigin | undefined {
    return this.site.forecast;
  }

  get warnings(): readonly Warning[] {
    return [...this.site.warnings, ...doubtTotal(this.site, this.place, this.total, "zenithDelay")];
  }

  gradient(): Gradient | undefined {
    return this.site.gradient?.();
  }

  rangeError(elevation: Degrees): Metres {
    const factors = this.site.mapping(elevation);
    return this.zenith.hydrostatic * factors.hydrostatic + this.zenith.wet * factors.wet;
  }

  /** The total is taken as exact, so whatever the hydrostatic part has too much, the wet part lacks. */
  sigma(elevation: Degrees, withGradient = false): Metres {
    const { site, place } = this;
    if (!this.error) {
      const variance = hydrostaticVariance(site, place);
      const zenith = { hydrostatic: variance, wet: variance, cross: -variance };
      this.error = new SiteError(zenith, site.mappingError(), LEAST_SIGMA);
    }
    const gradient = missingGradient(site, place.height, withGradient);
    return this.error.sigmaWithGradient(site.mapping(elevation), elevation, gradient);
  }

  details(elevation: Degrees): Details {
    return { zenith: { ...this.zenith }, mapping: this.site.mapping(elevation) };
  }

  profile(): Profile {
    return this.site.profile();
  }
}

/** The site itself, unless the place has a `zenithDelay`. */
export function withZenithDelay(site: TwoPartSite, place: Place): ModelSite {
  return place.zenithDelay === undefined ? site : new GivenDelaySite(site, place, place.zenithDelay);
}
