import { isoCovers } from "../forecast/catalogue/catalogue.ts";
import { openTiles } from "../forecast/file/forecast-file.ts";
import { ForecastError, type ForecastSpan, type ForecastTiles, type Period, spanOf } from "../models/forecast/tiles.ts";
import type { Fields } from "../query/fields.ts";
import type { Query, SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { answerAt, siteFor } from "./answer.ts";
import type { Answer, Site } from "./results.ts";
import { seriesFor } from "./series/series.ts";
import type { Series, SeriesQuery } from "./series/types.ts";
import { prepareSite } from "./site.ts";

/**
 * One or more runs of a weather model, whole or as tiles. `source` and `run` are those of the newest, and `from` and
 * `to` are the first and the last instant of all. `model` defaults to `forecast`; `auto` falls back outside `covers`.
 */
export interface Forecast extends ForecastSpan {
  /** The periods that are covered, in order. There is more than one only if runs lie more than a day apart. */
  readonly covers: readonly Period<string>[];
  /** @throws QueryError, or ForecastError if the place's tile is damaged. */
  rangeError(query: Query): Answer;
  /** @throws QueryError, or ForecastError if the place's tile is damaged. */
  createSite(place: SiteQuery): Site;
  /** Here `model` defaults to `auto`. @throws QueryError, or ForecastError if the place's tile is damaged. */
  series(query: SeriesQuery): Series;
}

type Bytes = Uint8Array | ArrayBuffer;

function read(query: unknown): Fields {
  const fields = readObject(query);
  if (fields.model === undefined && !fields.has("model")) fields.model = "forecast";
  return fields;
}

export function forecastOf(tiles: ForecastTiles, updateAdvice?: string): Forecast {
  const data = { forecast: tiles, updateAdvice };
  const { catalogue } = tiles;
  const covers = isoCovers(catalogue);
  return {
    ...spanOf(catalogue.runs[catalogue.runs.length - 1]),
    from: covers[0].from,
    to: covers[covers.length - 1].to,
    covers,
    rangeError(query: Query): Answer {
      const fields = read(query);
      return answerAt(fields, prepareSite(fields, data));
    },
    createSite: (place: SiteQuery): Site => siteFor(read(place), data),
    series: (query: SeriesQuery): Series => seriesFor(query, data),
  };
}

/**
 * Opens a forecast file, as `tropo forecast` writes it, or one tile, as the service sends it. An array of them is
 * opened as one forecast. A file's tiles are read and checked as they are needed, so its bytes must not change.
 *
 * @example
 * const forecast = openForecast(bytes);
 * forecast.rangeError({ elevation: 5, latitude: 48.2, longitude: 16.4, height: 156, date: forecast.from });
 *
 * @throws ForecastError if it is cut short, damaged, or of a newer format.
 */
export function openForecast(bytes: Bytes | readonly Bytes[]): Forecast {
  const files = [bytes].flat();
  if (files.length === 0 || !files.every((file) => typeof file?.byteLength === "number")) {
    throw new ForecastError(
      "A forecast is opened from its bytes: a Uint8Array or an ArrayBuffer, or an array of them.",
    );
  }
  return forecastOf(openTiles(...files));
}
