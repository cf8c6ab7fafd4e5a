import { climate } from "../../models/climate/climate.ts";
import { MODELS, type ModelName } from "../../models/registry.ts";
import type { Evaluation } from "../../service/site.ts";
import type { Figure } from "../charts/figure.ts";
import { lineThrough, orGap, pointAt } from "../charts/sample.ts";
import { type Receiver, siteWith } from "../check.ts";
import { HOUR_MS, short } from "../text.ts";

const LISTED_EVERY_MS = 3 * HOUR_MS;

/** The zenith delay at each instant of `x`, beside `climate`'s. Undefined at a height that the forecast does not cover. */
export function forecastFigure(receiver: Receiver, x: number[], date: number | undefined): Figure | undefined {
  const { scale, units, place } = receiver.site;
  const { latitude, longitude, height } = place;
  // Measurements are left out: they hold at one instant.
  const zenithAt = (model: ModelName, time: number): Evaluation | null => {
    const site = orGap(() => siteWith(receiver, { model, latitude, longitude, height, date: new Date(time) }));
    return pointAt(site, { elevation: 90 });
  };
  const [forecast, usual] = (["forecast", "climate"] as const).map((model) => x.map((time) => zenithAt(model, time)));
  if (forecast.every((point) => point === null)) return undefined;
  const own = date === undefined ? null : zenithAt("forecast", date);
  const key = `Band: the forecast’s ±1σ.${own ? " Dot: your date." : ""}`;
  return {
    across: { name: "Time", unit: "UTC" },
    up: { name: "Zenith delay", unit: units },
    x,
    listed: x.filter((time, i) => time % LISTED_EVERY_MS === 0 || i === 0 || i === x.length - 1),
    timed: true,
    lines: [lineThrough(forecast, "forecast"), lineThrough(usual, "climate", MODELS.indexOf(climate))],
    ...(own && date !== undefined && { marker: [date, own.rangeError] as const }),
    note: `At ${short(height * scale, 0)} ${units} above sea level, with no measurement of yours. ${key}`,
  };
}
