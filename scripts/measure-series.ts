// Measures how far a receiver may move from a series' place: the tables in docs/series.md.
// Each series is made at the forecast's ground, and compared with the forecast's own answer where the receiver is.
import { readFileSync } from "node:fs";
import { RADIANS_PER_DEGREE } from "../src/atmosphere/units.ts";
import { openTiles } from "../src/forecast/file/forecast-file.ts";
import { openForecast } from "../src/forecast.ts";
import { areaHolds } from "../src/models/forecast/area.ts";
import { delayFrom } from "./support/series-formula.ts";

const PLACES = 4000;
const KM_A_DEGREE = 111.2;
const SIDEWAYS_KM = [1, 5, 10, 25, 50, 100];
const CLIMBS = [-300, -100, 50, 150, 300, 500, 1000, 2000];
const MOVES = [{ km: 0, climb: 0 }]
  .concat(SIDEWAYS_KM.map((km) => ({ km, climb: 0 })))
  .concat(CLIMBS.map((climb) => ({ km: 0, climb })));

/** Spreads a count evenly from 0 to 1, in an order that depends on an irrational number. */
function spread(count: number, irrational: number): number {
  return (0.5 + count * irrational) % 1;
}

function summary(errors: readonly number[]): string {
  const rms = Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
  const worst = Math.max(...errors.map(Math.abs));
  return `${(1000 * rms).toFixed(1).padStart(7)} RMS ${(1000 * worst).toFixed(1).padStart(7)} at worst`;
}

function measure(path: string): void {
  const bytes = readFileSync(path);
  const [forecast, tiles] = [openForecast(bytes), openTiles(bytes)];
  const { area, times } = tiles.catalogue.newest;
  // Near a pole, a move in kilometres is no small step in longitude.
  const { south, north, west, east } = area ?? { south: -80, north: 80, west: -180, east: 180 };
  const [lowest, highest] = [south, north].map((latitude) => Math.sin(latitude * RADIANS_PER_DEGREE));
  const errors = MOVES.map(() => ({ zenith: [] as number[], low: [] as number[] }));

  for (let i = 0; i < PLACES; i++) {
    const latitude = Math.asin(lowest + (highest - lowest) * spread(i, Math.SQRT2)) / RADIANS_PER_DEGREE;
    const longitude = west + (east - west) * spread(i, Math.sqrt(3));
    const [bearing, azimuth] = [2 * Math.PI * spread(i, Math.sqrt(5)), 360 * spread(i, Math.sqrt(7))];
    const date = times[i % times.length];
    const ground = tiles.forecastAt(latitude, longitude, date)?.tile.zenithAt(latitude, longitude, 0, date).ground;
    const height = Math.max(ground ?? 0, 0);
    const [epoch] = forecast.series({ model: "forecast", latitude, longitude, height, from: date, to: date }).epochs;
    MOVES.forEach(({ km, climb }, move) => {
      const degrees = km / KM_A_DEGREE;
      const receiver = {
        latitude: latitude + degrees * Math.cos(bearing),
        longitude: longitude + (degrees * Math.sin(bearing)) / Math.cos(latitude * RADIANS_PER_DEGREE),
      };
      if (!areaHolds(area, receiver.latitude, receiver.longitude)) return;
      const site = forecast.createSite({ ...receiver, height: height + climb, date });
      errors[move].zenith.push(delayFrom(epoch, 90, azimuth, climb) - site.rangeErrorAt(90, azimuth));
      errors[move].low.push(delayFrom(epoch, 5, azimuth, climb) - site.rangeErrorAt(5, azimuth));
    });
  }

  console.log(`${path}: ${forecast.source}, ${forecast.from} to ${forecast.to}. In mm, at the zenith and at 5°:`);
  MOVES.forEach(({ km, climb }, move) => {
    const label = climb === 0 ? `${km} km sideways` : `${climb} m up`;
    console.log(label.padStart(16), summary(errors[move].zenith), summary(errors[move].low));
  });
}

const paths = process.argv.slice(2);
if (paths.length === 0) throw new Error("Name one or more forecast files.");
for (const path of paths) measure(path);
