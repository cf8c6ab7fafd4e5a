import { FORECAST_SOURCES, ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { firstKeyAt, isNumber, type MapFaults } from "../../support/messagepack-map.ts";
import { show } from "../../support/wording.ts";
import { FORMAT_VERSION, MAX_STEPS, packedName } from "./format.ts";

// What is checked alike in a file's header, in a tile and in a bucket's pointer.

/** The last instant of the year 9999, in Unix milliseconds. */
const MAX_INSTANT = 253_402_300_799_999;
/** Nodes closer than this would make the weights between them meaningless. */
const MIN_NODE_GAP = 1e-6;
const UPDATE = "Update tropo-delay to a newer release.";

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

/** For bytes that start as the format. */
export function checkVersion(format: string, bytes: Uint8Array, faults: MapFaults): void {
  const at = (firstKeyAt(bytes) ?? 0) + signatureOf(format).length;
  if (at >= bytes.length) throw faults.truncated(bytes.length);
  const version = bytes[at];
  if (version === FORMAT_VERSION) return;
  if (version < FORMAT_VERSION || version > 0x7f) throw faults.damaged("it has no format version");
  throw new ForecastError(
    `The forecast's format is version ${version}, and this release reads up to version ${FORMAT_VERSION}. ${UPDATE}`,
  );
}

/** Whether the nodes ascend, and reach from `low` to `high` at least. */
export function spans(nodes: unknown, low: number, high: number): nodes is number[] {
  if (!Array.isArray(nodes) || !nodes.every(isNumber)) return false;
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

/** For a map whose checksum has matched, so that an unknown source is a newer one. */
export function checkRun(map: Record<string, unknown>, faults: MapFaults): ForecastRun {
  const { run, times } = map;
  if (typeof map.source !== "string") throw faults.damaged("it names no source");
  const source = FORECAST_SOURCES.find((known) => known === map.source);
  if (source === undefined) {
    throw new ForecastError(
      `The forecast's source is ${show(map.source)}, which this release does not know. ${UPDATE}`,
    );
  }
  if (!isInstant(run) || !isTimeAxis(times)) throw faults.damaged("its run or its times are impossible");
  return { source, run, times };
}
