import { openTiles } from "../forecast/file/forecast-file.ts";
import { ForecastError, type ForecastSpan, type ForecastTiles, spanOf } from "../models/forecast/tiles.ts";
import type { Fields } from "../query/fields.ts";
import type { Query, SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { answerAt, siteFor } from "./answer.ts";
import type { Answer, Site } from "./results.ts";
import { prepareSite } from "./site.ts";

/** A weather model's run, whole or one tile of it. `model` defaults to `forecast`; `auto` falls back where it ends. */
export interface Forecast extends ForecastSpan {
  /** @throws QueryError, or ForecastError if the place's tile is damaged. */
  rangeError(query: Query): Answer;
  /** @throws QueryError, or ForecastError if the place's tile is damaged. */
  createSite(place: SiteQuery): Site;
}

function read(query: unknown): Fields {
  const fields = readObject(query);
  if (fields.model === undefined && !fields.has("model")) fields.model = "forecast";
  return fields;
}

export function forecastOf(tiles: ForecastTiles, updateAdvice?: string): Forecast {
  const data = { forecast: tiles, updateAdvice };
  return {
    ...spanOf(tiles),
    rangeError(query: Query): Answer {
      const fields = read(query);
      return answerAt(fields, prepareSite(fields, data));
    },
    createSite: (place: SiteQuery): Site => siteFor(read(place), data),
  };
}

/**
 * Opens a forecast file, as `tropo forecast` writes it, or one tile, as the service sends it. A file's tiles are
 * read and checked as they are needed, so its bytes must not change afterwards.
 *
 * @example
 * const forecast = openForecast(bytes);
 * forecast.rangeError({ elevation: 5, latitude: 48.2, longitude: 16.4, height: 156, date: forecast.from });
 *
 * @throws ForecastError if it is cut short, damaged, or of a newer format.
 */
export function openForecast(bytes: Uint8Array | ArrayBuffer): Forecast {
  if (typeof bytes?.byteLength !== "number") {
    throw new ForecastError("A forecast is opened from its bytes: a Uint8Array or an ArrayBuffer.");
  }
  return forecastOf(openTiles(bytes));
}
