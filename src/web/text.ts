import { roundLength } from "../formats/wire.ts";
import type { ForecastSource } from "../models/forecast/tiles.ts";

export const NO_VALUE = "–";
export const HOUR_MS = 3_600_000;
export const MONTHS: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

/** With a true minus, and none on a value that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

/** Rounded as on the wire first, so that a length computed here reads the same as the service's. */
export function lengthText(value: number): string {
  return fixed(roundLength(value), 3);
}

export function signed(value: number): string {
  const text = lengthText(value);
  return Number(text) > 0 ? `+${text}` : text;
}

/** With no trailing zeros. Thousands are set off by a thin space, which nobody reads as a decimal mark. */
export function short(value: number, decimals = 3): string {
  return String(Number(value.toFixed(decimals)))
    .replace("-", "−")
    .replace(/^−?\d{5,}/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, "\u202f"));
}

export function placeName(latitude: number, longitude?: number): string {
  const parallel = `${short(Math.abs(latitude), 2)}° ${latitude < 0 ? "S" : "N"}`;
  if (longitude === undefined) return parallel;
  const east = longitude > 180 ? longitude - 360 : longitude;
  return `${parallel}, ${short(Math.abs(east), 2)}° ${east < 0 ? "W" : "E"}`;
}

/** "20 Dec", in UTC. */
export function dayText(time: number): string {
  const date = new Date(time);
  return `${date.getUTCDate()}\u00a0${MONTHS[date.getUTCMonth()].slice(0, 3)}`;
}

/** "06:00", in UTC. */
export function clockText(time: number): string {
  return new Date(time).toISOString().slice(-13, -8);
}

/** "20 Dec 06:00 UTC". */
export function instantText(time: number, { year = false } = {}): string {
  return `${dayText(time)}${year ? ` ${new Date(time).getUTCFullYear()}` : ""} ${clockText(time)}\u00a0UTC`;
}

/** "GFS 20 Dec 06Z", as forecasters name a run. It fits beside the answer's title on a phone. */
export function runName({ source, run }: { source: ForecastSource; run: number | string }): string {
  const time = new Date(run).getTime();
  return `${source.toUpperCase()} ${dayText(time)} ${clockText(time).replace(/:00$/, "")}Z`;
}

export function counted(count: number, noun: string): string {
  return `${short(count)} ${noun}${count === 1 ? "" : "s"}`;
}
