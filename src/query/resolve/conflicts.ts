import { localMonth, SEASONS } from "../../atmosphere/calendar.ts";
import { saturationPressure } from "../../atmosphere/refractivity.ts";
import type { Hectopascals } from "../../atmosphere/units.ts";
import { listed, show } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { MOISTURE, moreThanOne, namesIn, REFRACTIVITY, TIME, WEATHER } from "../masks.ts";
import type { ParameterName } from "../query.ts";

/** A month written beside a date may be that of a local clock, which is up to 14 hours from UTC. */
const ZONES_MS = [0, -14 * 3_600_000, 14 * 3_600_000];
/** Reports round temperatures to whole degrees, and a degree of dew point is 7 % of the vapour pressure. */
const VAPOUR_TOLERANCE = 0.07;
/** They round relative humidity to whole percent. */
const SATURATION_TOLERANCE = 0.01;
/** It barely enters a comparison of two vapour pressures. */
const ANY_PRESSURE: Hectopascals = 1000;

/** Adds a fault for inputs that exclude each other, and for two that give one thing and disagree. */
export function checkConflicts(fields: Fields): void {
  const { given } = fields;
  if (moreThanOne(given & TIME)) checkTimes(fields);
  if (moreThanOne(given & MOISTURE)) checkMoisture(fields);
  if (given & REFRACTIVITY && given & WEATHER) {
    const names = namesIn(given & (REFRACTIVITY | WEATHER));
    const allowed = "either refractivity or the weather that it follows from";
    fields.fault(names[0], `${listed(names, "and")} conflict: give ${allowed}.`);
  }
}

function checkTimes(fields: Fields): void {
  const { season, month, date } = fields;
  const times = date === undefined ? [{ month }] : ZONES_MS.map((zone) => ({ date: date + zone }));
  const finest = date === undefined ? `month ${month}` : `date ${new Date(date).toISOString()}`;
  if (month !== undefined && !times.some((time) => localMonth(time, 0) === month)) {
    fields.fault("month", `month ${month} and ${finest} conflict. Give one, or two that agree.`);
  }
  if (season === undefined || (month ?? date) === undefined) return;
  const north = fields.latitude ?? fields.z ?? 0;
  const seasons = times.map((time) => SEASONS[Math.floor(((localMonth(time, north) ?? 0) % 12) / 3)]);
  if (seasons.includes(season)) return;
  const actual = `that is ${seasons[0]} in the ${north < 0 ? "south" : "north"}`;
  fields.fault("season", `season ${season} and ${finest} conflict: ${actual}. Give one, or two that agree.`);
}

/** Without a temperature, a humidity cannot be compared; a model that would use the two then asks for one. */
function checkMoisture(fields: Fields): void {
  const { temperature, humidity, dewPoint, vapourPressure } = fields;
  const saturation = temperature === undefined ? 0 : saturationPressure(temperature, ANY_PRESSURE);
  const measures: [name: ParameterName, shown: string, vapour: Hectopascals][] = [];
  if (humidity !== undefined && saturation > 0) {
    measures.push(["humidity", `${show(humidity)} %`, (Math.min(humidity, 100) / 100) * saturation]);
  }
  if (dewPoint !== undefined) {
    measures.push(["dewPoint", `${show(dewPoint)} °C`, saturationPressure(dewPoint, ANY_PRESSURE)]);
  }
  if (vapourPressure !== undefined) measures.push(["vapourPressure", `${show(vapourPressure)} hPa`, vapourPressure]);

  const vapours = measures.map(([, , vapour]) => vapour);
  const [least, most] = [Math.min(...vapours), Math.max(...vapours)];
  if (measures.length < 2 || most - least <= VAPOUR_TOLERANCE * most + SATURATION_TOLERANCE * saturation) return;
  const given = measures.map(([name, shown]) => `${name} ${shown}`);
  const meant = vapours.map((vapour) => vapour.toPrecision(3));
  const detail = `${listed(given, "and")} conflict: they mean ${listed(meant, "and")} hPa of vapour`;
  fields.fault(measures[0][0], `${detail}. Give one, or values that agree.`);
}
