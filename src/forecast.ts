export { ForecastError } from "./models/forecast/tiles.ts";
export { type Forecast, openForecast } from "./service/open-forecast.ts";
