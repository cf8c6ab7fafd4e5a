import { DataGap, type ModelData, type PlaceAndDate } from "../model.ts";
import { areaHolds, describeArea } from "./area.ts";
import { type Coverage, type ForecastAt, ForecastError, iso, type Period, type Position } from "./tiles.ts";

const NOT_SET_UP =
  "model is forecast, but no forecast is set up. The command takes one by --forecast FILE, a program by openForecast " +
  'in "tropo-delay/forecast", and the service from its bucket. Model auto answers without one.';
/** A message names this many periods or areas at most. */
const MAX_NAMED = 4;

function listed(items: readonly string[]): string {
  const more = items.length - MAX_NAMED;
  return [...items.slice(0, MAX_NAMED), ...(more > 0 ? [`${more} more`] : [])].join(", and ");
}

function dateGap(date: number, { runs }: Coverage, periods: readonly Period[], advice = ""): DataGap {
  const sources = [...new Set(runs.map(({ source }) => source))].join(" and ");
  const spans = periods.map(({ from, to }) => (from === to ? `only ${iso(from)}` : `${iso(from)} to ${iso(to)}`));
  const detail = `date is ${iso(date)}, but the ${sources} forecast covers ${listed(spans)}. ${advice}`;
  return new DataGap("date", detail.trimEnd());
}

function placeGap({ latitude, longitude }: Position, where: string): DataGap {
  const place = `latitude and longitude are ${Number(latitude.toFixed(6))} and ${Number(longitude.toFixed(6))}`;
  return new DataGap("latitude", `${place}, outside ${where}.`);
}

/** Why a place and date are not answered. */
function gapAt(place: PlaceAndDate, coverage: Coverage, advice: string | undefined): DataGap {
  const { latitude, longitude, date } = place;
  const { runs } = coverage;
  if (runs.length === 0) return new DataGap("model", NOT_SET_UP);
  const here = coverage.covers(place);
  const periods = here.length > 0 ? here : coverage.covers();
  const isCovered = ({ from, to }: Period): boolean => date >= from && date <= to;
  const areas = runs.flatMap(({ area }) => (area && !areaHolds(area, latitude, longitude) ? area : []));
  const isOutsideAll = areas.length === runs.length;
  if (isOutsideAll || (areas.length > 0 && !periods.some(isCovered) && coverage.covers().some(isCovered))) {
    const described = listed([...new Set(areas.map(describeArea))]);
    return placeGap(place, `the forecast's area${isOutsideAll ? "" : " at that date"}, which is ${described}`);
  }
  if (!periods.some(isCovered)) return dateGap(date, coverage, periods, advice);
  return placeGap(place, "this tile of the forecast. Get the tile for that place");
}

/**
 * The tiles that answer at a place and date, or why there are none.
 * @throws ForecastError if there should be one, but it is damaged or out of reach.
 */
export function dataAt(place: PlaceAndDate, { forecast, updateAdvice }: ModelData): ForecastAt | DataGap {
  if (!forecast) return new DataGap("model", NOT_SET_UP);
  if (forecast instanceof ForecastError) throw forecast;
  const { latitude, longitude, date } = place;
  return forecast.forecastAt(latitude, longitude, date) ?? gapAt(place, forecast.catalogue, updateAdvice);
}
