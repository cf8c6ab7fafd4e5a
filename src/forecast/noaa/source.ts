import { ForecastError } from "../../models/forecast/tiles.ts";
import { listed, show } from "../../support/wording.ts";

// Where NOAA keeps a run's files.

/** NOAA's open data on Amazon S3, which has every run since 2021 and no limit on the rate. */
export const DEFAULT_SOURCE = "https://noaa-gfs-bdp-pds.s3.amazonaws.com";
export const DEFAULT_SOURCE_START = Date.UTC(2021, 0, 1);

/** The paths of GFS v16, of v17 as NOAA lays it out internally, and of the runs before 2021-03-22T12:00Z. */
const PATTERNS = [
  "gfs.{date}/{hour}/atmos/gfs.t{hour}z.pgrb2.0p25.f{step}",
  "gfs.{date}/{hour}/products/atmos/grib2/0p25/gfs.t{hour}z.pres_a.0p25.f{step}.grib2",
  "gfs.{date}/{hour}/gfs.t{hour}z.pgrb2.0p25.f{step}",
];
const PLACEHOLDERS = ["{date}", "{hour}", "{step}"];

/** Runs begin at 00, 06, 12 and 18 UTC. */
export const RUN_INTERVAL_MS = 6 * 3_600_000;

export interface Source {
  /** The URL above `gfs.YYYYMMDD/`, without a closing slash. */
  readonly root: string;
  /** To be tried in order. */
  readonly patterns: readonly string[];
}

function readRoot(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // Not quoted, since it would put a password in a log.
  if (url?.username || url?.password) throw new ForecastError("The source must not hold a user name or a password.");
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw new ForecastError(
      `The source is ${show(text)}, but must be the http or https URL of the folder above gfs.YYYYMMDD, with no query.`,
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function readPattern(text: string): string {
  const unknown = text.match(/\{[^{}]*\}?|\}/g)?.find((name) => !PLACEHOLDERS.includes(name));
  if (unknown !== undefined) {
    throw new ForecastError(`The pattern has ${show(unknown)}, but may use only ${listed(PLACEHOLDERS, "and")}.`);
  }
  if (!text.includes("{step}")) throw new ForecastError(`The pattern must have {step}, as in ${PATTERNS[0]}.`);
  return text.replace(/^\/+/, "");
}

/** @throws ForecastError if either setting is malformed. */
export function readSource(root: string, pattern?: string): Source {
  return { root: readRoot(root), patterns: pattern === undefined ? PATTERNS : [readPattern(pattern)] };
}

/** The GRIB2 file of one step, in hours. Its inventory is at the same URL with `.idx` added. */
export function fileUrl(root: string, pattern: string, run: number, step: number): string {
  const instant = new Date(run).toISOString();
  const path = pattern
    .replaceAll("{date}", instant.slice(0, 10).replaceAll("-", ""))
    .replaceAll("{hour}", instant.slice(11, 13))
    .replaceAll("{step}", String(step).padStart(3, "0"));
  return `${root}/${path}`;
}
