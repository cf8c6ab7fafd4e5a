import { isaPressure } from "../../atmosphere/isa.ts";
import { METRES_PER_FOOT, type Metres } from "../../atmosphere/units.ts";
import { hydrostaticDelay } from "../../atmosphere/zenith.ts";
import type { Range, Warning } from "../../models/model.ts";
import { listed, show } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { maskOf, namesIn, PRESSURE, WEATHER } from "../masks.ts";
import { inUnits } from "../quantities.ts";
import { within } from "../unit-hints.ts";
import type { ModelInputs } from "./inputs.ts";
import { inMetres } from "./position.ts";
import { usualPressure } from "./weather.ts";

/** A delay is refused only this far beyond any weather. Closer in, the model judges it and warns. */
const MARGIN = 0.1;
/** The total at sea level, up to which a delay might be that of the ground. */
const MOST_AT_SEA_LEVEL: Metres = 3;
/** At 3°. */
const LONGEST_SLANT: Metres = 45;
const GIVE_TOTAL = "Give the total, hydrostatic and wet.";
const SLIPS = [
  ["millimetres", "mm", 0.001],
  ["centimetres", "cm", 0.01],
  ["feet", "ft", METRES_PER_FOOT],
  ["metres", "m", 1],
] as const;

/** A little more than saturated tropical air gives. */
function mostWetDelay(height: Metres): Metres {
  return 0.55 * Math.exp(-height / 2700);
}

function possibleDelay(height: Metres): Range {
  const [least, most] = usualPressure(height).map((pressure) => hydrostaticDelay(pressure, 1));
  return [(1 - MARGIN) * least, (1 + MARGIN) * (most + mostWetDelay(height))];
}

/** As a sentence. `bare` is the number as it was given, if it stated no unit. */
function likelyCause(delay: Metres, bare: number | undefined, height: Metres): string {
  if (delay <= 0) return "It must be more than 0.";
  const possible = possibleDelay(height);
  // First, because a delay from the ground, read as feet, is about that at 9 km.
  if (delay > possible[1] && delay <= MOST_AT_SEA_LEVEL) {
    return "It seems to be from lower down: give the delay above this antenna.";
  }
  const slip = SLIPS.find(([, , scale]) => bare !== undefined && within(bare * scale, possible));
  if (slip) {
    // 240 is a total in centimetres, but as likely the wet part in millimetres.
    const or = slip[1] === "cm" ? " If it is the wet part alone, in millimetres, give the total." : "";
    return `It seems to be in ${slip[0]}: give ${bare}${slip[1]}.${or}`;
  }
  const mostWet = mostWetDelay(height);
  if (delay <= mostWet) return `It seems to be the wet part alone. ${GIVE_TOTAL}`;
  if (delay < possible[0]) return "Check the height: a delay so short is from higher up.";
  if (bare !== undefined && bare > LONGEST_SLANT && bare / 1000 <= mostWet) {
    return `It may be the wet part alone, in millimetres. ${GIVE_TOTAL}`;
  }
  return "Check its unit, and that it is towards the zenith and not along a slant.";
}

/** Adds a fault if the model takes no zenith delay, or if no air gives that one. Returns it in metres. */
export function resolveZenithDelay(
  fields: Fields,
  inputs: ModelInputs,
  height: Metres | undefined,
): Metres | undefined {
  if (!inputs.uses("zenithDelay")) {
    const { name } = inputs.model;
    const remedy =
      fields.model === "auto"
        ? "Give auto a latitude and a longitude, and a height that climate covers"
        : "Use model climate, or unb3m if there is no longitude";
    return fields.fault("zenithDelay", `${name} has no hydrostatic and wet parts, so takes no zenithDelay. ${remedy}.`);
  }
  return height === undefined ? undefined : checkedDelay(fields, "zenithDelay", height);
}

/** A measured zenith delay in metres. Adds a fault if no air above that height gives it. */
export function checkedDelay(fields: Fields, name: "zenithDelay" | "baseDelay", height: Metres): Metres | undefined {
  const given = fields[name];
  if (given === undefined) return undefined;
  const delay = inMetres(fields, given, maskOf(name));
  if (within(delay, possibleDelay(height))) return delay;

  const { units = "m" } = fields;
  const length = (metres: Metres, digits: number): string =>
    `${show(Number(inUnits(metres, units).toPrecision(digits)))} ${units}`;
  const usual = hydrostaticDelay(isaPressure(height), 1) + mostWetDelay(height) / 5;
  const expected = `about ${length(usual, 2)} is expected at a height of ${Math.round(inUnits(height, units))} ${units}`;
  const cause = likelyCause(delay, fields.statesUnit(name) ? undefined : given, height);
  return fields.fault(name, `${name} is ${length(delay, 6)}, but ${expected}. ${cause}`);
}

/** The query without the weather that a zenith delay leaves unused: all but the pressure. */
export function withPressureAlone(fields: Fields, inputs: ModelInputs, warnings: Warning[]): Fields {
  const unused = namesIn(fields.given & WEATHER & ~PRESSURE);
  if (unused.length === 0) return fields;
  const detail = `${inputs.model.name} does not use ${listed(unused, "or")} when the zenithDelay is known.`;
  warnings.push({ code: "unused-input", detail, parameter: unused[0] });
  return fields.without(unused);
}
