import { isaPressure, isaTemperature } from "../../atmosphere/isa.ts";
import { airRefractivity, saturationPressure } from "../../atmosphere/refractivity.ts";
import type { Celsius, Hectopascals, Metres, NUnits } from "../../atmosphere/units.ts";
import { REFRACTIVITY_RANGE } from "../../models/1974/surface.ts";
import type { WeatherPart } from "../../models/inputs.ts";
import type { ModelListing, Range, Warning } from "../../models/model.ts";
import { listed, show } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { HUMIDITY, namesIn, WEATHER } from "../masks.ts";
import { type NumberParameter, parameterNamed } from "../parameters.ts";
import { likelyUnit, within } from "../unit-hints.ts";
import { type ModelInputs, maskOfWeather, WEATHER_PARTS } from "./inputs.ts";

export interface Weather {
  readonly vapourPressure: Hectopascals;
  /** Set for a model that uses it. */
  readonly refractivity: NUnits | undefined;
}

const SEA_LEVEL_PRESSURES: Range = [930, 1060];
/** Sensors read a little past saturation in fog. */
const MAX_SATURATION = 1.05;

/** What is missing from the model's smallest set of weather that holds all that was given. */
export function missingWeather(fields: Fields, model: ModelListing): WeatherPart[] {
  const given = fields.given & WEATHER;
  const set = model.weather.find((parts) => (given & ~maskOfWeather(parts)) === 0);
  return (set ?? []).filter((part) => !(given & WEATHER_PARTS[part]));
}

function checkComplete(fields: Fields, model: ModelListing): void {
  for (const part of missingWeather(fields, model)) {
    const wanted = describeWeatherPart(part).replace(/^one/, "One");
    const reason = `${model.name} needs it to use ${listed(namesIn(fields.given & WEATHER), "and")}`;
    fields.fault(part === "moisture" ? "humidity" : part, `${wanted} is missing: ${reason}.`);
  }
}

export function describeWeatherPart(part: WeatherPart): string {
  return part === "moisture" ? "one of humidity, dewPoint and vapourPressure" : part;
}

/** At sea level this is 930 to 1052 hPa, outside which lie only record highs and the cores of cyclones. It widens with height. */
export function usualPressure(height: Metres): Range {
  const standard = isaPressure(height);
  const widening = 1.2e-5 * Math.max(height, 0);
  return [standard * Math.exp(-0.085 - widening), standard * Math.exp(0.038 + widening)];
}

function checkPressure(
  fields: Fields,
  pressure: Hectopascals,
  height: Metres,
  where: string,
  warnings: Warning[],
): void {
  const usual = usualPressure(height);
  if (within(pressure, usual)) return;

  const standard = isaPressure(height);
  const expected = `about ${Number(standard.toPrecision(3))} hPa is expected at ${where} of ${Math.round(height)} m`;
  const reduced = pressure > standard && within(pressure, SEA_LEVEL_PRESSURES);
  const hint = reduced
    ? " It is probably reduced to sea level (QNH); give the station pressure, as a barometer there reads it."
    : likelyUnit(pressure, "pressure", usual) || " Check the height, and that the barometer is in outside air.";
  const detail = `pressure is ${show(pressure)} hPa, but ${expected}.${hint}`;
  if (!within(pressure / standard, [0.5, 2])) fields.fault("pressure", detail);
  else warnings.push({ code: reduced ? "pressure-sea-level" : "pressure-unusual", detail, parameter: "pressure" });
}

/** Sensors read a little over 100 % in fog, but air holds no more. */
export function humidityOf({ humidity }: Fields): number | undefined {
  return humidity === undefined ? undefined : Math.min(humidity, 100);
}

/** Of several measures, which agree, the dew point is used, or else the vapour pressure: neither rests on the temperature. */
function vapourPressureOf(fields: Fields, pressure: Hectopascals, temperature: Celsius): Hectopascals | undefined {
  const { dewPoint } = fields;
  const humidity = humidityOf(fields);
  const saturation = saturationPressure(temperature, pressure);
  if (humidity !== undefined && dewPoint === undefined && fields.vapourPressure === undefined) {
    const vapour = (humidity / 100) * saturation;
    const [, most] = (parameterNamed("vapourPressure") as NumberParameter).range as Range;
    if (vapour <= Math.min(most, pressure)) return vapour;
    const air = `${show(humidity)} % at ${show(temperature)} °C, a vapour pressure of ${vapour.toFixed(0)} hPa`;
    return fields.fault("humidity", `humidity is ${air}, which no air holds. Is the temperature in °F?`);
  }
  const vapour = dewPoint === undefined ? fields.vapourPressure : saturationPressure(dewPoint, pressure);
  if (vapour === undefined || vapour <= Math.min(MAX_SATURATION * saturation, pressure)) return vapour;
  if (dewPoint !== undefined) {
    const limit = `the temperature, ${show(temperature)} °C`;
    return fields.fault("dewPoint", `dewPoint is ${show(dewPoint)} °C, but cannot be above ${limit}.`);
  }
  const limit = `air at ${show(temperature)} °C holds at most ${Number(saturation.toPrecision(3))} hPa`;
  return fields.fault("vapourPressure", `vapourPressure is ${show(vapour)} hPa, but ${limit}.`);
}

/**
 * Checks measured weather for a model that uses it. `height` is where it is taken to be measured.
 * Returns what follows from a full set, if there is one.
 */
export function resolveWeather(
  fields: Fields,
  inputs: ModelInputs,
  height: Metres | undefined,
  warnings: Warning[],
): Weather | undefined {
  const { pressure, temperature, humidity } = fields;
  const { model } = inputs;
  const faultsBefore = fields.faults.length;
  checkComplete(fields, model);
  if (humidity !== undefined && humidity > 0 && humidity <= 1 && !(fields.stated & HUMIDITY)) {
    const detail = `humidity is read as ${show(humidity)} %, which is very dry. If it is a fraction, give ${show(100 * humidity)}.`;
    warnings.push({ code: "humidity-fraction", detail, parameter: "humidity" });
  }
  if (humidity !== undefined && humidity > 100) {
    warnings.push({
      code: "humidity-over-100",
      detail: `humidity is ${show(humidity)} %, and is read as 100 %.`,
      parameter: "humidity",
    });
  }
  if (height !== undefined) {
    const where = inputs.airIsAtGround(fields) ? "a ground height" : "a height";
    if (pressure !== undefined) checkPressure(fields, pressure, height, where, warnings);
    if (temperature !== undefined && temperature > isaTemperature(height) + 42) {
      const detail = `temperature is ${show(temperature)} °C, far too warm for ${where} of ${Math.round(height)} m. Is it in °F, or measured indoors?`;
      warnings.push({ code: "temperature-unusual", detail, parameter: "temperature" });
    }
  }
  if (pressure === undefined || temperature === undefined) return undefined;
  const vapourPressure = vapourPressureOf(fields, pressure, temperature);
  if (vapourPressure === undefined) return undefined;
  if (!inputs.uses("refractivity")) return { vapourPressure, refractivity: undefined };

  const refractivity = airRefractivity(pressure, temperature, vapourPressure);
  const range = REFRACTIVITY_RANGE;
  if (!within(refractivity, range) && fields.faults.length === faultsBefore) {
    const needed = `${model.name} needs ${range[0]} to ${range[1]}, from weather at the ground`;
    const detail = `The weather gives a refractivity of ${refractivity.toFixed(1)} N units, but ${needed}. Model climate takes weather measured aloft.`;
    fields.fault("pressure", detail);
  }
  return { vapourPressure, refractivity };
}
