import { ERROR_SCALES } from "../base.generated.ts";
import { correctedByBase } from "../base.ts";
import { climate } from "../climate/climate.ts";
import { DataGap, type Model, type ModelData } from "../model.ts";
import { withZenithDelay } from "../zenith-delay.ts";
import type { Dated, ForecastAt } from "./runs.ts";
import { forecastSiteAt } from "./site.ts";
import { coversDate, ForecastError, type ForecastRun, spanOf } from "./tiles.ts";

const NOT_SET_UP =
  "model is forecast, but no forecast is set up. The command takes one by --forecast FILE, a program by openForecast " +
  'in "tropo-delay/forecast", and the service from its bucket. Model auto answers without one.';

function dateGap(date: number, run: ForecastRun, updateAdvice: string | undefined): DataGap {
  const { source, from, to } = spanOf(run);
  const span = `the ${source} forecast covers ${from === to ? `only ${from}` : `${from} to ${to}`}`;
  return new DataGap("date", `date is ${new Date(date).toISOString()}, but ${span}. ${updateAdvice ?? ""}`.trimEnd());
}

function placeGap({ latitude, longitude }: Dated): DataGap {
  const place = `latitude and longitude are ${Number(latitude.toFixed(6))} and ${Number(longitude.toFixed(6))}`;
  return new DataGap("latitude", `${place}, outside this tile of the forecast. Get the tile for that place.`);
}

function dataAt(place: Dated, { forecast, updateAdvice }: ModelData): ForecastAt | DataGap {
  if (!forecast) return new DataGap("model", NOT_SET_UP);
  if (forecast instanceof ForecastError) throw forecast;
  if (!coversDate(forecast, place.date)) return dateGap(place.date, forecast, updateAdvice);
  const tile = forecast.tileAt(place.latitude, place.longitude);
  return tile ? ({ tile } as ForecastAt) : placeGap(place);
}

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
  dataAt,
  prepare: (place, data: ForecastAt) =>
    place.base
      ? correctedByBase(forecastSiteAt, place, data, place.base, ERROR_SCALES.forecast)
      : withZenithDelay(forecastSiteAt(place, data), place),
};
