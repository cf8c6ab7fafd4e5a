// The model `profile`, through a sounding.
import { groundDistance } from "../atmosphere/geodesy.ts";
import type { Metres } from "../atmosphere/units.ts";
import type { Place } from "../models/inputs.ts";
import { SiteError } from "../models/measured-error.ts";
import { DataGap, type SoundingModel, type Warning } from "../models/model.ts";
import { profile } from "../models/profile/profile.ts";
import { type ActualAir, ProfileSite } from "../models/profile/site.ts";
import { toMinute } from "../support/wording.ts";
import { showHeight, UNDER_LAUNCH } from "./ascent-air.ts";
import type { Ascent } from "./sounding.ts";
import { ascentName, type Chosen, HOUR, NEAR_IN_TIME, type SoundingSet } from "./sounding-set.ts";

/** A place that is further from the launch gets a warning, and so does an antenna that is further under it. */
const NEAR: Metres = 100_000;
const LAUNCH_SLACK: Metres = 20;
/** The distance and the time over which the weather's departure from the climate falls by a factor of e. */
const WEATHER_REACH: Metres = 1_500_000;
const WEATHER_MEMORY = 48 * HOUR;
/** How much each part varies with the weather, as a share of it. */
const HYDROSTATIC_SPREAD = 0.007;
const WET_SPREAD = 0.3;

/** How far the query is from the launch. What one of them does not state counts as the same. */
function separation(place: Place, ascent: Ascent): { distance: Metres; age: number } {
  const { latitude = ascent.latitude, longitude = ascent.longitude, date = ascent.date } = place;
  const distance =
    latitude === undefined || ascent.latitude === undefined
      ? 0
      : groundDistance(
          { latitude, longitude: longitude ?? 0 },
          { latitude: ascent.latitude, longitude: ascent.longitude ?? longitude ?? 0 },
        );
  return { distance, age: date === undefined ? 0 : Math.abs(date - (ascent.date ?? date)) };
}

function warningsAt(place: Place, { ascent, air }: Chosen): Warning[] {
  const { height, groundHeight, date } = place;
  const { distance, age } = separation(place, ascent);
  const warnings: Warning[] = [];
  const warn = (code: string, parameter: string, detail: string): number => warnings.push({ code, detail, parameter });
  const differs = "The air may differ, and sigma allows for that.";
  if (distance > NEAR) {
    const far = `${Math.round(distance / 1000)} km from the launch of ${ascentName(ascent)}`;
    warn("sounding-far", "latitude", `The position is ${far}. ${differs}`);
  }
  if (date !== undefined && age > NEAR_IN_TIME) {
    const apart = age < 48 * HOUR ? `${(age / HOUR).toFixed(1)} hours` : `${Math.round(age / 24 / HOUR)} days`;
    warn("sounding-date", "date", `date is ${toMinute(date)}, ${apart} from ${ascentName(ascent)}. ${differs}`);
  }
  const lack = height > air.top ? `The sounding ends at ${showHeight(air.top)}, under the antenna.` : air.lack;
  if (lack) warn("sounding-incomplete", "model", `${lack} What is missing is assumed, and sigma allows for that.`);
  const launch = `the launch at ${showHeight(air.launchHeight)}`;
  if (air.startsAloft) {
    const lowest = `Its lowest level, at ${showHeight(air.launchHeight)}, is taken as the launch`;
    warn(
      "sounding-incomplete",
      "height",
      `The sounding has no usable surface level. ${lowest}, and may be above the ground.`,
    );
  }
  if (height < air.launchHeight - LAUNCH_SLACK) {
    warn("below-launch", "height", `height is ${showHeight(height)}, under ${launch}. The air between is assumed.`);
  }
  if (air.hasLaunchHeight && groundHeight !== undefined && Math.abs(groundHeight - air.launchHeight) > 1) {
    warn("unused-input", "groundHeight", `profile does not use groundHeight, since the sounding puts ${launch}.`);
  }
  return warnings;
}

function errorAt(place: Place, { ascent, air }: Chosen): SiteError {
  const { distance, age } = separation(place, ascent);
  // Two unrelated days differ by twice the weather's variance.
  const loss = -2 * Math.expm1(-distance / WEATHER_REACH - age / WEATHER_MEMORY);
  const { hydrostaticDelay, wetDelay } = air.profile.at(place.height);
  // A table of refractivity does not say how much of it is wet: about a twentieth at sea level, and less above.
  const wet = air.zenithAt ? wetDelay : 0.05 * hydrostaticDelay * Math.exp(-place.height / 3000);
  const own = air.covarianceAt(place.height);
  const hydrostatic = own.hydrostatic + loss * (HYDROSTATIC_SPREAD * hydrostaticDelay) ** 2;
  return new SiteError({ hydrostatic, wet: own.wet + loss * (WET_SPREAD * wet) ** 2, cross: own.cross }, 0);
}

function airAt(place: Place, chosen: Chosen | DataGap): ActualAir | DataGap {
  if (chosen instanceof DataGap) return chosen;
  const { air } = chosen;
  if (place.height < air.launchHeight - UNDER_LAUNCH) {
    const under = `more than ${UNDER_LAUNCH} m under the sounding's launch at ${showHeight(air.launchHeight)}`;
    const detail = `height is ${showHeight(place.height)} above sea level, ${under}. Leave it out for the launch height.`;
    return new DataGap("height", detail);
  }
  return {
    profile: air.profile,
    zenith: air.zenithAt?.(place.height),
    warnings: warningsAt(place, chosen),
    error: () => errorAt(place, chosen),
  };
}

export function soundingModel(soundings: SoundingSet): SoundingModel {
  const { data: _forecast, ...listing } = profile;
  return {
    ...listing,
    height: [-500, 50_000],
    needs: [],
    optional: ["height", "groundHeight", "latitude", "longitude", "date"],
    launchHeight(request) {
      const chosen = soundings.choose(request);
      return chosen instanceof DataGap ? chosen : chosen.air.launchHeight;
    },
    dataAt: (place) => airAt(place, soundings.choose(place)),
    prepare: (place, air: ActualAir, elevationType) => new ProfileSite(air, place.height, elevationType),
  };
}
