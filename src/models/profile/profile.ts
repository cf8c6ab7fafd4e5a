import { forecast } from "../forecast/forecast.ts";
import { columnOf, type Dated } from "../forecast/runs.ts";
import { forecastSiteAt } from "../forecast/site.ts";
import type { ForecastAt } from "../forecast/tiles.ts";
import { SiteError } from "../measured-error.ts";
import { DataGap, type Model, type ModelData, type SiteData } from "../model.ts";
import { profileAbove } from "./forecast-column.ts";
import { type ActualAir, ProfileSite } from "./site.ts";

const NOTHING_TO_TRACE =
  "model is profile, but it has neither a sounding nor a forecast to trace. The command takes them by --profile FILE " +
  'and --forecast FILE, a program by openProfile in "tropo-delay/profile" and openForecast in "tropo-delay/forecast", ' +
  "and the service has the forecast in its bucket. Model crpl answers down to the horizon without either.";

function dataAt(place: Dated, data: ModelData): SiteData | DataGap {
  const found = forecast.dataAt?.(place, data) as SiteData | DataGap;
  return found instanceof DataGap && found.parameter === "model" ? new DataGap("model", NOTHING_TO_TRACE) : found;
}

/** The zenith delays and their errors are those of `forecast`. Only the way to the satellite is traced. */
function forecastAir({ latitude, longitude, height, heightIsZero = false, date }: Dated, data: ForecastAt): ActualAir {
  const place = { latitude, longitude, height, heightIsZero, date };
  const site = forecastSiteAt(place, data);
  return {
    profile: profileAbove(columnOf(place, data), height),
    zenith: site.zenith,
    warnings: site.warnings,
    forecast: site.forecast,
    error: () => new SiteError(site.zenithCovariance(), site.mappingError()),
  };
}

/** Through the forecast's column. A sounding that is loaded takes its place: see src/soundings/model.ts. */
export const profile: Model<"profile"> = {
  name: "profile",
  title: "A ray traced through an actual profile: a sounding, or else the forecast's column",
  source: "Altshuler and Kalaghan (1974), AFCRL-TR-74-0198, section 2, with the refractivity of Rüeger (2002)",
  elevationType: "geometric",
  elevation: [0, 90],
  height: forecast.height,
  needs: forecast.needs,
  optional: ["height"],
  weather: [],
  data: "forecast",
  traced: true,
  bothElevationTypes: true,
  dataAt,
  prepare: (place: Dated, data: ForecastAt, elevationType) =>
    new ProfileSite(forecastAir(place, data), place.height, elevationType),
};
