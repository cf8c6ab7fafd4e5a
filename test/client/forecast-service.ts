import { createClient } from "../../src/client/index.ts";
import { readHeader } from "../../src/forecast/file/header.ts";
import { openForecast } from "../../src/forecast.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";

function runAt(hour, hours = [0, 12]) {
  const file = forecastBytes(inventedDelays({ run: INVENTED_RUN + hour * HOUR, hours }));
  const [header, whole] = [readHeader(file), openForecast(file)];
  const { source, run, from, to } = whole;
  const { id } = header;
  const listing = { source, run, from, to, formatVersion: 1, id, tileUrl: `/v1/forecast/${id}/{tile}.bin` };
  function tile(index) {
    const { offset, length } = header.rangeOf(index);
    return file.slice(offset, offset + length);
  }
  return { id, run, whole, listing, tile };
}

export const OLD = runAt(0);
export const NEW = runAt(6);
/** Both runs cover it. */
export const DATE = new Date(INVENTED_RUN + 8 * HOUR);
export const ZURICH = { latitude: 47.4, longitude: 8.5 };
/** From docs/forecast-format.md. */
export const ZURICH_TILE = 1945;

/** A stand-in for a service that keeps no past, behind a cache that holds the listing `cached` if there is one. */
export function forecastService(current = OLD) {
  const service = { current, cached: undefined, kept: [OLD, NEW], online: true, requests: 0, paths: [] };
  service.tile = (run, index) => run.tile(index);
  async function fetch(path) {
    service.requests++;
    if (!service.online) throw new TypeError("Network request failed");
    service.paths.push(path);
    if (path === "/v1/forecast") return Response.json(service.cached ?? service.current.listing);
    if (path.startsWith("/v1/forecast/runs")) return new Response(null, { status: 404 });
    if (path.startsWith("/v1/forecast?")) return Response.json(service.current.listing);
    const [, id, index] = /^\/v1\/forecast\/(\w+)\/(\d+)\.bin$/.exec(path);
    const run = service.kept.find((kept) => kept.id === id);
    return run ? new Response(service.tile(run, Number(index))) : new Response(null, { status: 404 });
  }
  service.client = (storage, options) => createClient({ baseUrl: "/", retries: 0, fetch, storage, ...options });
  service.downloads = () => service.paths.filter((path) => path.endsWith(".bin")).length;
  return service;
}

/** The app started again, with no network. */
export function offlineClient(storage) {
  return Object.assign(forecastService(), { online: false }).client(storage);
}

export function delayAt(forecast, place) {
  return forecast.rangeError({ ...place, elevation: 5, height: 400, date: DATE }).rangeError;
}
