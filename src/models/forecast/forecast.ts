import { ERROR_SCALES } from "../base.generated.ts";
import { correctedByBase } from "../base.ts";
import { climate } from "../climate/climate.ts";
import type { Model } from "../model.ts";
import { withZenithDelay } from "../zenith-delay.ts";
import { dataAt } from "./data-at.ts";
import type { Dated } from "./runs.ts";
import { forecastSiteAt } from "./site.ts";
import type { ForecastAt } from "./tiles.ts";

export const forecast: Model<"forecast"> = {
  name: "forecast",
  title: "The day's delays, mapping and gradients from a weather model",
  source: "Derived from NOAA's Global Forecast System, or from TU Wien's VMF3 or VMF1 grids",
  elevationType: climate.elevationType,
  elevation: climate.elevation,
  height: climate.height,
  needs: ["latitude", "longitude", "date"],
  optional: ["height", "zenithDelay", "baseDelay", "azimuth"],
  weather: [["pressure"]],
  data: "forecast",
  dataAt: (place, data) => dataAt(place as Dated, data),
  prepare: (place, data: ForecastAt) =>
    place.base
      ? correctedByBase(forecastSiteAt, place, data, place.base, ERROR_SCALES.forecast)
      : withZenithDelay(forecastSiteAt(place, data), place),
};
