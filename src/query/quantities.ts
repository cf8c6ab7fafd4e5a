import { METRES_PER_FOOT, type Metres, RADIANS_PER_DEGREE, ZERO_CELSIUS } from "../atmosphere/units.ts";
import type { Units } from "./query.ts";

export type Quantity = "angle" | "length" | "delay" | "pressure" | "temperature" | "percentage" | "refractivity";

/** A unit that a value or a CSV header may state. Ours = theirs · scale + offset. */
export interface Unit {
  readonly symbol: string;
  readonly scale: number;
  readonly offset: number;
  readonly spellings: readonly string[];
}

function unit(symbol: string, spellings: string, scale = 1, offset = 0): Unit {
  return { symbol, scale, offset, spellings: spellings.split(" ") };
}

const METRE = unit("m", "m metre metres meter meters");
/** The US survey foot is longer by 2 mm in a kilometre, which no delay shows. */
const FOOT = unit("ft", "ft foot feet ' ′ usft ftus sft ift ussurveyfoot ussurveyfeet", METRES_PER_FOOT);

/** The first of each list is the one used inside. */
export const UNITS: Readonly<Record<Quantity, readonly Unit[]>> = {
  angle: [
    unit("degrees", "° º deg degs degree degrees"),
    unit("radians", "rad radian radians", 1 / RADIANS_PER_DEGREE),
  ],
  length: [METRE, FOOT, unit("km", "km kilometre kilometres kilometer kilometers", 1000)],
  delay: [
    METRE,
    unit("mm", "mm millimetre millimetres millimeter millimeters", 0.001),
    unit("cm", "cm centimetre centimetres centimeter centimeters", 0.01),
    FOOT,
  ],
  pressure: [
    unit("hPa", "hpa mb mbar millibar millibars hectopascal hectopascals"),
    unit("Pa", "pa pascal pascals", 0.01),
    unit("kPa", "kpa", 10),
    unit("inHg", "inhg", 33.863886),
    unit("mmHg", "mmhg torr", 1.3332239),
  ],
  temperature: [
    unit("°C", "c °c ºc ℃ degc celsius"),
    unit("K", "k kelvin", 1, -ZERO_CELSIUS),
    unit("°F", "f °f ºf ℉ degf fahrenheit", 5 / 9, -160 / 9),
  ],
  percentage: [unit("%", "% pct percent %rh"), unit("a fraction", "fraction frac", 100)],
  refractivity: [unit("N units", "n nunit nunits ppm")],
};

export function findUnit(quantity: Quantity, text: string): Unit | undefined {
  const spelling = text.toLowerCase().replace(/[\s_.-]/g, "");
  return UNITS[quantity].find((candidate) => candidate.spellings.includes(spelling));
}

export function fromUnit(value: number, stated: Unit): number {
  return value * stated.scale + stated.offset;
}

export function inUnits(length: Metres, units: Units | undefined): number {
  return units === "ft" ? length / METRES_PER_FOOT : length;
}
