import type { Degrees } from "../atmosphere/units.ts";
import type { Area } from "../models/forecast/area.ts";
import { traitsOf } from "../models/forecast/sources.ts";
import {
  ForecastError,
  type ForecastRun,
  type ForecastSpan,
  iso,
  type Period,
  spanOf,
} from "../models/forecast/tiles.ts";
import { isMap } from "../support/messagepack-map.ts";
import { checkRun, faultsOf, isSpacing, sameRun, UPDATE } from "./file/checks.ts";
import { openTile } from "./file/decode-tile.ts";
import { FORMAT_VERSION } from "./file/format.ts";
import type { Tile } from "./file/tile.ts";
import { TILE_SIZE } from "./file/tile-index.ts";

// How a service lists its runs, and how a client reads the list.

export const CURRENT_RUN_PATH = "/v1/forecast";
export const RUNS_PATH = "/v1/forecast/runs";
/** In `tileUrl`, it stands for a tile's number. */
export const TILE_PLACEHOLDER = "{tile}";

/** The reply of `GET /v1/forecast`, which describes the current run. */
export interface ForecastListing extends ForecastSpan {
  readonly formatVersion: number;
  /** Of the run's content. It changes whenever any tile does. */
  readonly id: string;
  /** Degrees of latitude and of longitude. */
  readonly tileSize: number;
  /** A path whose content never changes, with `{tile}` in place of the tile's number. */
  readonly tileUrl: string;
  /** To show wherever the delays are shown. */
  readonly credit: string;
  /** What all the service's runs cover between them. */
  readonly covers?: readonly Period<string>[];
}

/** One of the `runs` in the reply of `GET /v1/forecast/runs`. */
export interface RunListing extends Omit<ForecastListing, "covers"> {
  readonly times: readonly string[];
  readonly spacing?: Degrees | undefined;
  readonly area?: Area | undefined;
  readonly upperAir: boolean;
  readonly looksAhead: boolean;
}

interface ServedRun extends ForecastRun {
  readonly id: string;
  readonly formatVersion: number;
  readonly spacing?: Degrees | undefined;
}

/** A `RunListing` that has been read and checked. */
export interface ListedRun extends ServedRun {
  readonly tileUrl: string;
}

export function listingOf(run: ServedRun): ForecastListing {
  const { id, formatVersion } = run;
  const tileUrl = `${CURRENT_RUN_PATH}/${id}/${TILE_PLACEHOLDER}.bin`;
  return { ...spanOf(run), formatVersion, id, tileSize: TILE_SIZE, tileUrl, credit: traitsOf(run).credit };
}

export function runListingOf(run: ServedRun): RunListing {
  const { upperAir, looksAhead } = traitsOf(run);
  return { ...listingOf(run), times: run.times.map(iso), spacing: run.spacing, area: run.area, upperAir, looksAhead };
}

const FAULTS = faultsOf("The service's list of runs");

/** @throws ForecastError if it is not a `RunListing`, or is one of a newer format. */
export function readRunListing(listing: unknown): ListedRun {
  if (!isMap(listing)) throw FAULTS.damaged("a run is not an object");
  const { formatVersion, id, tileUrl, spacing, times } = listing;
  if (typeof formatVersion !== "number") throw FAULTS.damaged("a run has no formatVersion");
  if (formatVersion > FORMAT_VERSION) {
    const versions = `version ${formatVersion}, and this release reads up to version ${FORMAT_VERSION}`;
    throw new ForecastError(`The service's forecast is ${versions}. ${UPDATE}`);
  }
  if (typeof id !== "string") throw FAULTS.damaged("a run has no id");
  // Only a path, so that a listing cannot send a client to another host.
  if (typeof tileUrl !== "string" || !/^\/[^/\\]/.test(tileUrl) || !tileUrl.includes(TILE_PLACEHOLDER)) {
    throw FAULTS.damaged(`a run's tileUrl is not a path with ${TILE_PLACEHOLDER} in it`);
  }
  const instant = (text: unknown): unknown => typeof text === "string" && Date.parse(text);
  const instants = { run: instant(listing.run), times: Array.isArray(times) && times.map(instant) };
  const run = checkRun({ ...listing, ...instants }, formatVersion, FAULTS);
  return { ...run, id, formatVersion, tileUrl, spacing: isSpacing(spacing) ? spacing : undefined };
}

/** Reads the JSON of `GET /v1/forecast/runs`. @throws ForecastError */
export function readRunList(reply: unknown): ListedRun[] {
  if (!isMap(reply) || !Array.isArray(reply.runs)) throw FAULTS.damaged("it has no runs");
  return reply.runs.map(readRunListing);
}

export function tilePath({ tileUrl }: Pick<ListedRun, "tileUrl">, index: number): string {
  return tileUrl.replace(TILE_PLACEHOLDER, String(index));
}

/** @throws ForecastError unless the bytes are that run's tile for that place, whole and unaltered. */
export function openListedTile(run: ListedRun, index: number, bytes: Uint8Array): Tile {
  const tile = openTile(bytes);
  if (tile.index !== index) throw new ForecastError(`It is tile ${tile.index}, not ${index}.`);
  if (!sameRun(tile, run)) throw new ForecastError("The tile is not of the run that the listing names.");
  return tile;
}
