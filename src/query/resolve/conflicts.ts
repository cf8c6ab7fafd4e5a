import { listed } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { type Mask, MOISTURE, moreThanOne, namesIn, REFRACTIVITY, TIME, WEATHER } from "../masks.ts";

/** Adds a fault for each pair of inputs that exclude each other. */
export function checkConflicts(fields: Fields): void {
  const { given } = fields;
  if (moreThanOne(given & TIME)) conflict(fields, given & TIME, "one of season, month and date");
  if (moreThanOne(given & MOISTURE)) conflict(fields, given & MOISTURE, "one of humidity, dewPoint and vapourPressure");
  if (given & REFRACTIVITY && given & WEATHER) {
    conflict(fields, given & (REFRACTIVITY | WEATHER), "either refractivity or the weather that it follows from");
  }
}

function conflict(fields: Fields, mask: Mask, allowed: string): void {
  const names = namesIn(mask);
  fields.fault(names[0], `${listed(names, "and")} conflict: give ${allowed}.`);
}
