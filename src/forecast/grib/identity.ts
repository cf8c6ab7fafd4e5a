import { damaged } from "./faults.ts";
import type { GribOrigin, GribProduct } from "./field.ts";
import type { Section } from "./section.ts";

/** Code table 4.4, less the units that vary in length. */
const SECONDS_PER_UNIT: Readonly<Record<number, number>> = {
  0: 60,
  1: 3600,
  2: 86_400,
  10: 10_800,
  11: 21_600,
  12: 43_200,
  13: 1,
};

/** Templates 4.0 to 4.15 begin alike, with a time and two surfaces. */
const LAST_LEVEL_TEMPLATE = 15;

/** Reads section 1. */
export function readOrigin(section: Section): GribOrigin {
  const year = String(section.unsigned(13, 2)).padStart(4, "0");
  const [month, day, hour, minute, second] = [15, 16, 17, 18, 19].map((octet) =>
    String(section.unsigned(octet)).padStart(2, "0"),
  );
  const text = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const run = Date.parse(`${text}Z`);
  if (Number.isNaN(run) || !new Date(run).toISOString().startsWith(text)) {
    throw damaged(`its reference time, ${text}, is not a date`);
  }
  return { centre: section.unsigned(6, 2), run };
}

/** Reads section 4. */
export function readProduct(section: Section): GribProduct {
  const productTemplate = section.unsigned(8, 2);
  const parameter = { productTemplate, category: section.unsigned(10), number: section.unsigned(11) };
  if (productTemplate > LAST_LEVEL_TEMPLATE) {
    return {
      ...parameter,
      process: undefined,
      levelType: undefined,
      levelValue: undefined,
      isLayer: false,
      step: undefined,
    };
  }
  const seconds: number | undefined = SECONDS_PER_UNIT[section.unsigned(18)];
  return {
    ...parameter,
    process: section.unsigned(14),
    levelType: section.unsigned(23),
    levelValue: readLevelValue(section),
    isLayer: !section.isMissing(29),
    step: seconds === undefined ? undefined : (section.signed(19, 4) * seconds) / 3600,
  };
}

function readLevelValue(section: Section): number | undefined {
  if (section.isMissing(24) || section.isMissing(25, 4)) return undefined;
  const decimals = section.signed(24);
  const scaled = section.signed(25, 4);
  // Whole powers of ten are exact, and their reciprocals are not.
  return decimals < 0 ? scaled * 10 ** -decimals : scaled / 10 ** decimals;
}
