// What an app does with each entry point. Node and Hermes both run it, and must give the same answers.
import { createSite, QueryError, rangeError } from "tropo-delay";
import { rangeError as altshuler } from "tropo-delay/altshuler";
import { createClient, ServiceError } from "tropo-delay/client";
import { ForecastError, openForecast } from "tropo-delay/forecast";
import { GridError, openGrid } from "tropo-delay/grid";
import { openProfile } from "tropo-delay/profile";

const EXAMPLE = { elevation: 5, latitude: 45, season: "summer" };
const ELEVATIONS = [5, 12.5, 33, 90];
const ERRORS = { QueryError, ServiceError, ForecastError, GridError };
/** A base station in the tile east of Zürich's. */
const BASE = { baseDelay: 2.33, baseLatitude: 47.4, baseLongitude: 10.1, baseHeight: 450 };
const HOUR = 3_600_000;

/** An error as an app sees it. Babel rewrites classes, which can break `instanceof`. */
async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    const classes = Object.keys(ERRORS).filter((name) => error instanceof ERRORS[name]);
    return { classes, name: error.name, message: error.name === "AbortError" || error.message, errors: error.errors };
  }
  throw new Error(`It did not fail: ${action}`);
}

function epochAt(site) {
  const rangeErrors = Array.from(site.rangeErrors(Float64Array.from(ELEVATIONS)));
  return { rangeErrors, sigmas: ELEVATIONS.map(site.sigma), warnings: site.warnings };
}

async function library(fix) {
  const models = ["altshuler", "crpl", "saastamoinen", "mops", "unb3m", "climate", "auto"];
  return {
    example: rangeError(EXAMPLE),
    alone: altshuler(EXAMPLE),
    sites: models.map((model) => epochAt(createSite({ ...fix, model }))),
    weather: rangeError({ ...fix, model: "climate", elevation: 7, pressure: 960, temperature: 3, humidity: 80 }),
    text: rangeError({ elevation: "12,5°", lat: "33°54'S", height: "３０００ft", date: "15 Mar 2024 12:00 +01:00" }),
    refusal: await failureOf(() => rangeError({ elevation: 1600, heigth: 3 })),
  };
}

async function sounding() {
  const levels = Array.from({ length: 61 }, (_, i) => `${500 * i},${(315 * Math.exp(-i / 14)).toFixed(3)}`);
  const profile = openProfile(`height,refractivity\n${levels.join("\n")}\n`);
  return {
    low: profile.rangeError({ elevation: 1 }),
    site: epochAt(profile.createSite({ height: 1000 })),
    refusal: await failureOf(() => openProfile("height,refractivity\n0,315\n")),
  };
}

function seriesQuery({ latitude, longitude, height, date }) {
  return { latitude, longitude, height, from: date, to: Number(date) + 6 * HOUR, step: "90min" };
}

async function files(baseUrl, fix) {
  const get = (path) => fetch(baseUrl + path);
  const { grids } = await (await get("/v1/grids")).json();
  const grid = await (await get(grids[0].url)).arrayBuffer();
  const { tileUrl } = await (await get("/v1/forecast")).json();
  // Zürich's tile, by docs/forecast-format.md.
  const tile = await (await get(tileUrl.replace("{tile}", 1945))).arrayBuffer();
  return {
    grid: openGrid(grid).rangeError(EXAMPLE),
    forecast: epochAt(openForecast(tile).createSite(fix)),
    cutGrid: await failureOf(() => openGrid(grid.slice(0, -100))),
    cutTile: await failureOf(() => openForecast(tile.slice(0, -100))),
  };
}

async function online(client, fix) {
  const controller = new AbortController();
  controller.abort();
  const yesterday = { ...fix, date: new Date(fix.date - 24 * HOUR) };
  const route = [fix, { latitude: 48.2, longitude: 16.4 }];
  return {
    stored: [(await client.updateForecast(fix)).stored, (await client.updateGrid("crpl")).stored],
    route: (await client.updateRoute(route)).stored,
    longRoute: await failureOf(() => client.updateRoute([fix, { latitude: 1.3, longitude: 103.8 }])),
    past: (await client.forecast(yesterday)).rangeError({ ...yesterday, elevation: 5 }),
    series: await client.series(seriesQuery(fix)),
    answer: await client.rangeError({ ...fix, ...BASE, model: "auto", elevation: 5, azimuth: 135 }),
    batch: await client.batch([EXAMPLE, { elevation: 5, date: fix.date }]),
    refusal: await failureOf(() => client.rangeError({ elevation: 1600 })),
    aborted: await failureOf(() => client.models({ signal: controller.signal })),
  };
}

async function offline(client, fix) {
  const forecast = await client.forecast(fix);
  return {
    span: [forecast.source, forecast.from, forecast.to],
    zenith: forecast.rangeError({ ...fix, model: "auto", elevation: 90, heightReference: "msl" }),
    forecast: epochAt(forecast.createSite({ ...fix, model: "auto" })),
    withBase: forecast.rangeError({ ...fix, ...BASE, elevation: 5, azimuth: 135 }),
    routeEnd: forecast.createSite({ ...fix, latitude: 48.2, longitude: 16.4 }).rangeErrorAt(5, 135),
    traced: forecast.rangeError({ ...fix, model: "profile", elevation: 1 }),
    series: forecast.series(seriesQuery(fix)),
    elsewhere: epochAt(forecast.createSite({ ...fix, model: "auto", latitude: -33.9 })),
    grid: epochAt((await client.grid("crpl")).createSite(fix)),
    update: await failureOf(() => client.updateForecast(fix)),
  };
}

export async function session({ baseUrl, place, date }) {
  const fix = { ...place, date: new Date(date), heightReference: "ellipsoid", elevationType: "geometric" };
  const kept = new Map();
  const storage = { getItem: async (key) => kept.get(key) ?? null, setItem: async (key, text) => kept.set(key, text) };
  const noNetwork = () => Promise.reject(new TypeError("Network request failed"));
  const silent = createClient({ baseUrl, fetch: () => new Promise(() => {}), timeoutMs: 20, retries: 0 });
  return {
    library: await library(fix),
    sounding: await sounding(),
    files: await files(baseUrl, fix),
    online: await online(createClient({ baseUrl, storage }), fix),
    // As after a restart: the new client has nothing but the storage.
    offline: await offline(createClient({ baseUrl, storage, fetch: noNetwork }), fix),
    timedOut: await failureOf(() => silent.models()),
    storage: [...kept],
  };
}
