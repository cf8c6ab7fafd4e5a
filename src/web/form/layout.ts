import { PARAMETERS, type Parameter, parameterNamed } from "../../query/parameters.ts";
import type { ParameterName } from "../../query/query.ts";

/** What the table of parameters does not say about a field. Its kind, choices and unit come from there. */
export interface FieldLayout {
  /** Fields of one row stand side by side, in the element `#row-NAME`. */
  readonly row: string;
  readonly label: string;
  /** What the field shows while it is empty. */
  readonly blank?: string;
}

const LAYOUT: Readonly<Partial<Record<ParameterName, FieldLayout>>> = {
  elevation: { row: "satellite", label: "Elevation" },
  azimuth: { row: "satellite", label: "Azimuth", blank: "any" },
  elevationType: { row: "satellite", label: "Elevation type", blank: "model’s own" },
  latitude: { row: "place", label: "Latitude" },
  longitude: { row: "place", label: "Longitude" },
  height: { row: "height", label: "Height", blank: "0" },
  heightReference: { row: "height", label: "Measured from" },
  season: { row: "time", label: "Season" },
  month: { row: "time", label: "or month" },
  date: { row: "date", label: "or date and time", blank: "yyyy-mm-dd hh:mm, in UTC" },
  model: { row: "model", label: "Model" },
  units: { row: "model", label: "Units" },
  pressure: { row: "air", label: "Station pressure" },
  temperature: { row: "air", label: "Temperature" },
  humidity: { row: "moisture", label: "Humidity" },
  dewPoint: { row: "moisture", label: "or dew point" },
  vapourPressure: { row: "vapour", label: "or vapour pressure" },
  refractivity: { row: "vapour", label: "Refractivity" },
  zenithDelay: { row: "delay", label: "Total zenith delay" },
  baseLatitude: { row: "base-place", label: "Base latitude" },
  baseLongitude: { row: "base-place", label: "Base longitude" },
  baseHeight: { row: "base-delay", label: "Base height" },
  baseDelay: { row: "base-delay", label: "Base zenith delay" },
  baseDate: { row: "base-date", label: "Measured at", blank: "the date and time above" },
  groundHeight: { row: "ground", label: "Ground height" },
  method: { row: "ground", label: "Method", blank: "automatic" },
  x: { row: "ecef", label: "ECEF x" },
  y: { row: "ecef", label: "ECEF y" },
  z: { row: "ecef", label: "ECEF z" },
};

const FULL_LABELS: Readonly<Partial<Record<ParameterName, string>>> = {
  heightReference: "Height reference",
  baseDate: "Base date",
};

/** A parameter with no place of its own stands last, under its name. */
export function layoutOf({ name }: Parameter): FieldLayout {
  return LAYOUT[name] ?? { row: "ground", label: name };
}

/** For use away from the form, where "or month" or "Measured from" would have nothing to refer to. */
export function labelOf(parameter: Parameter): string {
  const label = FULL_LABELS[parameter.name] ?? layoutOf(parameter).label.replace(/^or /, "");
  return label[0].toUpperCase() + label.slice(1);
}

export const FORM_ORDER: readonly Parameter[] = [
  ...(Object.keys(LAYOUT) as ParameterName[]).map(parameterNamed),
  ...PARAMETERS.filter(({ name }) => !LAYOUT[name]),
];

export const CHOICE_LABELS: Readonly<Record<string, string>> = { msl: "sea level", m: "metres", ft: "feet" };
