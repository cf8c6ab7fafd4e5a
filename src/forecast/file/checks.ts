import { type Area, sameArea } from "../../models/forecast/area.ts";
import { FORECAST_SOURCES, ForecastError, type ForecastRun, type SourceTraits } from "../../models/forecast/tiles.ts";
import { firstKeyAt, isMap, isNumber, type MapFaults } from "../../support/messagepack-map.ts";
import { show } from "../../support/wording.ts";
import { FORMAT_VERSION, MAX_STEPS, packedName } from "./format.ts";

// What is checked alike in a file's header, in a tile, in a bucket's pointer and in a service's listing.

/** The last instant of the year 9999, in Unix milliseconds. */
const MAX_INSTANT = 253_402_300_799_999;
/** Nodes closer than this would make the weights between them meaningless. */
const MIN_NODE_GAP = 1e-6;
const MAX_CREDIT_LENGTH = 1000;
export const UPDATE = "Update tropo-delay to a newer release.";

/** `subject` starts each sentence: "The forecast file". */
export function faultsOf(subject: string): MapFaults {
  return {
    truncated: (length) => new ForecastError(`${subject} is cut short: it ends after ${length} bytes.`),
    damaged: (what) => new ForecastError(`${subject} is damaged: ${what}.`),
  };
}

export function holdsAt(bytes: Uint8Array, at: number, expected: readonly number[]): boolean {
  return expected.every((byte, i) => bytes[at + i] === byte);
}

/** Every version starts with these bytes and then its number, so a newer one is known whatever follows. */
function signatureOf(format: string): number[] {
  return ["format", format, "formatVersion"].flatMap(packedName);
}

/** Also true of bytes that end before they differ from the format's first ones. */
export function startsAs(format: string, bytes: Uint8Array): boolean {
  const start = firstKeyAt(bytes);
  if (start === undefined) return bytes.length === 0;
  return holdsAt(bytes, start, signatureOf(format).slice(0, Math.max(0, bytes.length - start)));
}

/** The version of bytes that start as the format. */
export function checkVersion(format: string, bytes: Uint8Array, faults: MapFaults): number {
  const at = (firstKeyAt(bytes) ?? 0) + signatureOf(format).length;
  if (at >= bytes.length) throw faults.truncated(bytes.length);
  const version = bytes[at];
  if (version < 1 || version > 0x7f) throw faults.damaged("it has no format version");
  if (version <= FORMAT_VERSION) return version;
  throw new ForecastError(
    `The forecast's format is version ${version}, and this release reads up to version ${FORMAT_VERSION}. ${UPDATE}`,
  );
}

/** Whether there are two nodes or more, which ascend and reach from `low` to `high` at least. */
export function spans(nodes: unknown, low: number, high: number): nodes is number[] {
  if (!Array.isArray(nodes) || nodes.length < 2 || !nodes.every(isNumber)) return false;
  const ascends = nodes.every((node, i) => i === 0 || node - nodes[i - 1] > MIN_NODE_GAP);
  return ascends && nodes[0] <= low && nodes[nodes.length - 1] >= high;
}

export function isInstant(value: unknown): value is number {
  return Number.isInteger(value) && Math.abs(value as number) <= MAX_INSTANT;
}

export function isTimeAxis(times: unknown): times is number[] {
  if (!Array.isArray(times) || times.length === 0 || times.length > MAX_STEPS) return false;
  return times.every((time, i) => isInstant(time) && (i === 0 || time > times[i - 1]));
}

/** It goes into replies and CSV cells as it is. */
export function isSourceName(value: unknown): value is string {
  return typeof value === "string" && /^[a-z][a-z0-9._-]{0,31}$/.test(value);
}

export function isArea(value: unknown): value is Area {
  if (!isMap(value)) return false;
  const { south, west, north, east } = value;
  if (!isNumber(south) || !isNumber(west) || !isNumber(north) || !isNumber(east)) return false;
  return (
    south >= -90 && south < north && north <= 90 && west >= -180 && west < 360 && west < east && east <= west + 360
  );
}

export function isSpacing(value: unknown): value is number {
  return isNumber(value) && value > 0;
}

export function hasTraits(value: unknown): value is SourceTraits {
  if (!isMap(value)) return false;
  const { upperAir, looksAhead, credit } = value;
  const isCredit = typeof credit === "string" && credit.length <= MAX_CREDIT_LENGTH;
  return typeof upperAir === "boolean" && typeof looksAhead === "boolean" && isCredit;
}

/** What version 2 adds to a run. */
function checkDescription(map: Record<string, unknown>, faults: MapFaults): Pick<ForecastRun, "area" | "traits"> {
  const { area } = map;
  if (!isSourceName(map.source) || !hasTraits(map)) throw faults.damaged("it does not describe its source");
  const traits = { upperAir: map.upperAir, looksAhead: map.looksAhead, credit: map.credit };
  if (area === undefined) return { traits };
  if (!isArea(area)) throw faults.damaged("its area is impossible");
  return { traits, area: { south: area.south, west: area.west, north: area.north, east: area.east } };
}

/** For a map whose checksum has matched, so that an unknown source is a newer one. */
export function checkRun(map: Record<string, unknown>, version: number, faults: MapFaults): ForecastRun {
  const { source, run, times } = map;
  if (typeof source !== "string") throw faults.damaged("it names no source");
  if (version === 1 && !FORECAST_SOURCES.includes(source)) {
    throw new ForecastError(`The forecast's source is ${show(source)}, which this release does not know. ${UPDATE}`);
  }
  if (!isInstant(run) || !isTimeAxis(times)) throw faults.damaged("its run or its times are impossible");
  return { source, run, times, ...(version > 1 && checkDescription(map, faults)) };
}

export function sameRun(a: ForecastRun, b: ForecastRun): boolean {
  const sameTimes = a.times.length === b.times.length && a.times.every((time, i) => time === b.times[i]);
  return a.source === b.source && a.run === b.run && sameTimes && sameArea(a.area, b.area);
}
