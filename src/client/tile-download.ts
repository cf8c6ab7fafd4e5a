import { openTile } from "../forecast/file/decode-tile.ts";
import { FORMAT_VERSION } from "../forecast/file/format.ts";
import type { Tile } from "../forecast/file/tile.ts";
import { type ForecastListing, TILE_PLACEHOLDER } from "../forecast/listing.ts";
import { FORECAST_SOURCES, ForecastError, spanOf } from "../models/forecast/tiles.ts";
import { show } from "../support/wording.ts";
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

/** A `fresh` one has a query that no cache has seen. A header would not reach them all, and costs a CORS preflight. */
async function fetchListing(
  transport: Transport,
  fresh: boolean,
  signal: AbortSignal | undefined,
): Promise<ForecastListing> {
  const path = `/v1/forecast${fresh ? `?fresh=${Math.random().toString(36).slice(2)}` : ""}`;
  const listing = await send(transport, { path, signal, read: readListing });
  const { formatVersion, source } = listing;
  if (formatVersion > FORMAT_VERSION) {
    throw tooNew(`version ${show(formatVersion)}, and this release reads up to version ${FORMAT_VERSION}`);
  }
  if (!FORECAST_SOURCES.includes(source)) throw tooNew(`from ${show(source)}, which this release does not know`);
  return listing;
}

function download(
  transport: Transport,
  listing: ForecastListing,
  index: number,
  signal: AbortSignal | undefined,
): Promise<OpenedTile> {
  return send(transport, {
    path: listing.tileUrl.replace(TILE_PLACEHOLDER, String(index)),
    accept: "application/msgpack",
    signal,
    read: async (response) => {
      const bytes = new Uint8Array(await response.arrayBuffer());
      const tile = openTile(bytes);
      if (tile.index !== index) throw new ForecastError(`It is tile ${tile.index}, not ${index}.`);
      const span = spanOf(tile);
      if (SPAN_KEYS.some((key) => span[key] !== listing[key])) {
        throw new ForecastError("The tile is not of the run that the listing names.");
      }
      return { runId: listing.id, tile, bytes };
    },
  });
}

/** Whether the listing names this tile's run, a later one, or the same one carried further. */
function keepsUpWith(listing: ForecastListing, { runId, tile }: OpenedTile): boolean {
  const { run, to } = spanOf(tile);
  return listing.id === runId || (listing.run === run ? listing.to > to : listing.run > run);
}

/**
 * A tile of the run that the service now serves: one of the copies `atHand`, or else a download.
 *
 * A listing may come from a cache. One that goes back in time, or whose run has been removed, is therefore asked for
 * afresh. If that one goes back too, an operator has withdrawn the newer run, and the client follows.
 */
export async function currentTile(
  transport: Transport,
  index: number,
  atHand: readonly OpenedTile[],
  signal?: AbortSignal,
): Promise<OpenedTile> {
  const tileOf = async (listing: ForecastListing): Promise<OpenedTile> =>
    atHand.find(({ runId }) => runId === listing.id) ?? download(transport, listing, index, signal);

  const listing = await fetchListing(transport, false, signal);
  if (atHand.every((copy) => keepsUpWith(listing, copy))) {
    try {
      return await tileOf(listing);
    } catch (error) {
      if (!(error instanceof ServiceError && error.status === 404)) throw error;
    }
  }
  return tileOf(await fetchListing(transport, true, signal));
}
