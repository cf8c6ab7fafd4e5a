import { DEFAULT_MODEL } from "../../models/registry.ts";
import type { ParameterName } from "../../query/query.ts";

/** What the vocabulary does not say about a field. Its kind, choices and unit come from there. */
export interface FieldLayout {
  /** Fields of one row stand side by side, in the element `#row-NAME`. */
  readonly row: string;
  readonly label: string;
  /** What the field shows while it is empty. */
  readonly blank?: string;
  /** The choice that the service assumes, which the request can therefore leave out. */
  readonly assumed?: string;
}

/** A new parameter does not compile until it has a place here. */
export const LAYOUT: Readonly<Record<ParameterName, FieldLayout>> = {
  elevation: { row: "satellite", label: "Elevation" },
  elevationType: { row: "satellite", label: "Elevation type", blank: "model’s own" },
  latitude: { row: "place", label: "Latitude" },
  longitude: { row: "place", label: "Longitude" },
  height: { row: "height", label: "Height", blank: "0" },
  heightReference: { row: "height", label: "Measured from", assumed: "msl" },
  season: { row: "time", label: "Season" },
  month: { row: "time", label: "or month" },
  date: { row: "time", label: "or date", blank: "yyyy-mm-dd" },
  model: { row: "model", label: "Model", assumed: DEFAULT_MODEL.name },
  units: { row: "model", label: "Units", assumed: "m" },
  pressure: { row: "air", label: "Station pressure" },
  temperature: { row: "air", label: "Temperature" },
  humidity: { row: "moisture", label: "Humidity" },
  dewPoint: { row: "moisture", label: "or dew point" },
  vapourPressure: { row: "vapour", label: "or vapour pressure" },
  refractivity: { row: "vapour", label: "Refractivity" },
  groundHeight: { row: "ground", label: "Ground height" },
  method: { row: "ground", label: "Method", blank: "automatic" },
  x: { row: "ecef", label: "ECEF x" },
  y: { row: "ecef", label: "ECEF y" },
  z: { row: "ecef", label: "ECEF z" },
};

export const CHOICE_LABELS: Readonly<Record<string, string>> = { msl: "sea level", m: "metres", ft: "feet" };
