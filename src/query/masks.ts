import { type Group, isIn, PARAMETERS, type Parameter, parameterNamed } from "./parameters.ts";
import type { ParameterName } from "./query.ts";

// A set of parameters as the bits of one integer, which holds 31. Every row of a batch is tested against a dozen
// sets, and a bit test costs next to nothing. Masks never leave this folder: `Fields` answers by name.

export type Mask = number;

export function bitOf(parameter: Parameter): Mask {
  return 1 << parameter.index;
}

export function maskOf(...names: readonly ParameterName[]): Mask {
  return names.reduce((mask, name) => mask | bitOf(parameterNamed(name)), 0);
}

function maskWhere(test: (parameter: Parameter) => boolean): Mask {
  return PARAMETERS.filter(test).reduce((mask, parameter) => mask | bitOf(parameter), 0);
}

export function namesIn(mask: Mask): ParameterName[] {
  return PARAMETERS.filter((parameter) => mask & bitOf(parameter)).map((parameter) => parameter.name);
}

/** With `withoutFirst`, it walks a mask in the table's order and visits only what is in it. */
export function firstIn(mask: Mask): Parameter {
  return PARAMETERS[31 - Math.clz32(mask & -mask)];
}

export function withoutFirst(mask: Mask): Mask {
  return mask & (mask - 1);
}

export function moreThanOne(mask: Mask): boolean {
  return withoutFirst(mask) !== 0;
}

export const ECEF = maskWhere((parameter) => isIn(parameter, "ecef"));
export const TIME = maskWhere((parameter) => isIn(parameter, "time"));
export const WEATHER = maskWhere((parameter) => isIn(parameter, "weather"));
export const MOISTURE = maskWhere((parameter) => isIn(parameter, "moisture"));
export const BASE = maskWhere((parameter) => isIn(parameter, "base"));
export const GROUPS: Readonly<Record<Group, Mask>> = {
  ecef: ECEF,
  time: TIME,
  weather: WEATHER,
  moisture: MOISTURE,
  base: BASE,
};

export const MODEL_INPUTS = maskWhere(({ role }) => role === undefined);
export const SATELLITE = maskWhere(({ role }) => role === "satellite");
export const OPTIONS = maskWhere(({ role }) => role === "option");
export const IN_QUERY_UNITS = maskWhere((parameter) => parameter.kind === "number" && parameter.inQueryUnits === true);

export const ELEVATION = maskOf("elevation");
export const HEIGHT = maskOf("height");
export const HEIGHT_REFERENCE = maskOf("heightReference");
export const GROUND_HEIGHT = maskOf("groundHeight");
export const LATITUDE = maskOf("latitude");
export const LONGITUDE = maskOf("longitude");
export const GEODETIC = LATITUDE | LONGITUDE | HEIGHT;
export const REFRACTIVITY = maskOf("refractivity");
export const PRESSURE = maskOf("pressure");
export const TEMPERATURE = maskOf("temperature");
export const HUMIDITY = maskOf("humidity");
export const ZENITH_DELAY = maskOf("zenithDelay");
export const BASE_HEIGHT = maskOf("baseHeight");
export const MODEL = maskOf("model");
