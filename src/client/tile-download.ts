import { openTile } from "../forecast/file/decode-tile.ts";
import { FORMAT_VERSION } from "../forecast/file/format.ts";
import type { Tile } from "../forecast/file/tile.ts";
import {
  CURRENT_RUN_PATH,
  type ForecastListing,
  type ListedRun,
  RUNS_PATH,
  readRunList,
  TILE_PLACEHOLDER,
  tilePath,
} from "../forecast/listing.ts";
import { FORECAST_SOURCES, ForecastError, iso, type Period, spanOf } from "../models/forecast/tiles.ts";
import { inParallel } from "../support/in-parallel.ts";
import { show } from "../support/wording.ts";
import { queryString } from "./serialise.ts";
import { ServiceError } from "./service-error.ts";
import { isPath, jsonWith, send, type Transport } from "./transport.ts";

/** A tile that has been verified and opened. */
export interface OpenedTile {
  /** The listing's `id` of the run that it is from. */
  readonly runId: string;
  readonly tile: Tile;
  readonly bytes: Uint8Array;
}

const SPAN_KEYS = ["source", "run", "from", "to"] as const;

async function readListing(response: Response): Promise<ForecastListing> {
  const listing = await jsonWith<ForecastListing>("formatVersion")(response);
  // A newer format may list itself in another way, and is not damaged for that.
  if (listing.formatVersion > FORMAT_VERSION) return listing;
  for (const key of [...SPAN_KEYS, "id"] as const) {
    if (typeof listing[key] !== "string") throw new Error(`it has no ${key}.`);
  }
  if (!isPath(listing.tileUrl) || !listing.tileUrl.includes(TILE_PLACEHOLDER)) {
    throw new Error(`its tileUrl is not a path with ${TILE_PLACEHOLDER} in it.`);
  }
  return listing;
}

function tooNew(what: string): ForecastError {
  return new ForecastError(`The service's forecast is ${what}. Update tropo-delay to a newer release.`);
}

/** For a query that no cache has seen. A header would not reach every cache, and costs a CORS preflight. */
function unseenWord(): string {
  return Math.random().toString(36).slice(2);
}

export function isNotFound(error: unknown): boolean {
  return error instanceof ServiceError && error.status === 404;
}

/** The service's current run. A `fresh` listing comes from no cache. */
export async function fetchListing(
  transport: Transport,
  fresh: boolean,
  signal: AbortSignal,
): Promise<ForecastListing> {
  const path = CURRENT_RUN_PATH + queryString({ fresh: fresh ? unseenWord() : undefined });
  const listing = await send(transport, { path, signal, read: readListing });
  const { formatVersion, source } = listing;
  if (formatVersion > FORMAT_VERSION) {
    throw tooNew(`version ${show(formatVersion)}, and this release reads up to version ${FORMAT_VERSION}`);
  }
  // From version 2 on, a tile describes its own source.
  if (formatVersion === 1 && !FORECAST_SOURCES.some((known) => known === source)) {
    throw tooNew(`from ${show(source)}, which this release does not know`);
  }
  return listing;
}

/** The runs that answer in a period. A service that keeps no past has no such route, and gives none. */
export async function fetchRuns(
  transport: Transport,
  { from, to }: Period,
  fresh: boolean,
  signal: AbortSignal,
): Promise<ListedRun[]> {
  const path = RUNS_PATH + queryString({ from: iso(from), to: iso(to), fresh: fresh ? unseenWord() : undefined });
  try {
    return readRunList(await send(transport, { path, signal, read: jsonWith<{ runs: unknown }>("runs") }));
  } catch (error) {
    if (isNotFound(error)) return [];
    throw error;
  }
}

/** @param open Verifies the bytes. If it throws, they are downloaded again. */
export function fetchTile<T>(
  transport: Transport,
  path: string,
  open: (bytes: Uint8Array) => T,
  signal: AbortSignal,
): Promise<T> {
  const read = async (response: Response): Promise<T> => open(new Uint8Array(await response.arrayBuffer()));
  return send(transport, { path, accept: "application/msgpack", signal, read });
}

/** The current run's listing does not give its steps, so a tile is checked against its first and last. */
function openCurrentTile(listing: ForecastListing, index: number, bytes: Uint8Array): OpenedTile {
  const tile = openTile(bytes);
  if (tile.index !== index) throw new ForecastError(`It is tile ${tile.index}, not ${index}.`);
  const span = spanOf(tile);
  if (SPAN_KEYS.some((key) => span[key] !== listing[key])) {
    throw new ForecastError("The tile is not of the run that the listing names.");
  }
  return { runId: listing.id, tile, bytes };
}

/** Whether the listing names this tile's run, a later one, or the same one carried further. */
function keepsUpWith(listing: ForecastListing, { runId, tile }: OpenedTile): boolean {
  const { run, to } = spanOf(tile);
  return listing.id === runId || (listing.run === run ? listing.to > to : listing.run > run);
}

/**
 * These tiles, all of the run that the service now serves. Each is one of the client's `copies`, or else a download.
 *
 * A listing may come from a cache. One that goes back in time, or whose run has been removed, is therefore asked for
 * afresh. If that one goes back too, an operator has withdrawn the newer run, and the client follows.
 */
export async function currentTiles(
  transport: Transport,
  indices: readonly number[],
  copies: readonly OpenedTile[],
  signal: AbortSignal,
): Promise<OpenedTile[]> {
  async function tilesOf(listing: ForecastListing): Promise<OpenedTile[]> {
    const tiles: OpenedTile[] = [];
    await inParallel([...indices.entries()], async ([position, index]) => {
      const open = (bytes: Uint8Array): OpenedTile => openCurrentTile(listing, index, bytes);
      const copy = copies.find(({ runId, tile }) => runId === listing.id && tile.index === index);
      tiles[position] = copy ?? (await fetchTile(transport, tilePath(listing, index), open, signal));
    });
    return tiles;
  }

  const listing = await fetchListing(transport, false, signal);
  if (copies.every((copy) => keepsUpWith(listing, copy))) {
    try {
      return await tilesOf(listing);
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }
  return tilesOf(await fetchListing(transport, true, signal));
}
