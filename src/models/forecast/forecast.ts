import { climate } from "../climate/climate.ts";
import type { Place } from "../inputs.ts";
import type { DataGap, Model, ModelData, ModelSite } from "../model.ts";
import { type Dated, ForecastSite } from "./site.ts";
import { coversDate, ForecastError, type ForecastTile, spanOf } from "./tiles.ts";

const NOT_SET_UP: DataGap = {
  parameter: "model",
  detail:
    "model is forecast, but no forecast is set up. The command takes one by --forecast FILE, a program by openForecast " +
    'in "tropo-delay/forecast", and the service from its bucket. Model auto answers without one.',
};

/** @throws ForecastError */
function tileFor({ latitude, longitude, date }: Dated, { forecast, updateAdvice }: ModelData): ForecastTile | DataGap {
  if (!forecast) return NOT_SET_UP;
  if (forecast instanceof ForecastError) throw forecast;
  if (!coversDate(forecast, date)) {
    const { source, from, to } = spanOf(forecast);
    const span = `the ${source} forecast covers ${from === to ? `only ${from}` : `${from} to ${to}`}`;
    const advice = updateAdvice ? ` ${updateAdvice}` : "";
    return { parameter: "date", detail: `date is ${new Date(date).toISOString()}, but ${span}.${advice}` };
  }
  const tile = forecast.tileAt(latitude, longitude);
  if (tile) return tile;
  const place = `latitude and longitude are ${Number(latitude.toFixed(6))} and ${Number(longitude.toFixed(6))}`;
  return { parameter: "latitude", detail: `${place}, outside this tile of the forecast. Get the tile for that place.` };
}

function gapAt(place: Place, data: ModelData): DataGap | undefined {
  const found = tileFor(place as Dated, data);
  return "detail" in found ? found : undefined;
}

function prepare(place: Place, data: ModelData = {}): ModelSite {
  const found = tileFor(place as Dated, data);
  if ("detail" in found) throw new ForecastError(found.detail);
  return new ForecastSite(place as Dated, found);
}

export const forecast: Model<"forecast"> = {
  name: "forecast",
  title: "The day's zenith delays from a weather model, with climate's mapping",
  source: "Derived from NOAA's Global Forecast System, or from TU Wien's VMF3 or VMF1 grids",
  elevationType: climate.elevationType,
  elevation: climate.elevation,
  height: climate.height,
  needs: ["latitude", "longitude", "date"],
  optional: ["height"],
  weather: [["pressure"]],
  data: "forecast",
  gapAt,
  prepare,
};
