// Scores the model `profile` against rays that another program traced, and measures what a sounding that ends early
// loses. It exits 1 if a tolerance is missed: npm run check:profile -- DATA VECTORS
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { openProfile, type Sounding } from "../src/profile.ts";
import { forecastOf } from "../src/service/open-forecast.ts";
import type { Answer } from "../src/service/results.ts";
import type { AscentAir } from "../src/soundings/ascent-air.ts";
import { SoundingReader } from "../src/soundings/reader.ts";
import type { Ascent, Level } from "../src/soundings/sounding.ts";
import { weatherAir } from "../src/soundings/weather-air.ts";
import { mean, rms } from "./fit/statistics.ts";
import { GFS_FILE, gfsForecast } from "./validate/forecasts.ts";
import { DataError, readBytes, readTable, reportingFaults } from "./validate/table.ts";

const VIENNA = "AUM00011035-data.txt.gz";
const LAUNCH_HEIGHT = 200;
/** RMS, in millimetres, by elevation. */
const VIENNA_TOLERANCES: Readonly<Record<number, number>> = { 1: 150, 3: 15, 5: 5, 90: 5 };
const GFS_TOLERANCES: Readonly<Record<number, number>> = { 3: 10, 5: 6 };

/** A difference in metres, and the row of the table that it counts in. */
interface Difference {
  readonly group: string;
  readonly elevation: number;
  readonly metres: number;
}

function printScores(title: string, differences: readonly Difference[], tolerances: Record<number, number>): void {
  const nameOf = ({ group, elevation }: Difference): string => `${group}, ${elevation}°`;
  const rows = [...new Set(differences.map(nameOf))].map((name) => {
    const some = differences.filter((difference) => nameOf(difference) === name);
    const size = 1000 * rms(some, ({ metres }) => metres);
    const tolerance = tolerances[some[0].elevation];
    if (tolerance !== undefined && !(size <= tolerance)) process.exitCode = 1;
    const bias = 1000 * mean(some, ({ metres }) => metres);
    return [name, { rays: some.length, RMS: size.toFixed(1), mean: bias.toFixed(1), tolerance: tolerance ?? "" }];
  });
  console.log(`${title}, in mm:`);
  console.table(Object.fromEntries(rows));
}

/** The other program's zenith delays run short, so its slant delays are scaled by the ratio of the zenith delays. */
function againstVienna(sounding: Sounding, vectors: string): Difference[] {
  const columns = ["time_utc", "height_msl_m", "elevation_deg", "slant_delay_m"] as const;
  const rays = readTable(join(vectors, "vienna-slant.csv"), columns).map((line) => {
    const [height, elevation] = [line.number("height_msl_m", 0, 30_000), line.number("elevation_deg", 0, 90)];
    const date = line.instant("time_utc");
    const ours = sounding.rangeError({ date, height, elevation, groundHeight: LAUNCH_HEIGHT }).rangeError;
    return { date, height, elevation, ours, theirs: line.number("slant_delay_m", 0, 200) };
  });
  return rays.map(({ date, height, elevation, ours, theirs }) => {
    const zenith = rays.find((ray) => ray.date === date && ray.height === height && ray.elevation === 90);
    const scale = zenith && elevation < 90 ? zenith.ours / zenith.theirs : 1;
    return { group: `${height} m`, elevation, metres: ours - scale * theirs };
  });
}

/** The error that the two mapping factors make in the slant delay. */
function againstGfs(data: string, vectors: string): Difference[] {
  const forecast = forecastOf(gfsForecast(join(data, GFS_FILE)));
  const place = ["level", "lat_deg", "lon_deg", "height_msl_m", "time_utc", "elevation_deg"] as const;
  const path = join(vectors, "gfs-2011011012-f120-mapping.csv");
  return readTable(path, [...place, "hydrostatic_mapping", "wet_mapping"]).map((line) => {
    const elevation = line.number("elevation_deg", 0, 90);
    const { zenith, mapping } = forecast.rangeError({
      model: "profile",
      latitude: line.number("lat_deg", -90, 90),
      longitude: line.number("lon_deg", -180, 360),
      height: line.number("height_msl_m", -500, 30_000),
      date: line.instant("time_utc"),
      elevation,
    }) as Required<Answer>;
    const hydrostatic = zenith.hydrostatic * (mapping.hydrostatic - line.number("hydrostatic_mapping", 1, 100));
    const wet = zenith.wet * (mapping.wet - line.number("wet_mapping", 1, 100));
    return { group: line.text("level"), elevation, metres: hydrostatic + wet };
  });
}

function tableOf(header: string, lines: readonly (readonly (number | undefined)[])[]): Sounding {
  return openProfile([header, ...lines.map((cells) => cells.join())].join("\n"));
}

function weatherTable(ascent: Ascent, top: number, humidTop: number): Sounding {
  const levels = ascent.levels().filter(({ pressure = 0 }) => pressure >= top);
  const cells = ({ surface, pressure = 0, height, temperature, dewPointDepression }: Level) => [
    ...[pressure, surface ? LAUNCH_HEIGHT : height, temperature],
    ...[pressure >= humidTop ? dewPointDepression : undefined, ascent.latitude],
  ];
  return tableOf("pressure,height,temperature,dew point depression,latitude", levels.map(cells));
}

function refractivityTable({ profile }: AscentAir, top: number): Sounding {
  const heights = [...profile.kinks.filter((height) => height >= LAUNCH_HEIGHT && height < top), top];
  return tableOf(
    "height,refractivity",
    heights.map((height) => [height, profile.refractivity(height)]),
  );
}

/** Cuts each whole ascent short, and compares the change in the delay with the sigma that the cut adds. */
function printLosses(ascents: readonly Ascent[]): void {
  const whole = ascents.flatMap((ascent) => {
    try {
      const air = weatherAir(ascent, ascent.latitude, LAUNCH_HEIGHT) as AscentAir;
      return air.top > 30_000 && !air.lack ? [{ ascent, air }] : [];
    } catch {
      return [];
    }
  });
  type Whole = (typeof whole)[number];
  const weather = (top: number, humidTop: number) => (one: Whole) => [
    weatherTable(one.ascent, 0, 0),
    weatherTable(one.ascent, top, humidTop),
  ];
  const table = (top: number) => (one: Whole) => [refractivityTable(one.air, 80_000), refractivityTable(one.air, top)];
  const cuts = {
    ...Object.fromEntries([100, 300, 400].map((top) => [`ends at ${top} hPa`, weather(top, top)])),
    ...Object.fromEntries([700, 850].map((top) => [`humidity ends at ${top} hPa`, weather(0, top)])),
    ...Object.fromEntries([30, 20, 15, 10, 5].map((top) => [`refractivity ends at ${top} km`, table(1000 * top)])),
  };
  const rows = Object.entries(cuts).map(([name, cut]) => {
    const pairs = whole.map(cut);
    const cells = [90, 5, 1].map((elevation) => {
      const answers = pairs.map((pair) => pair.map((sounding) => sounding.rangeError({ elevation })));
      const change = rms(answers, ([full, short]) => short.rangeError - full.rangeError);
      const added = Math.sqrt(
        Math.max(
          mean(answers, ([full, short]) => short.sigma ** 2 - full.sigma ** 2),
          0,
        ),
      );
      return [`${elevation}°`, `${(1000 * change).toFixed(1)} (${(1000 * added).toFixed(1)})`];
    });
    return [name, Object.fromEntries(cells)];
  });
  console.log(`${whole.length} ascents cut short: the RMS change, and the sigma that the cut adds, in mm:`);
  console.table(Object.fromEntries(rows));
}

reportingFaults(() => {
  const [data, vectors] = process.argv.slice(2);
  if (!vectors) throw new DataError("Name the two folders: npm run check:profile -- DATA VECTORS");
  const text = gunzipSync(readBytes(join(data, VIENNA))).toString();
  printScores("Vienna's ascents", againstVienna(openProfile(text), vectors), VIENNA_TOLERANCES);
  printScores("GFS's columns", againstGfs(data, vectors), GFS_TOLERANCES);
  const reader = new SoundingReader();
  reader.push(text);
  printLosses(reader.end().ascents);
});
