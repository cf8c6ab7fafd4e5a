export { ForecastError } from "./models/forecast/tiles.ts";
export { type Forecast, openForecast } from "./service/open-forecast.ts";
export type { Series, SeriesEpoch, SeriesQuery } from "./service/series/types.ts";
