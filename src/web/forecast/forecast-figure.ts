import { climate } from "../../models/climate/climate.ts";
import { coversDate, type ForecastRun } from "../../models/forecast/tiles.ts";
import { MODELS, type ModelName } from "../../models/registry.ts";
import type { Figure, Line } from "../charts/figure.ts";
import { orGap, steps } from "../charts/sample.ts";
import { type Subject, siteWith } from "../check.ts";
import { HOUR_MS, short } from "../text.ts";

const MAX_POINTS = 150;
const MAX_ROWS = 25;

/** The forecast's own steps for the table, and between them every hour for the curve. A long series is thinned. */
function instantsOf({ times }: ForecastRun): { x: number[]; listed: number[] } {
  const [first, last] = [times[0], times[times.length - 1]];
  const stride = Math.ceil(times.length / MAX_ROWS);
  const listed = times.filter((time, i) => i % stride === 0 || time === last);
  const step = HOUR_MS * Math.max(1, Math.ceil((last - first) / HOUR_MS / MAX_POINTS));
  return { listed, x: [...new Set([...steps(first, last, step), ...listed])].sort((a, b) => a - b) };
}

/** The zenith delay through the run, beside `climate`. Undefined at a height that they do not cover. */
export function forecastFigure(subject: Subject, run: ForecastRun): Figure | undefined {
  const { scale, units, place } = subject.site;
  const { latitude, longitude, height, date } = place;
  // Measured weather is left out: it holds at one instant.
  const siteAt = (model: ModelName, time: number) =>
    siteWith(subject, { model, latitude, longitude, height, date: new Date(time) });
  const { x, listed } = instantsOf(run);
  const lineOf = (model: ModelName, style: number): Line => {
    const sites = x.map((time) => siteAt(model, time));
    const values = sites.map((site) => scale * site.rangeError(90));
    return { label: model, style, values, sigma: sites.map((site) => scale * site.sigma(90)) };
  };
  const lines = orGap(() => [lineOf("forecast", 0), lineOf("climate", MODELS.indexOf(climate))]);
  if (!lines) return undefined;
  const covered = date !== undefined && coversDate(run, date);
  const key = `Band: the forecast’s ±1σ.${covered ? " Dot: your date." : ""}`;
  return {
    across: { name: "Time", unit: "UTC" },
    up: { name: "Zenith delay", unit: units },
    x,
    listed,
    timed: true,
    lines,
    ...(covered && { marker: [date, scale * siteAt("forecast", date).rangeError(90)] as const }),
    note: `At ${short(height * scale, 0)} ${units} above sea level, with no measured weather. ${key}`,
  };
}
