import type { Fields } from "../../../query/fields.ts";
import { GPS_EPOCH } from "../../../query/text/gps-time.ts";
import { show } from "../../../support/wording.ts";
import { nameOf } from "../../reading/reading.ts";
import { mapping } from "../../reading/syntax.ts";
import { type Column, type ColumnPlan, sourceOf } from "./columns.ts";
import { mappingText } from "./mappings.ts";
import { hemisphereOf, isFromDrone } from "./words.ts";

/** Degrees from the horizon that a zenith angle of up to π/2 leaves. */
const RADIANS_FROM_ZENITH = 90 - Math.PI / 2;
/** A receiver broadcasts the week in ten bits, so a logger's may have wrapped round to before this. */
const FIRST_ROLLOVER = GPS_EPOCH + 1024 * 7 * 86_400_000;

/** A doubt that the column's first value raises, worded to follow its header. */
function doubtOfValue(plan: ColumnPlan, column: Column, row: Fields): string | undefined {
  const { parameter, indexes, unit, fromZenith, time, takenAsUnix } = column;
  const remap = (stated: string): string =>
    plan.rules.syntax(mapping(parameter.name, mappingText(indexes, plan.headers, stated)));
  if (
    fromZenith &&
    !unit &&
    row.elevation !== undefined &&
    row.elevation >= RADIANS_FROM_ZENITH &&
    row.elevation < 90
  ) {
    return `is read in degrees, but starts under 1.571. Give ${remap("[rad]")} if it is in radians`;
  }
  if (parameter.name === "temperature" && !unit && plan.columnOf("pressure")?.unit?.symbol === "inHg") {
    return `is read in °C, but the pressure is in inHg. Give ${remap("[F]")} if it is in °F`;
  }
  if (takenAsUnix) return `is read as Unix time. Give ${remap("[gps]")} if it counts from the GPS epoch`;
  if (time?.kind === "week" && row.date !== undefined && row.date < FIRST_ROLLOVER) {
    return "gives a date before August 1999. If its week has wrapped round, add 1024 or 2048 to it";
  }
  return undefined;
}

/** What is read as the user or the header says, though it may be something else. */
export function doubtsOf(plan: ColumnPlan, firstRow: Fields | undefined): string[] {
  const { headers, columns } = plan;
  const doubts = columns.flatMap((column) => {
    const doubt = column.doubt ?? (firstRow && doubtOfValue(plan, column, firstRow));
    return doubt ? `The column ${nameOf(sourceOf(column, headers))} ${doubt}.` : [];
  });
  const height = plan.columnOf("height");
  if (height && !height.doubt && !height.implies && headers.some(isFromDrone)) {
    const doubt = "is read as above sea level, but in a drone's log it often counts from the take-off point";
    doubts.push(`The column ${show(headers[height.index])} ${doubt}.`);
  }
  // NMEA-style logs keep the S of 33.9 S in a column of its own.
  const sign = headers.find((header) => plan.columnOf(hemisphereOf(header)));
  if (sign)
    doubts.push(`The column ${show(sign)} is not read: latitude and longitude must each carry its own sign or letter.`);
  return doubts;
}
