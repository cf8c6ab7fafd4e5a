import type { Fields } from "../../../query/fields.ts";
import { parameterNamed } from "../../../query/parameters.ts";
import { GPS_EPOCH } from "../../../query/text/gps-time.ts";
import { show } from "../../../support/wording.ts";
import { nameOf } from "../../reading/reading.ts";
import type { Aside } from "./asides.ts";
import type { ColumnPlan } from "./columns.ts";
import { NAMED_CLOCK } from "./date-candidates.ts";
import { doubtOfNeighbour, doubtOfProse } from "./mentions.ts";
import { isWallClock } from "./qualifiers.ts";
import { type Column, textOf } from "./table.ts";
import { isFromDrone } from "./words.ts";

// Each function here returns a doubt about a column that is read, worded to follow its name.

/** Degrees from the horizon that a zenith angle of up to π/2 leaves. */
const RADIANS_FROM_ZENITH = 90 - Math.PI / 2;
/** A receiver broadcasts the week in ten bits, so a logger's may have wrapped round to before this. */
const FIRST_ROLLOVER = GPS_EPOCH + 1024 * 7 * 86_400_000;
const COUNT = /^\d{9,}(?:[.,]\d+)?$/;
/** Whether a date is a bare count whose header names no epoch, as the time since a device started is. */
export function isBareCount(plan: ColumnPlan, column: Column): boolean {
  const { time, index, stated } = column;
  return (
    !time?.kind && !stated && COUNT.test(textOf(column, plan.table.sample)) && !NAMED_CLOCK.test(plan.texts[index])
  );
}

export function doubtOfDate(plan: ColumnPlan, column: Column): string | undefined {
  const { parameter, indexes, time, stated = "" } = column;
  const instant = time && plan.sampleDate(column);
  if (instant === undefined) return undefined;
  if (time?.kind === "week" && instant < FIRST_ROLLOVER) {
    return "gives a date before August 1999. If its week has wrapped round, add 1024 or 2048 to it";
  }
  if (isBareCount(plan, column) && instant < FIRST_ROLLOVER) {
    const year = new Date(instant).getUTCFullYear();
    return `is read as Unix time, which gives ${year}, but may count from when a device started. If ${year} is right, map it as ${plan.option(parameter, indexes, "[unix]")}`;
  }
  const isCount = COUNT.test(textOf(column, plan.table.sample)) && !isWallClock(column, plan.table);
  const hasOffset = stated !== "" && typeof time?.clock === "number" && time.clock !== 0;
  return isCount && hasOffset ? `is Unix time, which has no zone, so ${show(stated)} is not applied` : undefined;
}

function doubtOfEpoch(plan: ColumnPlan, column: Column): string | undefined {
  const { parameter, index, indexes, time, mayBeUnix } = column;
  if (!mayBeUnix) return undefined;
  const remap = (stated: string): string => plan.option(parameter, indexes, stated);
  if (time?.clock !== "gps") return `is read as Unix time. Give ${remap("[gps]")} if it counts from the GPS epoch`;
  if (/[1-9]/.test(plan.table.sample[index])) return undefined;
  return `has no value in its first rows, and is read as GPS time. Give ${remap("[unix]")} if it is Unix time`;
}

function doubtOfUnit(plan: ColumnPlan, column: Column, row: Fields): string | undefined {
  const { parameter, indexes, unit, qualifier, fromZenith } = column;
  if (unit || qualifier) return undefined;
  const { elevation = 0 } = row;
  if (fromZenith && elevation >= RADIANS_FROM_ZENITH && elevation < 90) {
    return `is read in degrees, but starts under 1.571. Give ${plan.option(parameter, indexes, "[rad]")} if it is in radians`;
  }
  if (parameter.name === "temperature" && plan.columnOf("pressure")?.unit?.symbol === "inHg") {
    return `is read in °C, but the pressure is in inHg. Give ${plan.option(parameter, indexes, "[F]")} if it is in °F`;
  }
  return undefined;
}

/** Survey apps and GPS loggers head a point's height "Elevation". */
function doubtOfElevation(plan: ColumnPlan, column: Column): string | undefined {
  const { parameter, index, unit, implies, stated } = column;
  const { texts, headers, rules } = plan;
  if (parameter.name !== "elevation" || unit || implies || stated !== undefined) return undefined;
  const find = (pattern: RegExp): number => texts.findIndex((text) => pattern.test(text));
  const hasSatellite = find(/^az|\b(?:sat|sv|svid|prn)\b/) >= 0;
  const hasNorthing = find(/northing|^(?:utm |grid |local )?n(?:orth)?(?: m| ft)?$/) >= 0;
  const easting = hasNorthing ? find(/easting|^(?:utm |grid |local )?e(?:ast)?(?: m| ft)?$/) : -1;
  const isTrack = plan.columnOf("latitude") && !plan.columnOf("height") && !hasSatellite;
  const motion = isTrack ? find(/speed|bearing|accuracy|hdop|height/) : -1;
  // "El" is seldom anything but the angle.
  const isAmbiguous = /^elev(?:ation)?$/.test(texts[index]) || (texts[index] === "el" && easting >= 0 && !hasSatellite);
  const sign = !isAmbiguous ? -1 : easting >= 0 ? easting : motion;
  if (sign < 0) return undefined;
  const asHeight = plan.columnOf("height") ? plan.option(parameter) : plan.option(parameterNamed("height"), [index]);
  const angle = rules.defaults.has("elevation") ? "" : `, with ${rules.syntax(["elevation"])} for the angle`;
  return `is read as the satellite's angle, but beside ${show(headers[sign])} it may be a height. Give ${asHeight} if it is${angle}`;
}

function doubtOfHeight({ headers }: ColumnPlan, { parameter, implies }: Column): string | undefined {
  if (parameter.name !== "height" || implies || !headers.some(isFromDrone)) return undefined;
  return "is read as above sea level, but in a drone's log it often counts from the take-off point";
}

/** What is read as the user or the header says, though it may be something else. */
export function doubtsOf(plan: ColumnPlan, firstRow: Fields | undefined, prose: readonly Aside[]): string[] {
  return plan.columns.flatMap((column) => {
    const doubts = [
      column.doubt ?? doubtOfHeight(plan, column),
      doubtOfElevation(plan, column),
      firstRow && (doubtOfEpoch(plan, column) ?? doubtOfDate(plan, column) ?? doubtOfUnit(plan, column, firstRow)),
      doubtOfNeighbour(plan, column) ?? doubtOfProse(plan, column, prose),
    ];
    return doubts.flatMap((doubt) =>
      doubt ? `The ${plan.table.noun} ${nameOf(plan.sourceOf(column))} ${doubt}.` : [],
    );
  });
}
